using System.Globalization;
using IoTRan.Api;
using static IoTRan.Formats.SweepNumbers;

namespace IoTRan.Formats;

/// <summary>
/// Reads a row of rtl_power, hackrf_sweep or soapy_power: date, time, Hz low, Hz high, Hz step, samples, dB...
/// Recordings run to gigabytes, so fields are read in place.
/// </summary>
public static class SweepRowParser
{
    private const int FirstLevelField = 6;

    // rtl_power repeats its last value, and under -c it writes up to two more bins than its span holds.
    private const int MostSurplusLevels = 3;

    // As rtl_power and hackrf_sweep print the step.
    private const int StepDecimals = 2;
    private const double StepErrorHz = 0.005;
    private const double HighestHz = 1e13;
    private const string CutShort = "cut short";
    private const string RtlPower = "rtl_power";
    private const string SoapyPower = "soapy_power";

    /// <summary>Whether the line starts as a sweep's row does, whatever follows.</summary>
    public static bool Resembles(string text)
    {
        var fields = new SweepFields(text);
        fields.Next();
        return fields.Count >= 4 && TimeOfDay(fields.Next()) is not null
            && IsNumber(fields.Next()) && IsNumber(fields.Next());
    }

    /// <summary>Null if it is a good row.</summary>
    public static BadLineException? FaultOf(string text)
    {
        try
        {
            Parse(new InputLine(1, text));
            return null;
        }
        catch (BadLineException fault)
        {
            return fault;
        }
    }

    /// <summary>Null for a spreadsheet's empty row.</summary>
    /// <exception cref="BadLineException">The row is malformed or cut short.</exception>
    public static SweepRow? Parse(InputLine line)
    {
        var fields = new SweepFields(line.Text);
        if (fields.Count <= FirstLevelField)
        {
            return fields.Count == 0 ? null : throw new BadLineException(
                "cut short, or not a sweep's row. Expected date, time, Hz low, Hz high, Hz step, samples and levels.", CutShort);
        }

        ReadOnlySpan<char> date = fields.Next();
        ReadOnlySpan<char> clock = fields.Next();
        ReadOnlySpan<char> low = fields.Next();
        TimeSpan time = ReadTime(date, clock);
        (double lowHz, double highHz) = (ReadHz(low, "Hz low"), ReadHz(fields.Next(), "Hz high"));
        ReadOnlySpan<char> step = fields.Next();
        double stepHz = ReadHz(step, "Hz step");
        if (highHz <= lowHz || stepHz <= 0)
        {
            throw new BadLineException($"{lowHz} to {highHz} Hz in steps of {stepHz} is no span. Check it.", "bad frequency");
        }

        // The count of samples means something else to each tool.
        fields.Next();
        int levels = fields.Count - FirstLevelField;
        int spanBins = CountBins(highHz - lowHz, stepHz, levels);
        var binsDb = new double[levels > spanBins ? levels - 1 : levels];
        if (!line.HasLineEnd && levels == binsDb.Length && EndsMidNumber(fields, levels))
        {
            throw new BadLineException("cut short in its last level.", CutShort);
        }

        for (int bin = 0; bin < binsDb.Length; bin++)
        {
            ReadOnlySpan<char> level = fields.Next();
            double levelDb = Read(level);
            binsDb[bin] = double.IsNaN(levelDb) ? ReadNonFinite(level.ToString(), bin) : levelDb;
        }

        // Only soapy_power writes its frequencies in full, as floats.
        string? tool = levels > spanBins ? RtlPower
            : clock.ContainsAny('.', ',') ? "hackrf_sweep"
            : low.ContainsAny('.', ',') || DecimalsOf(step) > StepDecimals ? SoapyPower
            : null;
        (double fromHz, double toHz) = tool is RtlPower or SoapyPower
            ? EdgesOfFft(lowHz, highHz, spanBins, binsDb.Length)
            : (lowHz, highHz);
        return new SweepRow(time, fromHz, toHz, binsDb) { Tool = tool, Stated = (lowHz, highHz) };
    }

