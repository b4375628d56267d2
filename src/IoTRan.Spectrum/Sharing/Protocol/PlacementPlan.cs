using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>Where a station of a shared network is, where it plans to be, and the rules that both keep to.</summary>
internal sealed class PlacementPlan
{
    private readonly StationDemand _demand = new();
    private (StationSetup? Setup, int Demand) _rulesOf;

    public PlacementPlan(StationSetup setup, SharingCheckpoint? checkpoint)
    {
        Setup = setup;
        _demand.Recall(checkpoint?.Rules.Demand, checkpoint?.Rules.SetDemand, setup);
        Rules = checkpoint?.Rules ?? ChannelRules.Of(setup, Demand);
        Planned = checkpoint?.Planned ?? Mend(ChannelSet.Empty);
        Placement = checkpoint?.Placement ?? new Placement(Planned, "proposed, until its radio is heard");
    }

    public StationSetup Setup { get; private set; }

    public ChannelRules Rules { get; private set; }

    public Placement Placement { get; private set; }

    public ChannelSet Planned { get; private set; }

    public long Changes { get; private set; }

    /// <summary>Its stay has not ended, or no agent could tell its radio to move.</summary>
    public bool MustStay { get; private set; }

    public ChannelSet Present => Placement.Channels;

    public int Demand => _demand.Under(Setup);

    public MoveRules MoveRules => Setup.Settings.Sharing!;

    public bool IsLive => Setup.Controls.Mode == ControlMode.Live;

    public bool IsAsPlanned => Planned.Equals(Present);

    /// <summary>Outside live mode something else may control the radio, so only an operator's word moves it.</summary>
    public bool MustLeave => Placement.IsPlaced && Rules.Forbid(Present) && !MoveRules.NeedsApproval
        && (IsLive || Setup.Controls.IsDrained || Present.Overlaps(Setup.Controls.Blocked));

    /// <summary>The channels that a search may not take from it.</summary>
    public ChannelSet Fixed => MustStay ? Rules.Pinned.Union(Planned.Intersect(Present)) : Rules.Pinned;

    public void Configure(StationSetup setup)
    {
        _demand.Reconfigure(Setup, setup);
        Setup = setup;
    }

    /// <summary>True if the radio is somewhere else than was thought.</summary>
    public bool Hear(RadioReport report, long nowMs)
    {
        _demand.Hear(report);
        Placement before = Placement;
        ChannelSet inUse = report.Using?.Intersect(Setup.Settings.Plan.Numbers) ?? ChannelSet.Empty;
        Placement = inUse.IsEmpty ? before : before.Reported(inUse, MoveRules, nowMs);
        if (Placement.IsPlaced == before.IsPlaced && Present.Equals(before.Channels))
        {
            return false;
        }

        _demand.TakeOver(inUse.Count);
        Changes += before.IsPlaced ? 1 : 0;
        Planned = Mend(inUse);
        return true;
    }

    /// <summary>True if the rules have changed.</summary>
    public bool UpdateRules(bool hasAgent, long nowMs)
    {
        MustStay = Placement.IsPlaced && (Placement.StayLeftMs(MoveRules, nowMs) > 0 || !hasAgent);
        bool mayDiffer = !ReferenceEquals(_rulesOf.Setup, Setup) || _rulesOf.Demand != Demand;
        _rulesOf = (Setup, Demand);
        ChannelRules rules = mayDiffer ? ChannelRules.Of(Setup, Demand) : Rules;
        if (rules == Rules)
        {
            return false;
        }

        Rules = rules;
        Planned = Mend(MustStay ? Present : Planned);
        return true;
    }

    /// <summary>A move that was planned while it was free must wait, and be planned afresh. True if one does.</summary>
    public bool PostponeMove()
    {
        bool postpones = IsLive && MustStay && !Present.IsSubsetOf(Planned)
            && !Present.Intersect(Mend(Present)).IsSubsetOf(Planned);
        Planned = postpones ? Mend(Present) : Planned;
        return postpones;
    }

    /// <summary>False if it is nothing new, or the rules have changed since the offer that it rests on.</summary>
    public bool TryPlan(ChannelSet planned)
    {
        bool stands = !planned.Equals(Planned) && Fixed.IsSubsetOf(planned) && planned.Equals(Mend(planned));
        Planned = stands ? planned : Planned;
        return stands;
    }

    public void MoveTo(ChannelSet channels, double lossBefore, double lossAfter, long nowMs)
    {
        string WhyLeft(int channel) => Setup.Controls switch
        {
            { IsDrained: true } => "withdrawn, as the station is drained",
            { Blocked: var blocked } when blocked.Contains(channel) => "blocked by an operator",
            _ when !Rules.Choices.Contains(channel) => "not allowed",
            _ when channels.Except(Present).Overlaps(Rules.Pinned) => "left for a pin",
            _ when channels.Count < Present.Count => $"above the demand of {Rules.Demand}",
            _ when lossAfter < lossBefore =>
                $"left, as the expected loss falls from {lossBefore:0.0%} to {lossAfter:0.0%}",
            _ => "left, so that its neighbours lose less",
        };

        string reason = Placement.IsPlaced ? ChangeReason.Describe(Present, channels, WhyLeft) : Placement.Reason;
        Changes += Placement.IsPlaced ? 1 : 0;
        Placement = Placement.MovedTo(channels, reason, nowMs);
    }

    /// <summary>Turns the proposal into the first order, for a radio that has not said where it is.</summary>
    public void Place(double loss)
    {
        string reason = Present.IsEmpty
            ? "no channel is wanted, or none may be used"
            : $"{ChangeReason.Describe(ChannelSet.Empty, Present, _ => "")}, with an expected loss of {loss:0.0%}";
        Placement = Placement with { IsPlaced = true, IsUnconfirmed = true, Reason = reason };
        Changes++;
    }

    public void Confirm() => Placement = Placement with { IsUnconfirmed = false, Unvacated = ChannelSet.Empty };

    private ChannelSet Mend(ChannelSet channels) =>
        StartingChannels.For(channels, Rules.Choices, Rules.Pinned, Rules.Demand, Setup.Number);
}
