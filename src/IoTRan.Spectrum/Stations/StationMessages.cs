using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Spectrum.Stations;

/// <summary>All that one station has to tell one neighbour after a step. It may be lost, late or repeated.</summary>
public sealed record NeighbourMessage(
    int From, IReadOnlyList<SensingNews> Sensing, StampedState? Allocation, PermitRequest? Request, PermitGrant? Grant)
{
    /// <summary>False for routine weights, renewals and repeats, which can wait for the receiver's next step.</summary>
    public bool IsUrgent { get; init; }

    /// <summary>In a shared network, in place of all the rest.</summary>
    public SharingMessage? Sharing { get; init; }
}

/// <summary>An allocation state keeps its stamp when it is sent again, so that a repeat is not taken for news.</summary>
public sealed record StampedState(Stamp Stamp, AllocationState State);

/// <summary>One report from an agent. With no content it says only that the agent is there, and what its clock reads.</summary>
public sealed record RadioReport(string AgentId, long ClockMs)
{
    /// <summary>The first on its stream, so the agent is owed its current decision.</summary>
    public bool IsNewStream { get; init; }

    public EnergyReport? Energy { get; init; }

    /// <summary>In a shared network, in place of <see cref="Energy"/>.</summary>
    public ChannelScan[]? Scan { get; init; }

    /// <summary>The channels that the radio is on now.</summary>
    public ChannelSet? Using { get; init; }

    /// <summary>All the network's other stations that the radio hears.</summary>
    public HeardStation[]? Neighbours { get; init; }

    /// <summary>The share of time that the station and its devices send.</summary>
    public double? Airtime { get; init; }

    public DeliveryCount? Delivery { get; init; }

    public int? Demand { get; init; }

    /// <summary>How many channels the station's devices need, as its random-access loop has learned.</summary>
    public int? Need { get; init; }

    /// <summary>From an external allocator.</summary>
    public ChannelSet? Want { get; init; }

    public Confirmation? Confirmation { get; init; }

    /// <summary>It confirmed a decision that came from another store.</summary>
    public bool IsFromOtherStore { get; init; }

    /// <summary>The radio has stopped for good.</summary>
    public bool IsLeaving { get; init; }
}

/// <summary>Where a station's step sends its results.</summary>
public interface IStationOutput
{
    void Send(string to, NeighbourMessage message);

    void Send(Decision decision);
}
