namespace IoTRan.Formats;

/// <summary>Finds an activity log: by its header or, if it has none, by its values.</summary>
public static class LogColumns
{
    public static BlockColumn Device { get; } = new(
        "device",
        [
            .. BlockColumn.Device.Aliases, "sensor", "sensorid", "sensorname", "devicename", "nodeid", "entityid", "meter",
            "meterid", "tag", "tagid", "mac", "imei", "imsi", "src", "source", "sender", "id", "name",
        ]);

    /// <summary>
    /// Null if the input is no log. It uses nothing up. A log with no header may come without a column for the device.
    /// </summary>
    public static Table? Find(TextInput input) =>
        Table.Find(input, NamesTimeAndDevice)
            ?? Table.Candidates(input, header => Device.IsIn(header) && header.Any(TimeColumns.Suggests))
                .FirstOrDefault(HasTimesOfDay)
            ?? (FirstRows(input) is { } unnamed && !HasHeaderAbove(unnamed) ? Named(unnamed) : null);

    public static bool IsTime(string text) => TimeText.IsDate(text) || CountedTime.OfUnix(text) is not null;

    private static bool NamesTimeAndDevice(string[] header) =>
        Device.IsIn(header) && (TimeColumns.Time.IsIn(header) || TimeColumns.Date.IsIn(header));

    private static bool HasTimesOfDay(Table table) => table.Header.Fields.Index()
        .Where(name => TimeColumns.Suggests(name.Item))
        .Any(name => table.Mostly(row => TimeText.IsClock(row[name.Index]) || TimeText.HasTimeOfDay(row[name.Index])));

    private static Table? FirstRows(TextInput input) =>
        Table.WithoutHeader(input, [], MayBeRow).FirstOrDefault(StartsALog);

    // A semicolon or tab in a field, or a comma at its end, shows that the line was split at the wrong mark.
    private static bool MayBeRow(string[] fields) => fields.Length >= 2 && fields.Any(IsTime)
        && !fields.Any(field => field.AsSpan().ContainsAny(';', '\t') || field.EndsWith(','));

    private static bool StartsALog(Table table) =>
        table.Sample is [var first, ..] && !SweepRowParser.Resembles(string.Join(',', first.Fields))
        && Array.FindIndex(first.Fields, IsTime) is var time && table.Mostly(row => IsTime(row[time]));

    // Its names are not those of a log, or it would have been found by them.
    private static bool HasHeaderAbove(Table rows) => Table.Find(
        rows.Input,
        names => names.Length == rows.Sample[0].Fields.Length
            && names.Count(name => name.Length == 0) <= names.Length / 3
            && !names.Any(name => IsTime(name) || CountedTime.IsNumber(name)))
        is { HasHeader: true } above && above.Header.Line < rows.Header.Line && above.Delimiter == rows.Delimiter
        && above.Sample is [var next, ..] && next.Line == rows.Header.Line;

    private static Table? Named(Table unnamed)
    {
        TableRow first = unnamed.Sample[0];
        int time = Array.FindIndex(first.Fields, IsTime);
        int[] clocks = [.. Enumerable.Range(0, first.Fields.Length).Where(place => TimeText.IsClock(first[place]))];
        bool needsClock = TimeText.IsDate(first[time]) && !TimeText.HasTimeOfDay(first[time]);

        // Columns beyond the last that is read stay unnamed, so that rows may differ in them.
        string[] names = [.. Enumerable.Repeat("", unnamed.Sample.Max(row => row.Fields.Length))];
        names[time] = TimeColumns.Date.Name;
        int clock = needsClock ? clocks.FirstOrDefault(place => Math.Abs(place - time) == 1, time) : time;
        names[clock] = TimeColumns.Time.Name;
        if (UnnamedColumns.DeviceIn(unnamed) is { } device)
        {
            names[device] = Device.Name;
        }

        return Table.WithoutHeader(unnamed.Input, names, fields => fields.SequenceEqual(first.Fields)).FirstOrDefault();
    }
}
