namespace IoTRan.Formats;

/// <summary>
/// The times of a table's rows. They are kept as text until the last is in, since it may be the one that settles the
/// order of a date.
/// </summary>
public sealed class RowTimes(TextInput input, TimeColumns columns, TimeSettings settings)
{
    private readonly List<(int Line, string Text)> _texts = [];

    public int Count => _texts.Count;

    /// <summary>Once they are read, whether all are written as midnight.</summary>
    public bool AreWholeDays { get; private set; }

    public void Add(TableRow row) => _texts.Add((row.Line, columns.TextOf(row)));

    /// <summary>In UTC, and null for each that was handed to <paramref name="refuse"/> with its line.</summary>
    public DateTime?[] Read(Action<long, BadLineException> refuse)
    {
        var style = new TimeStyle(input, settings, columns.Name, _texts);
        var times = new DateTime?[Count];
        void Refuse(int row, string problem, string reason)
        {
            refuse(_texts[row].Line, BadLineException.InField(columns.Name, _texts[row].Text, problem, reason));
            times[row] = null;
        }

        for (int row = 0; row < Count; row++)
        {
            string? problem = style.Read(_texts[row].Text, _texts[row].Line, out DateTime time);
            times[row] = time;
            if (problem is not null)
            {
                Refuse(row, problem, _texts[row].Text.Length == 0 ? "no time" : "bad time");
            }
        }

        AreWholeDays = times.OfType<DateTime>().All(time => time.TimeOfDay == TimeSpan.Zero);
        ApplyZone(times, Refuse);
        Func<DateTime, bool> isStray = EventLog.StrayAmong(times.OfType<DateTime>());
        foreach (int row in Enumerable.Range(0, Count).Where(row => times[row] is { } time && isStray(time)))
        {
            Refuse(row, $"is more than {EventLog.MostYearsFromMiddle} years from the middle of the log.", "stray time");
        }

        return times;
    }

    private void ApplyZone(DateTime?[] times, Action<int, string, string> refuse)
    {
        int[] rows = [.. Enumerable.Range(0, Count).Where(row => times[row]?.Kind == DateTimeKind.Unspecified)];
        DateTime[] local = Array.ConvertAll(rows, row => times[row]!.Value);
        if (settings.Zone is not { } zone)
        {
            ClockChanges.RefuseAny(input.Name, local, place => _texts[rows[place]].Line);
            return;
        }

        foreach ((int place, DateTime? utc) in ClockChanges.ToUtc(local, zone).Index())
        {
            times[rows[place]] = utc;
            if (utc is null)
            {
                string problem = zone.Map(local[place]).Count == 0
                    ? $"never came in {zone.Id}, as clocks were put forward. Check --time-zone."
                    : $"came twice in {zone.Id}, and the order of the rows does not tell which is meant. "
                        + "Add its offset.";
                refuse(rows[place], problem, "time in a clock change");
            }
        }
    }
}
