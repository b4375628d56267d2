namespace IoTRan.Formats;

/// <summary>One hop of a sweep: bins of equal width that fill a span of frequencies.</summary>
/// <param name="Time">On the recorder's clock. Only differences mean anything.</param>
/// <param name="LowHz">The lower edge of the first bin.</param>
/// <param name="HighHz">The upper edge of the last bin.</param>
/// <param name="BinsDb">Uncalibrated. NaN is an overflow, and negative infinity is no power.</param>
public sealed record SweepRow(TimeSpan Time, double LowHz, double HighHz, double[] BinsDb)
{
    /// <summary>Stands for a bin that is not to be used. No tool's level is read as this.</summary>
    public const double Masked = double.PositiveInfinity;

    /// <summary>The row's own Hz low and Hz high. They tell the hop from the others, however it is trimmed.</summary>
    public (double LowHz, double HighHz) Stated { get; init; } = (LowHz, HighHz);

    /// <summary>The program whose habits the row shows, if it shows any.</summary>
    public string? Tool { get; init; }

    public double BinHz => (HighHz - LowHz) / BinsDb.Length;

    /// <summary>Without this share of its bins at each end, where a receiver's filter reads too low.</summary>
    public SweepRow Trimmed(double share)
    {
        int bins = Math.Min((int)Math.Round(share * BinsDb.Length), (BinsDb.Length - 1) / 2);
        if (bins == 0)
        {
            return this;
        }

        // An overflow is a signal wherever it lies, so trimming stops short of one.
        int first = Array.FindIndex(BinsDb, 0, bins, double.IsNaN) is >= 0 and int low ? low : bins;
        int end = Math.Max(Array.FindLastIndex(BinsDb, double.IsNaN) + 1, BinsDb.Length - bins);
        return this with { LowHz = LowHz + (first * BinHz), HighHz = LowHz + (end * BinHz), BinsDb = BinsDb[first..end] };
    }
}
