using IoTRan.Radio;
using IoTRan.Spectrum.Baselines;

namespace IoTRan.Spectrum.Metrics;

/// <summary>Verdicts set against the truth, in blocks: pairs of a station and a channel. Unknown is not free.</summary>
/// <param name="TrulyFree">Blocks that are free.</param>
/// <param name="TrulyBusy">Blocks that are busy.</param>
/// <param name="FreeCorrect">Free blocks declared free.</param>
/// <param name="Missed">Busy blocks declared free.</param>
public readonly record struct SensingScore(long TrulyFree, long TrulyBusy, long FreeCorrect, long Missed)
{
    public double? Utilisation => TrulyFree == 0 ? null : (double)FreeCorrect / TrulyFree;

    public double? Misdetection => TrulyBusy == 0 ? null : (double)Missed / TrulyBusy;

    public double BusyShare => (double)TrulyBusy / Math.Max(1, TrulyBusy + TrulyFree);

    public static SensingScore Of(Occupancy verdicts, Occupancy truth)
    {
        long DeclaredFreeAmong(ChannelSet[] channels) =>
            verdicts.Free.Zip(channels, (free, those) => (long)free.CountShared(those)).Sum();

        return new SensingScore(truth.FreeBlocks, truth.BusyBlocks, DeclaredFreeAmong(truth.Free), DeclaredFreeAmong(truth.Busy));
    }

    public static SensingScore Pooled(IReadOnlyList<SensingScore> scores) => new(
        scores.Sum(score => score.TrulyFree),
        scores.Sum(score => score.TrulyBusy),
        scores.Sum(score => score.FreeCorrect),
        scores.Sum(score => score.Missed));
}