    // These tools state a span around the frequency that they tuned to. The first bin of the upper half is centred on
    // that, so all lie half a bin lower than the span suggests. A single bin is the power of the whole hop, and no FFT.
    private static (double FromHz, double ToHz) EdgesOfFft(double lowHz, double highHz, int spanBins, int bins)
    {
        if (bins == 1)
        {
            return (lowHz, highHz);
        }

        double binHz = (highHz - lowHz) / spanBins;
        double fromHz = ((lowHz + highHz) / 2) - ((bins + 1) * binHz / 2);
        return (fromHz, fromHz + (bins * binHz));
    }

    private static int DecimalsOf(ReadOnlySpan<char> number) =>
        number.IndexOfAny('.', ',') is >= 0 and int mark ? number.Length - mark - 1 : 0;

    private static int CountBins(double spanHz, double stepHz, int levels)
    {
        double fewest = Math.Max(1, Math.Round(spanHz / (stepHz + StepErrorHz)));
        double most = Math.Max(1, Math.Round(spanHz / Math.Max(stepHz - StepErrorHz, StepErrorHz)));
        if (levels < fewest || levels > most + MostSurplusLevels)
        {
            string verdict = levels < fewest ? CutShort : "too long";
            throw new BadLineException($"{verdict}: {levels} levels, where its span and step make {fewest} bins.", verdict);
        }

        return (int)Math.Min(levels, most);
    }

    private static bool EndsMidNumber(SweepFields fields, int levels)
    {
        int? fewestDecimals = null;
        for (int level = 1; level < levels; level++)
        {
            ReadOnlySpan<char> text = fields.Next();
            fewestDecimals = IsNumber(text) ? Math.Min(DecimalsOf(text), fewestDecimals ?? int.MaxValue) : fewestDecimals;
        }

        ReadOnlySpan<char> last = fields.Next();
        return last is "-" || (IsNumber(last) && DecimalsOf(last) < (fewestDecimals ?? 1));
    }

    private static TimeSpan ReadTime(ReadOnlySpan<char> date, ReadOnlySpan<char> time)
    {
        TimeSpan timeOfDay = TimeOfDay(time)
            ?? throw new BadLineException($"time: {UserText.Quote(time.ToString())} is not a time like 16:54:26.", "bad time");

        // A spreadsheet may have rewritten the date either way round. The time of day is enough to pace a replay.
        if (date is not [_, _, _, _, '-' or '/', _, _, '-' or '/', _, _])
        {
            return timeOfDay;
        }

        (int year, int month, int day) = ((int)Read(date[..4]), (int)Read(date[5..7]), (int)Read(date[8..]));
        bool isDate = year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return isDate ? TimeSpan.FromDays(new DateOnly(year, month, day).DayNumber) + timeOfDay : timeOfDay;
    }

    private static TimeSpan? TimeOfDay(ReadOnlySpan<char> text)
    {
        // The tools' own form first: it reads many times faster.
        if (text is [_, _, ':', ..] && TimeSpan.TryParseExact(text, "c", CultureInfo.InvariantCulture, out TimeSpan plain))
        {
            return plain;
        }

        return text.Contains(':')
            && TimeOnly.TryParse(PlainNumber.WithUsualMarks(text), CultureInfo.InvariantCulture, out TimeOnly time)
            ? time.ToTimeSpan()
            : null;
    }

    private static double ReadHz(ReadOnlySpan<char> text, string field) => Read(text) is > -HighestHz and < HighestHz and var hz
        ? hz
        : throw new BadLineException($"{field}: {UserText.Quote(text.ToString())} is not a number of hertz.", "bad frequency");

    private static double ReadNonFinite(string text, int bin) => PlainNumber.WithUsualMarks(text).ToLowerInvariant() switch
    {
        "-inf" or "-infinity" or "-1.#inf" => double.NegativeInfinity,

        // Old Windows builds print both NaN and negative infinity as -1.#J, so it may hide the strongest signal.
        "nan" or "-nan" or "+nan" or "nan(ind)" or "-nan(ind)" or "inf" or "+inf" or "infinity" => double.NaN,
        ['1', '.', '#', ..] or ['-', '1', '.', '#', ..] => double.NaN,
        _ => throw new BadLineException($"level {bin + 1}: {UserText.Quote(text)} is not a number of decibels.", "bad level"),
    };
}
