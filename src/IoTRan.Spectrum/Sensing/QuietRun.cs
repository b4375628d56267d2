using System.Runtime.InteropServices;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// The latest readings, for as long as their own mean has stayed under a limit. It owes nothing to what came before, so
/// how loud that was does not matter.
/// </summary>
/// <param name="Mean">Of the run's readings.</param>
/// <param name="Readings">How many it has, counted only as far as it matters.</param>
/// <param name="LengthMs">Since the last reading that is not in it, up to the longest wait.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct QuietRun(PowerMean Mean, byte Readings, ushort LengthMs)
{
    /// <summary>A quiet channel is back after this long, whatever went before.</summary>
    public const int LongestWaitMs = 30_000;

    /// <summary>Quiet is this far below the highest free level. Fading seldom keeps a signal so low for long.</summary>
    public const double QuietBelowFreeDb = 2;

    // A fading signal dips under the limit for a few readings, but seldom for so many.
    private const int ConvincingReadings = PowerMean.MemoryLooks;
    private const int FewestReadings = 2;

    /// <summary>However seldom the radio reports.</summary>
    public bool HasLastedLongestWait => Readings >= FewestReadings && LengthMs >= LongestWaitMs;

    public static QuietRun Of(PowerMean mean, long readings, long lengthMs) =>
        new(mean, (byte)Math.Min(readings, ConvincingReadings), (ushort)Math.Min(lengthMs, LongestWaitMs));

    public QuietRun With(LevelSample sample, float limitMw)
    {
        PowerMean mean = Mean.With(sample);
        return mean.Mw > limitMw ? default : Of(mean, Readings + 1, sample.After(LengthMs));
    }

    public bool HasConvincedFor(int waitMs) => Readings >= ConvincingReadings && LengthMs >= waitMs;
}
