using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Frequencies at which a receiver hears itself, whose bins are left out.</summary>
public sealed class SpurMask((double LowHz, double HighHz)[] spurs)
{
    // A tone between two bins shows in both. One on a bin's centre must not take its neighbours by a rounding error.
    private const double ReachBins = 0.99;

    // A frequency below this was given in megahertz, without saying so.
    private const double LowestHz = 10_000;

    public static SpurMask None { get; } = new([]);

    public bool IsEmpty => spurs.Length == 0;

    /// <summary>Each text is a frequency, a range with a colon, or several of these with commas between.</summary>
    /// <exception cref="BadInputException">One is not.</exception>
    public static SpurMask Parse(IEnumerable<string> texts) =>
        new([.. texts.SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries)).Select(ReadSpur)]);

    /// <summary>The spurs that lie outside this span, as their lowest frequencies.</summary>
    public IEnumerable<double> Outside(double lowHz, double highHz) =>
        spurs.Where(spur => spur.HighHz < lowHz || spur.LowHz > highHz).Select(spur => spur.LowHz);

    public SweepRow Apply(SweepRow row)
    {
        double[]? binsDb = null;
        foreach ((double lowHz, double highHz) in spurs)
        {
            // In bins from the first one's centre. A range takes the bins that it overlaps.
            double reach = lowHz == highHz ? ReachBins : ReachBins / 2;
            double first = Math.Max(0, Math.Ceiling(((lowHz - row.LowHz) / row.BinHz) - 0.5 - reach));
            double last = Math.Min(row.BinsDb.Length - 1, Math.Floor(((highHz - row.LowHz) / row.BinHz) - 0.5 + reach));
            if (first <= last)
            {
                binsDb ??= [.. row.BinsDb];
                Array.Fill(binsDb, SweepRow.Masked, (int)first, (int)(last - first) + 1);
            }
        }

        return binsDb is null ? row : row with { BinsDb = binsDb };
    }

    private static (double LowHz, double HighHz) ReadSpur(string text)
    {
        return Array.ConvertAll(text.Split(':'), ReadHz) switch
        {
            [>= LowestHz and var hz] => (hz, hz),
            [>= LowestHz and var lowHz, var highHz] when lowHz <= highHz => (lowHz, highHz),
            _ => throw new BadInputException(
                $"--mask: {UserText.Quote(text)} is not a frequency. "
                + "Give one like 868.155M, or a range like 868.1M:868.2M."),
        };
    }

    // As rtl_power takes them, and with "Hz" too.
    private static double ReadHz(string text)
    {
        string number = text.Trim().ToUpperInvariant();
        number = number.EndsWith("HZ", StringComparison.Ordinal) ? number[..^2] : number;
        double unit = number switch { [.., 'K'] => 1e3, [.., 'M'] => 1e6, [.., 'G'] => 1e9, _ => 1 };
        return unit * SweepNumbers.Read(number.AsSpan(0, number.Length - (unit > 1 ? 1 : 0)).Trim());
    }
}
