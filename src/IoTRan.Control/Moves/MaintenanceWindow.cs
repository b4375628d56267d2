using System.Text.RegularExpressions;
using IoTRan.Api;
using IoTRan.Control.Edits;
using NodaTime;

namespace IoTRan.Control.Moves;

/// <summary>The hours of the week in which advised moves need no other yes, by the clocks of one time zone.</summary>
public sealed partial class MaintenanceWindow
{
    private const int MinutesPerDay = 24 * 60;
    private const string Example = "Write it like \"sat,sun 02:00-04:00 Europe/Berlin\". The days may be left out.";

    private static readonly string[] DayNames = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    private readonly int[] _days;
    private readonly int _startMinute;
    private readonly int _endMinute;
    private readonly DateTimeZone _zone;

    private MaintenanceWindow(int[] days, int startMinute, int endMinute, DateTimeZone zone) =>
        (_days, _startMinute, _endMinute, _zone) = (days, startMinute, endMinute, zone);

    public long LengthMs => 60_000L * Minutes;

    // One that ends before it starts runs over midnight.
    private int Minutes => _endMinute - _startMinute + (_endMinute < _startMinute ? MinutesPerDay : 0);

    /// <exception cref="EditRefusedException">It is no window.</exception>
    public static MaintenanceWindow Parse(string text)
    {
        if (Layout().Match(text) is not { Success: true, Groups: var parts })
        {
            throw Fault($"{UserText.Quote(text)} does not give hours and a time zone. {Example}");
        }

        int[] days = parts["days"].Success
            ? [.. parts["days"].Value.Split(',', StringSplitOptions.TrimEntries).SelectMany(DaysOf).Distinct().Order()]
            : [.. Enumerable.Range(0, DayNames.Length)];
        DateTimeZone zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(parts["zone"].Value) ?? throw Fault(
            $"{UserText.Quote(parts["zone"].Value)} is no time zone. Give one such as Europe/Berlin or UTC.");
        (int start, int end) = (MinuteOf(parts["start"].Value), MinuteOf(parts["end"].Value));
        return start == end || start == MinutesPerDay
            ? throw Fault($"{UserText.Quote(text)} holds no time. For the whole day, write 00:00-24:00.")
            : new MaintenanceWindow(days, start, end, zone);
    }

    /// <summary>Whether it is open at that time, and still so much later.</summary>
    public bool Holds(long unixMs, long forMs) => IsOpenAt(unixMs) && IsOpenAt(unixMs + forMs);

    public override string ToString()
    {
        static string Clock(int minute) => $"{minute / 60:00}:{minute % 60:00}";

        string days = _days.Length < DayNames.Length ? $"{string.Join(',', _days.Select(day => DayNames[day]))} " : "";
        return $"{days}{Clock(_startMinute)}-{Clock(_endMinute)} {_zone.Id}";
    }

    private static EditRefusedException Fault(string problem) => new($"window: {problem}");

    private static IEnumerable<int> DaysOf(string range)
    {
        int[] ends = [.. range.Split('-').Select(name => Array.IndexOf(DayNames, name.ToLowerInvariant()))];
        if (ends.Length > 2 || ends.Contains(-1))
        {
            throw Fault($"{UserText.Quote(range)} is no day. Give mon to sun, or a range such as mon-fri.");
        }

        int count = ((ends[^1] - ends[0] + DayNames.Length) % DayNames.Length) + 1;
        return Enumerable.Range(ends[0], count).Select(day => day % DayNames.Length);
    }

    private static int MinuteOf(string clock)
    {
        int[] parts = [.. clock.Split(':').Select(int.Parse)];
        int minute = (60 * parts[0]) + parts[1];
        return parts[1] < 60 && minute <= MinutesPerDay
            ? minute
            : throw Fault($"{clock} is no time of day. Give one from 00:00 to 24:00.");
    }

    [GeneratedRegex("""
        ^\s*((?<days>[A-Za-z][A-Za-z,\x20-]{0,60}?)\s+)?
        (?<start>[0-9]{1,2}:[0-9]{2})\s*[-–]\s*(?<end>[0-9]{1,2}:[0-9]{2})\s+(?<zone>\S+)\s*$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Layout();

    // A day is that on which the window opens.
    private bool IsOpenAt(long unixMs)
    {
        LocalDateTime local = Instant.FromUnixTimeMilliseconds(unixMs).InZone(_zone).LocalDateTime;
        LocalDateTime sinceStart = local.PlusMinutes(-_startMinute);
        return _days.Contains((int)sinceStart.DayOfWeek - 1) && (60 * sinceStart.Hour) + sinceStart.Minute < Minutes;
    }
}
