using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Cli.Signals;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Inspect;

/// <summary>Of path gains, and of the signal strengths that give them.</summary>
internal static class SignalFindings
{
    public static bool Recognises(TextInput input) =>
        SignalFormats.Of(input, new SignalSettings()) is not (null or SignalFormat.Lorawan);

    public static Findings Read(TextInput input, ParseResult parsed)
    {
        SignalSettings settings = parsed.SignalSettings();
        SignalFormat format =
            SignalOptions.Format.In(parsed) ?? SignalFormats.Of(input, settings) ?? SignalFormat.Gains;
        input.Layout["format"] = LongTableReader.IsK7(input) ? "k7" : format.ToName();
        return format switch
        {
            SignalFormat.Gains => OfGains(GainsReader.Parse(input).Rows),
            SignalFormat.Powder => OfSamples(SensingLogReader.Read(input, settings)),
            SignalFormat.Lorawan => LoRaFindings.Read(input, parsed),
            SignalFormat.Long => OfLongTable(input, settings, parsed.TimeSettings()),
            _ => OfReadings(SignalInput.ReadTable(input, format, settings)),
        };
    }

    public static Findings OfLinks(TextInput input, ParseResult parsed)
    {
        SignalReadings readings = LinksReader.Read(input, parsed.SignalSettings());
        string[] stations = [.. readings.Stations.Union(readings.Devices)];
        return new Findings(readings.Count, "reading", stations)
        {
            ["stations"] = stations.Length,
            ["listening_stations"] = readings.Stations.Count,
            ["links"] = readings.Links,
            ["rssi_dbm"] = Findings.Range(readings.Count > 0 ? [readings.WeakestDbm, readings.StrongestDbm] : []),
        };
    }

    // With times it is an activity log too. Gains need none, so doubtful times are only left unsaid.
    private static Findings OfLongTable(TextInput input, SignalSettings settings, TimeSettings timeSettings)
    {
        static T? UnlessDoubtful<T>(Func<T?> read)
        {
            try
            {
                return read();
            }
            catch (BadInputException)
            {
                return default;
            }
        }

        Table? table = BlockTable.Find(input, LongTableReader.Columns);
        TimeColumns? columns = table is null ? null : UnlessDoubtful(() => TimeColumns.Of(table));
        RowTimes? times = columns is null ? null : new RowTimes(input, columns, timeSettings);
        Findings findings = OfReadings(LongTableReader.Read(input, settings, row => times?.Add(row)));
        if (UnlessDoubtful(() => times?.Read((_, _) => { }))?.OfType<DateTime>().ToArray() is [_, ..] read)
        {
            columns!.NoteLayout();
            findings["first_time"] = TimeText.Shown(read.Min());
            findings["last_time"] = TimeText.Shown(read.Max());
        }

        return findings;
    }

    private static Findings OfGains(IReadOnlyList<GainRow> rows)
    {
        GainRow[] heard = [.. rows.Where(row => row.Station is not null)];
        return new Findings(rows.Count, "reading")
        {
            ["devices"] = rows.DistinctBy(row => row.Device).Count(),
            ["stations"] = heard.DistinctBy(row => row.Station).Count(),
            ["gain_db"] = Findings.Range(heard.Select(row => row.GainDb)),
        };
    }

    private static Findings OfReadings(SignalReadings readings) => new(readings.Count, "reading")
    {
        ["devices"] = readings.Devices.Count,
        ["stations"] = readings.Stations.Count,
        ["links"] = readings.Links,
        ["rssi_dbm"] = new JsonArray(readings.WeakestDbm, readings.StrongestDbm),
        ["not_heard_cells"] = readings.NotHeard,
    };

    private static Findings OfSamples(SensingLog log) => new(log.Readings, "reading")
    {
        ["devices"] = log.Samples.Count(sample => sample.Transmitters == 1),
        ["stations"] = log.Receivers.Count,
        ["moving_stations"] = log.Moving.Count,
        ["samples"] = log.Samples.Count,
        ["samples_without_transmitter"] = log.Samples.Count(sample => sample.Transmitters == 0),
        ["level_db"] = Findings.Range(log.Samples.SelectMany(sample => sample.LevelsDb.Values)),
    };
}
