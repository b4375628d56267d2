using System.Text.RegularExpressions;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>
/// Where a table has its times: in one column, or as a date and a time of day. Names alone do not tell, since a
/// "Timestamp" may be a counter and a clock may go by any name, so the first rows are heard too.
/// </summary>
public sealed partial class TimeColumns
{
    private const int RowsJudged = 20;

    // A local date and a Unix time of one event are closer than this.
    private static readonly TimeSpan Agreeing = TimeSpan.FromDays(2);

    private static readonly string[] Names =
    [
        "timestamp", "datetime", "starttime", "time", "start", "starttimestamp", "begin", "eventtime", "ts", "t",
        "unixtime", "unixtimestamp", "unix", "epoch", "epochtime", "receivedat", "createdat", "lastchanged", "when",
        "received", "dateandtime", "",
    ];

    private static readonly string[] Units = ["", "utc", "local", "s", "sec", "seconds", "ms", "us", "ns"];

    private readonly Table _table;
    private readonly int[] _suffixes;

    private TimeColumns(Table table, int time, int? date = null)
    {
        (_table, TimePlace, DatePlace) = (table, time, date);

        // AM or PM, and the offset from UTC, may have columns of their own, if the time does not have them.
        bool isLocal = table.Mostly(row => TimeText.LacksZone(row[time]));
        bool isBare = isLocal && table.Mostly(row => row[time] is [.., >= '0' and <= '9']);
        IEnumerable<int> offsets = Where(table, TimeText.IsOffset)
            .Where(place => place == time + 1 || ZoneWord().IsMatch(table.Header[place]));
        _suffixes = [.. Where(table, TimeText.IsHalfOfDay).Take(isBare ? 1 : 0), .. offsets.Take(isLocal ? 1 : 0)];
    }

    public static BlockColumn Time { get; } = new(
        "time",
        [.. Names.SelectMany(name => Units.Select(unit => name + unit)).Where(name => name is not ("" or "s"))]);

    public static BlockColumn Date { get; } = new("date", "startdate", "eventdate", "day");

    public int TimePlace { get; }

    /// <summary>Null if the time's own column has the date.</summary>
    public int? DatePlace { get; }

    /// <summary>Of the time's column, as written.</summary>
    public string Name => _table.WrittenNames[TimePlace];

    /// <summary>Whether the name, in a common language, is that of a time, and not of an end or a duration.</summary>
    public static bool Suggests(string name) => TimeWord().IsMatch(name) && !SpanWord().IsMatch(name);

    /// <summary>Null if no column has times.</summary>
    /// <exception cref="BadInputException">The user must say which has.</exception>
    public static TimeColumns? Of(Table table)
    {
        var choice = new Choice(table);
        return choice.ByUser() ?? choice.ByName() ?? choice.ByValues();
    }

    /// <summary>The row's time as one text.</summary>
    public string TextOf(TableRow row)
    {
        string time = row[TimePlace];
        if (DatePlace is { } date && row[date].Length > 0 && TimeText.IsClock(time))
        {
            time = $"{TimeText.WithoutMidnight(row[date])} {time}";
        }

        return _suffixes.Length == 0 || time.Length == 0
            ? time
            : string.Join(' ', _suffixes.Select(place => row[place]).Prepend(time)).TrimEnd();
    }

    public void NoteLayout()
    {
        if (DatePlace is { } date)
        {
            _table.Input.Layout["date_column"] = _table.WrittenNames[date];
        }

        _table.Input.Layout["time_column"] = Name;
    }

    private static int[] Where(Table table, Func<string, bool> holds) =>
        [.. table.Places.Where(place => table.Mostly(row => holds(row[place])))];

