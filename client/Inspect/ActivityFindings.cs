using System.CommandLine;
using IoTRan.Access.Traffic;
using IoTRan.Cli.Signals;
using IoTRan.Formats;

namespace IoTRan.Cli.Inspect;

/// <summary>Of a trace, whose events are in slots, a log, whose events have times, or the chances of events.</summary>
internal static class ActivityFindings
{
    public static bool Recognises(TextInput input) =>
        IsTrace(input) || (LogColumns.Find(input) is { } log && !IsSiteList(log));

    public static Findings Read(TextInput input, ParseResult parsed)
    {
        var devices = new DeviceNumbers();
        input.Layout["format"] = IsTrace(input) ? "trace" : "log";
        EventLog? log = IsTrace(input) ? null : ActivityLogReader.Read(input, parsed.TimeSettings());
        TimeSpan slot = parsed.SlotLength(ActivityLogReader.UsualSlot);
        IReadOnlyList<Activation> events = log?.Cut(slot, devices) ?? TraceReader.Parse(input, devices).Rows;
        var findings = new Findings(events.Count, "event") { ["devices"] = devices.Count };
        if (log is not null)
        {
            findings["first_time"] = TimeText.Shown(log.First);
            findings["last_time"] = TimeText.Shown(log.Last);
            findings["slot_seconds"] = slot.TotalSeconds;
        }

        int[] together = [.. events.Distinct().CountBy(each => each.Slot).Select(each => each.Value)];
        (int busiest, int itsEvents) = events.CountBy(each => each.Device).MaxBy(device => device.Value);
        findings["slots"] = events.Max(each => each.Slot) + 1;
        findings["busy_slots"] = together.Length;
        findings["shared_slots"] = together.Count(count => count > 1);
        findings["most_at_once"] = together.Max();
        findings["busiest_device"] = devices.InFileOrder[busiest];
        findings["busiest_device_events"] = itsEvents;
        return findings;
    }

    public static Findings OfPairs(TextInput input) =>
        OfChances("pair", devices => PairsReader.Parse(input, devices).Rows.Select(row => row.Weight));

    public static Findings OfRates(TextInput input) =>
        OfChances("rate", devices => RatesReader.Parse(input, devices).Rows.Select(row => row.Chance));

    private static Findings OfChances(string noun, Func<DeviceNumbers, IEnumerable<double>> read)
    {
        var devices = new DeviceNumbers();
        double[] chances = [.. read(devices)];
        return new(chances.Length, noun) { ["devices"] = devices.Count, ["probability"] = Findings.Range(chances) };
    }

    private static bool IsTrace(TextInput input) => BlockTable.Find(input, AccessColumns.Trace) is not null;

    // Sites may have a date too, but each comes once.
    private static bool IsSiteList(Table log)
    {
        bool idsRepeat = log.HasHeader && LogColumns.Device.PlacesIn(log.Header.Fields) is [int device, ..]
            && 2 * log.Sample.DistinctBy(row => row[device]).Count() <= log.Sample.Count;
        return !idsRepeat && SiteListReader.Find(log.Input) is not null;
    }
}
