using IoTRan.Spectrum.Baselines;

namespace IoTRan.Spectrum.Fusion;

/// <summary>Uncalibrated receivers share no threshold, so each gets the most that it read in silence.</summary>
public sealed class NoiseThresholds(int receivers, IReadOnlyList<Snapshot> silence, double marginDb)
{
    private const int Folds = 4;

    /// <summary>By receiver. Null for one that has no reading in the silence.</summary>
    public IReadOnlyList<double?> LevelsDb { get; } =
        [.. Enumerable.Range(0, receivers).Select(receiver => silence.Max(each => each.LevelsDb[receiver]) + marginDb)];

    public Ballot[] Judge(IReadOnlyList<Snapshot> snapshots, CancellationToken cancellation = default) =>
        [.. snapshots.Select(snapshot => BallotOf(snapshot, cancellation))];

    /// <summary>
    /// No snapshot exceeds a threshold that it helped to set, so each quarter of the silence is judged by the other
    /// three. The quarters are runs in time, since a snapshot's neighbours would give its level away.
    /// </summary>
    public Ballot[] JudgeHeldOut(CancellationToken cancellation = default)
    {
        ILookup<int, Snapshot> folds =
            silence.Index().ToLookup(each => each.Index * Folds / silence.Count, each => each.Item);
        NoiseThresholds Without(int fold) =>
            new(receivers, [.. folds.Where(other => other.Key != fold).SelectMany(other => other)], marginDb);

        return [.. folds.SelectMany(fold => Without(fold.Key).Judge([.. fold], cancellation))];
    }

    private static bool? IsBusy(params IEnumerable<float?> overDb) =>
        overDb.OfType<float>().ToArray() is [_, ..] read ? !EnergyDetectors.IsFree(read, thresholdDbm: 0) : null;

    private Ballot BallotOf(Snapshot snapshot, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        float?[] overDb = [.. snapshot.LevelsDb.Zip(LevelsDb, (db, thresholdDb) => (float?)(db - thresholdDb))];
        return new Ballot(Array.ConvertAll(overDb, db => IsBusy(db)), IsBusy(overDb));
    }
}
