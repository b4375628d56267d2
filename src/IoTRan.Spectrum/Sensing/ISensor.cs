using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sensing;

/// <summary>One station's side of a sensing protocol: reports and neighbours' news in, verdicts out.</summary>
public interface ISensor
{
    Verdicts Verdicts { get; }

    /// <summary>Each available channel's headroom below the threshold, in dB.</summary>
    ReadOnlyMemory<float> Rewards { get; }

    float RewardOf(int channel) => Rewards.Span[channel];

    /// <summary>Changes whenever the rewards may have.</summary>
    long RewardsVersion { get; }

    /// <summary>What the station's own radio has measured.</summary>
    LevelEstimator Levels { get; }

    /// <summary>The radio's clock in the newest report that the verdicts rest on.</summary>
    long ReportClockMs { get; }

    long Round { get; }

    /// <summary>Reports that came too fast for a round of their own, so that a newer one took their place.</summary>
    long SkippedReports => 0;

    /// <summary>Rounds that went ahead without the radio's report or a neighbour's weights.</summary>
    long MissedDeadlines => 0;

    /// <summary>False while verdicts on what has been reported are still to come.</summary>
    bool IsSettled => true;

    bool IsReporting(long nowMs) => Levels.HasFreshSample(nowMs);

    void Report(EnergyReport report, long reportClockMs, long nowMs);

    void Receive(int neighbour, SensingNews news, long nowMs);

    /// <summary>Whether the news so far is worth a step. Weights are only once the last of a round is in.</summary>
    bool CanAdvance(IReadOnlyList<Neighbour> neighbours, long nowMs);

    /// <summary>Does what is due, and returns what every neighbour must be sent.</summary>
    IReadOnlyList<SensingNews> Step(IReadOnlyList<Neighbour> neighbours, long nowMs);
}
