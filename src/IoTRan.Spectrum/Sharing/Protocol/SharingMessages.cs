using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>The kinds of report that a station's radio has sent at least once.</summary>
[Flags]
public enum ReportKinds
{
    None = 0,
    Channels = 1,
    Neighbours = 2,
    Scan = 4,
    Airtime = 8,
}

/// <summary>What a station tells all its neighbours.</summary>
/// <param name="Channels">Those that its radio is on, or has been told to be on.</param>
/// <param name="Planned">Those that the search has it on so far.</param>
/// <param name="Loads">On each planned channel, from all but itself.</param>
/// <param name="Airtime">As reported, or the usual.</param>
/// <param name="Scan">Its own.</param>
public sealed record SharingState(ChannelSet Channels, ChannelSet Planned, double[] Loads, double Airtime, WeightedScan Scan)
{
    public ReportKinds Reported { get; init; }

    /// <summary>The number of its own news while the search for it lasts, and otherwise 0.</summary>
    public long News { get; init; }

    public bool IsMovable { get; init; }

    public bool WantsTurn { get; init; }

    /// <summary>In this search.</summary>
    public int TurnsLed { get; init; }

    /// <summary>It is on a channel that it may no longer have.</summary>
    public bool MustLeave { get; init; }
}

/// <summary>From one station to one neighbour. It may be lost, late or repeated, so each has the sender's whole state.</summary>
/// <param name="From">The sender's id.</param>
/// <param name="Stamp">Orders the sender's messages.</param>
/// <param name="State">The sender's.</param>
/// <param name="HeardDbm">How strongly the sender hears the receiver, if it does.</param>
/// <param name="Coupling">The load at the sender for each unit of the receiver's airtime.</param>
public sealed record SharingMessage(string From, Stamp Stamp, SharingState State, double? HeardDbm, double Coupling)
{
    /// <summary>For a close neighbour only: whom the sender hears, the strongest first.</summary>
    public string[] Heard { get; init; } = [];

    /// <summary>The sender knows of the receiver only because its close neighbours hear it.</summary>
    public bool IsHidden { get; init; }

    /// <summary>The sender has not heard from the receiver.</summary>
    public bool AsksState { get; init; }

    /// <summary>Asks the receiver to join this turn of the sender's.</summary>
    public Stamp? Invitation { get; init; }

    public TurnAnswer? Answer { get; init; }

    public TurnOutcome? Outcome { get; init; }
}

/// <summary>A member's part of a turn's problem, or no offer if it cannot join.</summary>
public sealed record TurnAnswer(Stamp Turn, Offer? Offer);

/// <summary>The channels that a turn has planned for each of its members. It sets them free.</summary>
public sealed record TurnOutcome(Stamp Turn, Dictionary<string, ChannelSet> Planned);

/// <summary>A station and its links, enough to work out what any move of it would cost.</summary>
public sealed record Offer(string Id, SharingStation Station, OfferedLink[] Links);

/// <summary>One of a member's neighbours, which need not be the leader's.</summary>
/// <param name="Id">The neighbour's.</param>
/// <param name="Taken">The load at the member for each unit of the neighbour's airtime.</param>
/// <param name="Given">The other way round.</param>
/// <param name="Airtime">The neighbour's.</param>
/// <param name="Places">Its planned channels.</param>
/// <param name="Loads">Its load on each.</param>
public readonly record struct OfferedLink(string Id, double Taken, double Given, double Airtime, int[] Places, double[] Loads);
