using System.Globalization;
using System.Text.RegularExpressions;

namespace IoTRan.Formats;

/// <summary>The order of the numbers in a date such as 01/02/03.</summary>
public enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>Reads one written date and time. The result's kind is UTC if the text names a zone, and else unspecified.</summary>
public static partial class TimeText
{
    private const int LongestText = 64;
    private const int FirstYear = 1970;
    public const int LastYear = 2200;
    private const string AmOrPm = @"[AaPp]([Mm]|\.\s?[Mm]\.)";

    /// <summary>Null unless the text can mean only one time: its year comes first, or its month is a word.</summary>
    public static DateTime? Plain(string text)
    {
        if (text.Length > LongestText)
        {
            return null;
        }

        if (YearFirst().IsMatch(text))
        {
            return Parse(text);
        }

        if (Compact().IsMatch(text))
        {
            return Parse(Compact().Replace(text, "$1-$2-$3T$4:$5:$6"));
        }

        if (!MonthName().IsMatch(text) || !HasDayAndYear().IsMatch(text))
        {
            return null;
        }

        // Web servers put a colon after the year, and date(1) puts the year last.
        return Parse(YearLast().Replace(ColonAfterYear().Replace(text, "$1 "), "$1 $3 $2"));
    }

    /// <summary>Null unless the text is a date of three numbers, with a time or without, that exists in this order.</summary>
    public static DateTime? InOrder(string text, DateOrder order)
    {
        if (text.Length > LongestText || ThreeNumbers().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        (string year, string month, string day) = order switch
        {
            DateOrder.Dmy => (parts[3].Value, parts[2].Value, parts[1].Value),
            DateOrder.Mdy => (parts[3].Value, parts[1].Value, parts[2].Value),
            _ => (parts[1].Value, parts[2].Value, parts[3].Value),
        };
        if (year.Length == 1 || day.Length > 2)
        {
            return null;
        }

        int fullYear = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(int.Parse(year, CultureInfo.InvariantCulture));
        return Parse($"{fullYear}-{month.PadLeft(2, '0')}-{day.PadLeft(2, '0')}{parts[4].Value}");
    }

    /// <summary>The date of three numbers with which the text starts, unless its year is first and in full. Else empty.</summary>
    public static string NumericDateOf(string text) =>
        ThreeNumbers().Match(text) is { Success: true } match ? text[..match.Groups[4].Index] : "";

    /// <summary>All that the text may mean, whatever the order of its date.</summary>
    public static IEnumerable<DateTime> Readings(string text) => Plain(text) is { } plain
        ? [plain]
        : Enum.GetValues<DateOrder>().Select(order => InOrder(text, order)).OfType<DateTime>();

    public static bool IsDate(string text) => Readings(text).Any();

    /// <summary>Whether it is a date with a time other than midnight, which a spreadsheet gives any date.</summary>
    public static bool HasTimeOfDay(string text) => Readings(text).Take(1).Any(time => time.TimeOfDay != TimeSpan.Zero);

    public static string WithoutMidnight(string date) => Midnight().Replace(date, "");

    /// <summary>A time of day alone, such as 9:05, 9:5:0 or 09:05:00.25 PM.</summary>
    public static bool IsClock(string text) => Clock().IsMatch(text);

    /// <summary>AM or PM alone.</summary>
    public static bool IsHalfOfDay(string text) => HalfOfDay().IsMatch(text);

    /// <summary>An offset from UTC alone, such as +02:00.</summary>
    public static bool IsOffset(string text) => Offset().IsMatch(text);

    /// <summary>Whether it is a time of day, with a date or without, that names no zone.</summary>
    public static bool LacksZone(string text) =>
        Readings(IsClock(text) ? $"2000-01-01 {text}" : text).Any(time => time.Kind != DateTimeKind.Utc);

    /// <summary>Null if it is not between 1970 and 2200.</summary>
    public static DateTime? SinceEpoch(decimal count, decimal ticksPerCount)
    {
        decimal mostTicks = (new DateTime(LastYear, 1, 1) - DateTime.UnixEpoch).Ticks;
        return count >= 0 && count < mostTicks / ticksPerCount
            ? DateTime.UnixEpoch.AddTicks((long)(count * ticksPerCount))
            : null;
    }

    public static string Shown(DateTime time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture);

    private static DateTime? Parse(string text)
    {
        string usual = DecimalComma().Replace(UtcName().Replace(DottedHalfOfDay().Replace(text, "$1m"), "$1Z"), "$1.");
        return DateTime.TryParse(usual, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime time)
            && time.Year is >= FirstYear and < LastYear
                ? time
                : null;
    }

    [GeneratedRegex(@"^[0-9]{4}([-/.])[0-9]{1,2}\1[0-9]{1,2}($|[T ,])")]
    private static partial Regex YearFirst();

    [GeneratedRegex("^([0-9]{4})([0-9]{2})([0-9]{2})[T _-]?([0-9]{2})([0-9]{2})([0-9]{2})(?![0-9])")]
    private static partial Regex Compact();

    [GeneratedRegex(@"^([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{1,2})($|[T ,].*)")]
    private static partial Regex ThreeNumbers();

    [GeneratedRegex("jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", RegexOptions.IgnoreCase)]
    private static partial Regex MonthName();

    // Without a year the parser would take today's. Spreadsheets write 25-Feb-08.
    [GeneratedRegex(@"^[0-9]{1,2}[-/ ][A-Za-z]+[-/ ][0-9]{2}($| )|(?<![0-9:])[0-9]{1,2}(?![0-9:]).*(?<![0-9:.+])[0-9]{4}\b"
        + @"|^[0-9]{4}[-/ ][A-Za-z]+[-/ ][0-9]")]
    private static partial Regex HasDayAndYear();

    [GeneratedRegex("(/[0-9]{4}):")]
    private static partial Regex ColonAfterYear();

    [GeneratedRegex("^(.*) ([0-9]{1,2}:[0-9:.]+(?: UTC| GMT)?) ([0-9]{4})$")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"([0-9]) ?(?:\+00:?00 )?UTC$")]
    private static partial Regex UtcName();

    [GeneratedRegex("(:[0-9]{1,2}),(?=[0-9])")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"([ap])\.\s?m\.", RegexOptions.IgnoreCase)]
    private static partial Regex DottedHalfOfDay();

    [GeneratedRegex($@"^[0-9]{{1,2}}(:[0-9]{{1,2}}){{1,2}}([.,][0-9]+)?(\s?{AmOrPm})? ?(Z|UTC|[-+][0-9:]{{2,5}})?$")]
    private static partial Regex Clock();

    [GeneratedRegex($"^{AmOrPm}$")]
    private static partial Regex HalfOfDay();

    [GeneratedRegex("^[-+][01][0-9]:?(00|30|45)$")]
    private static partial Regex Offset();

    [GeneratedRegex(@"[T ](0?0(:0?0){1,2}([.,]0+)?|12(:0?0){1,2}\s?[Aa]\.?[Mm]\.?)$")]
    private static partial Regex Midnight();
}
