using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Runner;

/// <summary>A radio and its agent, with a clock of their own.</summary>
public sealed class SimulatedAgent(string id, string stationId, VirtualTime time, long clockOffsetMs, PermitRule waived)
{
    private ChannelLease _lease = new();

    public string Id => id;

    public string StationId => stationId;

    /// <summary>A dead agent says and hears nothing, but its radio goes on until its time is up.</summary>
    public bool IsDead { get; set; }

    public bool IsMeasuring { get; set; } = true;

    /// <summary>Whether it confirms decisions. It obeys them either way.</summary>
    public bool IsConfirming { get; set; } = true;

    /// <summary>Repeated in every report, as a real agent repeats it whenever it might have been lost.</summary>
    public int? Demand { get; set; }

    /// <summary>What its devices need, repeated likewise.</summary>
    public int? Need { get; set; }

    /// <summary>For an external allocator, and repeated likewise.</summary>
    public ChannelSet? Want { get; set; }

    public ChannelSet Channels => _lease.ChannelsAt(ClockMs);

    /// <summary>What the numbers of its channels mean.</summary>
    public BandPlan? Plan { get; private set; }

    /// <summary>The decisions that changed its channels.</summary>
    public List<(long AtMs, Decision Decision)> Changes { get; } = [];

    private long ClockMs => time.NowMs + clockOffsetMs;

    public RadioReport Report(EnergyReport? energy) =>
        new(id, ClockMs) { Energy = energy, Demand = Demand, Need = Need, Want = Want };

    /// <summary>Obeys a decision unless it is old, and returns the confirmation and the store that it belongs to.</summary>
    public (RadioReport Report, string StoreId) Obey(string storeId, BandPlan plan, Decision decision)
    {
        ChannelSet before = Channels;
        if (decision.Keep)
        {
            _lease.TryKeep(storeId, decision.Stamp);
        }
        else
        {
            _lease = waived == PermitRule.NewestDecision ? new ChannelLease() : _lease;
            Plan = _lease.TryAccept(storeId, decision.Stamp, decision.Channels, decision.ValidUntilMs) ? plan : Plan;
        }

        if (!Channels.Equals(before))
        {
            Changes.Add((time.NowMs, decision));
        }

        var confirmation = new Confirmation(_lease.Newest, Channels, _lease.RemainingMsAt(ClockMs));
        return (new RadioReport(id, ClockMs) { Confirmation = confirmation }, _lease.StoreId);
    }
}
