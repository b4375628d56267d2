using IoTRan.Api.V1;
using IoTRan.Control.Join;
using IoTRan.Control.Networks;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Control.Loops;

/// <summary>What a loop starts from.</summary>
/// <param name="Station">Empty for a loop of the whole network.</param>
/// <param name="Time">Read on the loop's thread only.</param>
/// <param name="Peers">Called from its jobs only.</param>
public sealed record LoopStart(string Station, TimeProvider Time, IPeers Peers)
{
    /// <summary>The last plan that was stored, if there is one.</summary>
    public object? Stored { get; init; }

    /// <summary>A plan was stored, but cannot be read.</summary>
    public bool WasDamaged { get; init; }

    /// <summary>Above the version of any plan that storage may have lost.</summary>
    public long LeastVersion { get; init; }

    /// <summary>When storage was last found to be missing writes, or 0.</summary>
    public long StoreDoubtedAtUnixMs { get; init; }
}

/// <summary>One version of a network.</summary>
/// <param name="Version">That of its stored record.</param>
/// <param name="Spec">What its operator wants. Null once it has been deleted.</param>
/// <param name="Settings">What its stations go by now. Null likewise.</param>
/// <param name="StationNumbers">By id. A station that is removed and added again gets a new number.</param>
public sealed record LoopNetwork(
    long Version, NetworkSpec? Spec, StationSettings? Settings, IReadOnlyDictionary<string, int> StationNumbers)
{
    public static LoopNetwork None { get; } =
        new(Version: 0, Spec: null, Settings: null, new Dictionary<string, int>());

    public NetworkControls Controls => Spec?.Controls ?? NetworkControls.None;

    /// <summary>A network that is in force just as it is wanted.</summary>
    public static LoopNetwork Of(NetworkSpec spec, long version = 1) =>
        new(version, spec, spec.Settings, spec.Stations.Select((each, place) => (each.Site.Id, place)).ToDictionary());
}

/// <summary>A checked report, and when it came in.</summary>
public sealed record TimedReport(Report Report, long AtUnixMs)
{
    /// <summary>It is sent again because the loop may have restarted, so another stream may have a newer one.</summary>
    public bool IsRepeat { get; init; }
}

/// <summary>What one agent has to tell a loop. With no reports, it is a sign of life.</summary>
public sealed record LoopInput(string AgentId, TimedReport[] Reports)
{
    /// <summary>The receivers that are there to obey.</summary>
    public IEnumerable<string> Present { get; init; } = [];

    /// <summary>How many channels the loop's station holds. Null if the agent has not seen it hold any.</summary>
    public int? Granted { get; init; }
}

/// <summary>One receiver's part of a stored plan.</summary>
public sealed record PlanOrder(string Receiver, long Version)
{
    /// <summary>Goes to the agent as it is.</summary>
    public ConnectResponse? Message { get; init; }

    /// <summary>Goes to the station's <see cref="StationJoin"/>, which sends what has changed.</summary>
    public PreambleOffer? Preambles { get; init; }
}

/// <summary>A loop's part in its network's status.</summary>
/// <param name="IsSettled">It has acted on all that it has been told.</param>
/// <param name="IsHeldBack">It has a new plan, which the network's mode keeps from its receivers.</param>
/// <param name="Faults">In sentences for operators.</param>
public sealed record LoopHealth(bool IsSettled, bool IsHeldBack, string[] Faults)
{
    /// <summary>The settings have changed, and the plan for them is on its way.</summary>
    public bool IsOnOldSettings { get; init; }

    /// <summary>The receivers that have yet to confirm their orders, if the loop takes confirmations.</summary>
    public int Unconfirmed { get; init; }

    /// <summary>The receivers that cannot keep up with their traffic.</summary>
    public int Overloaded { get; init; }

    /// <summary>A job, a write or a delivery is under way. The driver sets it.</summary>
    public bool IsWorking { get; init; }
}
