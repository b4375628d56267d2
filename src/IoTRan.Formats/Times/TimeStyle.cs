using System.Text.RegularExpressions;
using IoTRan.Api;
using IoTRan.Radio;
using NodaTime;

namespace IoTRan.Formats;

/// <summary>How one column writes its times. 01/02/2024 can be read two ways, so all of its values settle that.</summary>
internal sealed partial class TimeStyle
{
    // As a spreadsheet's days, these are the years 1995 to 2091.
    private const decimal FirstLikelyDay = 35_000;
    private const decimal LastLikelyDay = 70_000;

    private readonly TextInput _input;
    private readonly DateTimeZone? _zone;
    private readonly DateOrder? _order;
    private readonly TimeUnit? _unit;
    private bool? _hasZones;

    /// <param name="input">Where the times stand.</param>
    /// <param name="settings">Overrule the file.</param>
    /// <param name="columnName">As written. It may end in a unit.</param>
    /// <param name="times">All of them.</param>
    public TimeStyle(TextInput input, TimeSettings settings, string columnName, IReadOnlyList<(int Line, string Text)> times)
    {
        (_input, _zone) = (input, settings.Zone);
        _order = settings.Order ?? OrderOf(times);
        _unit = settings.Unit ?? UnitIn(columnName) ?? UnitOfSmallNumbers(times);
        if (_order is { } order)
        {
            input.Layout["date_order"] = order.ToString().ToLowerInvariant();
        }
    }

    /// <summary>
    /// Gives null and the time, which is local unless its kind is UTC, or what is wrong with the text.
    /// </summary>
    /// <exception cref="BadInputException">The file has times with a zone and without, and the user has named none.</exception>
    public string? Read(string text, int line, out DateTime time)
    {
        time = default;
        DateTime? read = TimeText.Plain(text) ?? (_order is { } order ? TimeText.InOrder(text, order) : null);
        if (read is null && CountedTime.Number(text) is { } number)
        {
            if (Rounded().IsMatch(text))
            {
                return "has lost its last digits, as in a spreadsheet. Export the times in full.";
            }

            if ((_unit ?? CountedTime.UnixUnitOf(number)) is not { } unit || (read = CountedTime.In(number, unit)) is null)
            {
                return "is no time from 1970 to 2200. If the times count something else, give --time-unit.";
            }

            _input.Layout.TryAdd("time_unit", unit.ToString().ToLowerInvariant());
        }

        if (read is not { } written)
        {
            return text.Length == 0 ? "is empty."
                : TimeText.IsClock(text) ? "has no date. If another column has it, give --column date=NAME."
                : TimeText.IsDate(text) ? $"is no date in the order {_input.Layout["date_order"]}. Mend it, or give --date-order."
                : "is not a time. Write it like 2026-01-31 14:05:00, or as Unix seconds.";
        }

        NoteZone(written, line);
        time = written;
        return null;
    }

    private static TimeUnit? UnitIn(string columnName) => UnitSuffix().Match(columnName).Groups[1].Value.ToLowerInvariant() switch
    {
        "" => null,
        "ms" or "millis" => TimeUnit.Ms,
        "us" => TimeUnit.Us,
        "ns" => TimeUnit.Ns,
        _ => TimeUnit.S,
    };

    private void NoteZone(DateTime written, int line)
    {
        bool hasZone = written.Kind == DateTimeKind.Utc;
        if (_zone is null && (_hasZones ??= hasZone) != hasZone)
        {
            throw new BadInputException($"{_input.Name}, line {line}: some times have a zone and some have none. "
                + "Give --time-zone for those that have none, such as UTC or Europe/Paris.");
        }

        if (!hasZone)
        {
            _input.Layout.TryAdd("time_zone", _zone?.Id ?? "none, so UTC");
        }
    }

    private DateOrder? OrderOf(IReadOnlyList<(int Line, string Text)> times)
    {
        (int Line, string Text)[] dates = [.. times
            .Select(time => (time.Line, Text: TimeText.NumericDateOf(time.Text)))
            .Where(date => date.Text.Length > 0)
            .DistinctBy(date => date.Text)];
        IGrouping<int, DateOrder> fitting = Enum.GetValues<DateOrder>()
            .GroupBy(order => dates.Count(date => TimeText.InOrder(date.Text, order) is not null))
            .MaxBy(orders => orders.Key)!;
        foreach ((int line, string text) in dates)
        {
            if (fitting.Select(order => TimeText.InOrder(text, order)).Distinct().Count() > 1)
            {
                IEnumerable<string> choices = fitting.Select(order => $"--date-order {order.ToString().ToLowerInvariant()}");
                throw new BadInputException(
                    $"{_input.Name}, line {line}: nothing tells whether {UserText.Quote(text)} has the day "
                    + $"or the month first. Give {string.Join(" or ", choices)}.");
            }
        }

        return dates.Length == 0 ? null : fitting.First();
    }

    private TimeUnit? UnitOfSmallNumbers(IReadOnlyList<(int Line, string Text)> times)
    {
        decimal[] small = [.. times.Select(time => CountedTime.Number(time.Text)).OfType<decimal>().Where(CountedTime.IsSmall)];
        if (2 * small.Length <= times.Count)
        {
            return null;
        }

        if (small.All(number => number is >= FirstLikelyDay and <= LastLikelyDay))
        {
            throw new BadInputException($"{_input.Name}, line {times[0].Line}: {UserText.Quote(times[0].Text)} may count seconds "
                + "or a spreadsheet's days. Give --time-unit s or --time-unit days.");
        }

        _input.Warn($"{_input.Name}: the times are taken for seconds from some start. If they are not, give --time-unit.");
        return TimeUnit.S;
    }

    [GeneratedRegex(@"(?:^|[_ (\[])(s|secs?|seconds|ms|millis|us|ns)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitSuffix();

    [GeneratedRegex(@"^[0-9][.,][0-9]{1,6}[Ee]\+(09|1[0-9]|9)$")]
    private static partial Regex Rounded();
}
