using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Reads a table with a row for each time that a device was active.</summary>
public static class ActivityLogReader
{
    public static readonly TimeSpan UsualSlot = TimeSpan.FromMinutes(1);

    private const int LeastRowsToSeeNumbering = 10;

    public static EventLog Read(TextInput input, TimeSettings settings)
    {
        Table? found = LogColumns.Find(input);
        if (found is null || TimeColumns.Of(found) is not { } columns)
        {
            throw Unrecognised.Input(
                input, "no column has times. Start the file with time,device, or give --header or --column time=NAME.");
        }

        foreach (string unmet in ColumnNames.UnmetChoices(found, [TimeColumns.Time.Name, TimeColumns.Date.Name]))
        {
            input.Warn(unmet);
        }

        columns.NoteLayout();
        BlockTable table =
            LogColumns.Device.IsIn(found.Header.Fields) ? new(found, LogColumns.Device) : throw NoDevice(found);
        NoteGuess(found);
        RefuseRowNumbers(table);
        if (input.HasMoreLinesThan(EventLog.MostEvents + found.Header.Line))
        {
            throw TooMany(input);
        }

        var times = new RowTimes(input, columns, settings);
        List<string> devices = [];
        var ids = new DeviceNumbers();
        BadRows badRows = table.Scan(row =>
        {
            devices.Add(ids.Kept(table.Id(row, LogColumns.Device)));
            times.Add(row);
            if (times.Count > EventLog.MostEvents)
            {
                throw TooMany(input);
            }
        });

        DeviceEvent[] events = [.. times.Read(badRows.Add).Zip(devices).Where(row => row.First is not null)
            .Select(row => new DeviceEvent(row.First!.Value, row.Second))];
        badRows.RefuseUnlessSkipped(events.Length);
        badRows.WarnOfSkipped();
        if (events.Length == 0)
        {
            throw table.NoRows("event");
        }

        return times.AreWholeDays && MayHoldTheClock(found, columns) is { } other
            ? throw NoTimeOfDay(found, columns, other)
            : new EventLog(events, UsualSlot);
    }

    private static BadInputException TooMany(TextInput input) =>
        InputLimits.Passed(input.Name, $"{EventLog.MostEvents} events");

    private static string RolesOf(Table table) =>
        string.Join(',', table.WrittenNames.Select(name => name.Length == 0 ? "other" : name));

    private static BadInputException NoDevice(Table table) => new(
        $"{table.Input.Name}, line {table.Header.Line}: there is no header, and the values do not tell which "
        + $"column names the device.\nGive --header {RolesOf(table)} with device in its place. For signal strengths, "
        + "also name station and rssi.");

    private static BadInputException NoTimeOfDay(Table table, TimeColumns columns, int other)
    {
        string remedy = table.HasHeader
            ? $"If whole days are meant, give --column time={UserText.Quote(columns.Name)}."
            : "If whole days are meant, give --header.";
        return new(
            $"{table.Input.Name}, line {table.Header.Line}: the dates have no time of day, so all events would fall "
            + $"at midnight. If column {other + 1} has it, write it like 14:05:00. {remedy}");
    }

    // Hours and minutes may stand in columns of their own, or be written as 0705.
    private static int? MayHoldTheClock(Table table, TimeColumns columns)
    {
        bool isChosen = table.Input.Options.Header is not null || table.Input.Options.Chooses(TimeColumns.Time.Name);
        return isChosen ? null : table.Places
            .Except([columns.TimePlace, columns.DatePlace ?? -1, .. LogColumns.Device.PlacesIn(table.Header.Fields)])
            .Where(place => !table.Mostly(row => TimeText.IsDate(row[place])))
            .Where(place => TimeColumns.Suggests(table.Header[place])
                || table.Mostly(row => row[place] is [>= '0' and <= '9', ..]))
            .Select(place => (int?)place)
            .FirstOrDefault();
    }

    // A database's key would make a device of every event.
    private static void RefuseRowNumbers(BlockTable table)
    {
        IReadOnlyList<TableRow> rows = table.Table.Sample;
        decimal? NumberOf(TableRow row) => CountedTime.Number(table.Text(row, LogColumns.Device));

        string name = table.WrittenName(LogColumns.Device);
        if (ColumnNames.Plain(name) == "id" && table.Table.Header.Filled > 2 && rows.Count >= LeastRowsToSeeNumbering
            && table.Table.Header.Fields.Contains(name)
            && rows.Zip(rows.Skip(1)).All(pair => NumberOf(pair.Second) - NumberOf(pair.First) == 1))
        {
            throw new BadInputException(
                $"{table.Table.Input.Name}, line {table.HeaderLine}: {UserText.Quote(name)} only "
                + "numbers the rows. Name the device's column with --column device=NAME.");
        }
    }

    private static void NoteGuess(Table table)
    {
        if (table.HasHeader || table.WrittenNames.SequenceEqual(table.Input.Options.Header ?? []))
        {
            return;
        }

        foreach ((int place, string role) in table.WrittenNames.Index().Where(name => name.Item.Length > 0))
        {
            table.Input.Layout[$"{role}_column"] = $"{place + 1}";
        }

        table.Input.Warn($"{table.Input.Name}: no header names the time and the device, so the columns are taken "
            + $"for {RolesOf(table)}. If they are not, give --header with the right order.");
    }
}