    [GeneratedRegex(
        "time|date|clock|hour|zeit|datum|heure|hora|fecha|tijd|^(ora|data|tid|dato)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeWord();

    [GeneratedRegex("end|stop|dur|elapsed|uptime|airtime|boot|zone|update", RegexOptions.IgnoreCase)]
    private static partial Regex SpanWord();

    [GeneratedRegex("zone|offset|tz", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneWord();

    private sealed class Choice
    {
        private readonly Table _table;
        private readonly int[] _named;
        private readonly int[] _counts;
        private readonly int[] _clocks;
        private readonly int[] _days;
        private readonly int[] _moments;

        public Choice(Table table)
        {
            _table = table;
            int[] namedTimes = [.. Time.AllPlacesIn(table.Header.Fields)];
            _named = [.. namedTimes, .. Date.AllPlacesIn(table.Header.Fields)];
            int[] dates = Where(table, TimeText.IsDate);
            _clocks = Where(table, TimeText.IsClock);
            _moments = Array.FindAll(dates, place => table.Sample.Any(row => TimeText.HasTimeOfDay(row[place])));
            _days = [.. dates.Except(_moments)];
            _counts = [.. namedTimes.Intersect(Where(table, CountedTime.IsNumber)).Except(dates)];
        }

        public TimeColumns? ByUser() => Chosen(Time) is { } time
            ? new(_table, time, _clocks.Contains(time) ? Day() : null)
            : Chosen(Date) is { } date && _moments.Contains(date) ? new(_table, date) : null;

        public TimeColumns? ByName()
        {
            foreach (int place in _named)
            {
                if (_clocks.Contains(place) && Day() is { } day)
                {
                    return new(_table, place, day);
                }

                if (_moments.Contains(place) || (_counts.Contains(place) && !IsContradictedByADate(place)))
                {
                    return new(_table, place);
                }
            }

            return null;
        }

        public TimeColumns? ByValues()
        {
            int? day = _clocks.Length > 0 ? Day() : null;
            int[] found = day is not null ? _clocks : _moments;
            bool mayOverruleCounts = _counts.Length == 0 || (day is { } named && _named.Contains(named));
            if (Array.FindAll(found, IsSuggested) is [int only] && mayOverruleCounts)
            {
                return new(_table, only, day);
            }

            int[] rivals = [.. _named.Except(_clocks).Union(found).Union(_counts.Length > 0 ? _days : [])];
            return rivals.Length > 1 && (found.Length > 0 || _counts.Length > 0)
                ? throw Doubt(Time, rivals)
                : _named.Concat(_days.Where(IsSuggested)).Select(place => new TimeColumns(_table, place))
                    .FirstOrDefault();
        }

        // A table with no header has the names that it was given.
        private int? Chosen(BlockColumn role) =>
            role.PlacesIn(_table.Header.Fields) is [int place, ..]
            && ColumnNames.Plain(_table.Header[place]) == role.Name
            && (!_table.HasHeader || _table.Input.Options.Chooses(role.Name))
                ? place
                : null;

        // The date that goes with a time of day.
        private int? Day() => (_named.Intersect(_days).ToArray(), Array.FindAll(_days, IsSuggested)) switch
        {
            _ when Chosen(Date) is { } chosen => chosen,
            ([int first, ..], _) => first,
            (_, [int only]) => only,
            (_, [_, _, ..] several) => throw Doubt(Date, several),
            _ => null,
        };

        private bool IsSuggested(int place) => Suggests(_table.Header[place]);

        // A whole day under a name such as "installed" says nothing of when events were. A small number beside any
        // column that is named as a date may be the time of day.
        private bool IsContradictedByADate(int count)
        {
            int[] dates = [.. _moments, .. _days.Where(day => _named.Contains(day) || _clocks.Length > 0)];
            return dates.Length > 0
                ? !dates.Any(date => Agree(count, date))
                : Date.IsIn(_table.Header.Fields) && !_table.Mostly(row => CountedTime.OfUnix(row[count]) is not null);
        }

        private bool Agree(int count, int date) => _table.Sample.Take(RowsJudged).Count(
            row => CountedTime.OfUnix(row[count]) is { } unix
                && TimeText.Readings(row[date]).Any(written => (written - unix).Duration() < Agreeing))
            > Math.Min(RowsJudged, _table.Sample.Count) / 2;

        private BadInputException Doubt(BlockColumn role, int[] rivals)
        {
            IEnumerable<string> shown = rivals.Take(4).Select(place =>
                $"{UserText.Quote(_table.WrittenNames[place])} ({UserText.Quote(_table.Sample[0][place])})");
            return new($"{_table.Input.Name}, line {_table.Header.Line}: the {role.Name} may be in "
                + $"{string.Join(" or ", shown)}. Choose one with --column {role.Name}=NAME.");
        }
    }
}
