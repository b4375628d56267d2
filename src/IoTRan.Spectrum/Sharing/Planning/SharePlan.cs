using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

public enum ShareMethod
{
    /// <summary>One search over the whole network.</summary>
    Anneal,

    /// <summary>The stations' own protocol, run in virtual time.</summary>
    Live,
}

public sealed record ShareOptions(MoveRules Rules)
{
    public ShareMethod Method { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>Null for no limit. Only <see cref="ShareMethod.Anneal"/> takes one.</summary>
    public int? MostMoves { get; init; }
}

/// <summary>Shares of packets, from 0 to 1: the network's, weighted by airtime, and each station's.</summary>
public sealed record ExpectedLoss(double Total, double[] ByStation);

/// <summary>A station that leaves a channel in use.</summary>
/// <param name="Station">Its place in the survey.</param>
/// <param name="From">Its channels today.</param>
/// <param name="To">Those in the plan.</param>
/// <param name="Gain">Its part of the fall in the network's expected loss.</param>
public sealed record PlannedMove(int Station, ChannelSet From, ChannelSet To, double Gain);

/// <summary>Two stations that affect each other, and the measured or estimated strength between them.</summary>
public readonly record struct SurveyLink(int First, int Second, double Dbm);

/// <summary>A plan for a survey. Stations are in the survey's order.</summary>
/// <param name="Channels">Each station's.</param>
/// <param name="Loss">Under this plan.</param>
/// <param name="CurrentLoss">Under the channels in use, or null if there are none. Newcomers count as planned.</param>
/// <param name="Moves">The greatest gain first.</param>
/// <param name="Links">Each pair once.</param>
public sealed record SharePlan(
    ChannelSet[] Channels, ExpectedLoss Loss, ExpectedLoss? CurrentLoss, PlannedMove[] Moves, SurveyLink[] Links);
