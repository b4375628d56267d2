namespace IoTRan.Spectrum.Fusion;

/// <summary>What several receivers read on one channel at one time, each on its own scale.</summary>
/// <param name="LevelsDb">By receiver. Null where it has no reading.</param>
public sealed record Snapshot(double?[] LevelsDb);

/// <summary>What the receivers make of a snapshot.</summary>
/// <param name="IsBusyAt">By receiver. Null where it has no reading or no threshold.</param>
/// <param name="IsBusyByMeanPower">Whether their powers, each over its own threshold, average above 1.</param>
public sealed record Ballot(bool?[] IsBusyAt, bool? IsBusyByMeanPower)
{
    public int Votes { get; } = IsBusyAt.Count(isBusy => isBusy == true);

    public int Voters { get; } = IsBusyAt.Count(isBusy => isBusy is not null);

    /// <summary>Null where too few have a reading for the rule ever to be met.</summary>
    public bool? IsBusyByVotes(int least) => Voters < least ? null : Votes >= least;
}
