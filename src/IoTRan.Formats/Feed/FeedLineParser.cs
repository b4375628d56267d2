using System.Text.Json;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Reads a radio's reports from one line of JSON. Unknown fields are ignored beside known ones.</summary>
public static class FeedLineParser
{
    private const double LatestUnixMs = 1e14;

    private static readonly JsonDocumentOptions Strict = new() { AllowDuplicateProperties = false };

    // A line may have several. They are sent in this order, so that the controller starts from the channels in use.
    private static readonly string[] StationReports =
        ["using", "demand", "want", "heard", "activity", "neighbours", "airtime", "energy", "delivery"];

    private static readonly string[] Fields =
        ["station", .. StationReports, "aggregator", "settle", "unix_ms", "confirm"];

    private static readonly string[] UplinkFields =
        ["aggregator", "server", "arrivals", "subcarrier_bps", "rate_bps", "confirm"];

    public static bool Recognises(TextInput input) =>
        input.FirstLines.Any(line => JsonStart.FieldsOf(line).Overlaps([.. StationReports, "arrivals"]));

    /// <summary>Whether it is a JSON object with one of the fields that say who reports or what.</summary>
    public static bool Resembles(string text) => JsonStart.FieldsOf(text).Overlaps(Fields.Except(["unix_ms"]));

    /// <exception cref="BadLineException">The line is not a report.</exception>
    public static FeedLine Parse(string text, string? defaultStation = null, double offsetDb = 0) => JsonDocuments.Read(
        text,
        Strict,
        root => Read(new(root), defaultStation, offsetDb) with { UnixMs = ReadTime(new JsonField(root)["unix_ms"]) },
        advice: " Write one whole object per line.");

    private static FeedLine Read(JsonField line, string? defaultStation, double offsetDb)
    {
        if (line.Value.ValueKind != JsonValueKind.Object)
        {
            throw new BadLineException($"{line.Value.Shown()} is not a report. Write one JSON object per line.");
        }

        if (line["settle"].Exists)
        {
            return Fields.Except(["settle", "unix_ms"]).Any(name => line[name].Exists)
                ? throw new BadLineException("settle: it is about the whole feed. Give it a line of its own.")
                : new FeedLine { Settle = line["settle"].Count() };
        }

        if (line["aggregator"].Exists || line["arrivals"].Exists
            || line["server"].Value.ValueKind is JsonValueKind.True)
        {
            return line["station"].Exists
                ? throw new BadLineException("a line is a station's or an aggregator's. Write one line for each.")
                : ReadNodeLine(line);
        }

        string[] given = Array.FindAll(StationReports, name => line[name].Exists);
        if (given.Length == 0 && !line["confirm"].Exists)
        {
            RefuseUnknown(line, Fields, _ => true);
            throw new BadLineException($"nothing is reported. Add one of {string.Join(", ", StationReports)}.");
        }

        string station = ReadStation(line, defaultStation);
        List<Report> reports =
            [.. given.Select(name => ReportParser.Parse(name, line[name], offsetDb)).OfType<Report>()];
        reports.ForEach(report => report.Station = station);
        return new FeedLine(reports) { Station = station, Confirmed = ReadStamp(line["confirm"]) };
    }

    private static Stamp? ReadStamp(JsonField confirm) => confirm.Exists
        ? new Stamp(ReadWhole(confirm.Object("the decision's term and seq")["term"]), ReadWhole(confirm["seq"]))
        : null;

    private static long ReadWhole(JsonField field) =>
        field.Value.ValueKind == JsonValueKind.Number && field.Value.TryGetInt64(out long number) && number >= 0
            ? number
            : field.Count();

    private static FeedLine ReadNodeLine(JsonField line)
    {
        var report = new Report { Arrivals = ReadArrivals(line) };
        if (line["confirm"] is not { Exists: true } confirm)
        {
            return new FeedLine(report);
        }

        ulong version = (ulong)ReadWhole(confirm.Object("the orders' version")["version"]);
        bool isReportToo =
            report.Arrivals is { HasSubcarrierBps: true } or { HasRateBps: true } || line["arrivals"].Exists;
        return new FeedLine(isReportToo ? [report] : []) { ConfirmedOrders = (report.Arrivals.Aggregator, version) };
    }

    private static long? ReadTime(JsonField time) => time.Value.AsNumber() switch
    {
        _ when !time.Exists => null,
        >= 0 and < LatestUnixMs and double unixMs => (long)unixMs,
        _ => throw time.NotA("a time", "Give milliseconds since 1970, without quotes."),
    };

    private static string ReadStation(JsonField line, string? defaultStation)
    {
        JsonField station = line["station"];
        if (!station.Exists)
        {
            // Otherwise a misspelt "station" would credit the report to the default one.
            RefuseUnknown(line, Fields, meant => meant == "station");
            return defaultStation ?? throw station.Fault("missing. Add it, or start the feed with --station.");
        }

        return station.Value.AsText() is { } id && StationValidator.IsUsableId(id)
            ? id
            : throw station.NotA("an id", "Give one from the network file.");
    }

    private static Arrivals ReadArrivals(JsonField line)
    {
        var report = new Arrivals();
        if (line["aggregator"].Exists || !line["server"].Flag())
        {
            string id = line["aggregator"].Id();
            report.Aggregator = DeviceIds.FaultOf(id) is { } fault ? throw line["aggregator"].Fault(fault) : id;
        }

        JsonField rates = line["arrivals"];
        foreach (string name in rates.Exists ? rates.Object("each class's packets per second").Names : [])
        {
            report.PerSecond[name] = rates[name].Number();
        }

        if (line["subcarrier_bps"] is { Exists: true } perSubcarrier)
        {
            report.SubcarrierBps = perSubcarrier.Number();
        }

        if (line["rate_bps"] is { Exists: true } whole)
        {
            report.RateBps = whole.Number();
        }

        // A misspelt field would otherwise pass for a line that only asks for the plan.
        RefuseUnknown(line, UplinkFields, meant => meant is not null);
        return report;
    }

    // The test gets the known field that an unknown one is most like, if any.
    private static void RefuseUnknown(JsonField line, string[] known, Func<string?, bool> matters)
    {
        if (line.Names.Except(known).FirstOrDefault(name => matters(Spelling.Likeliest(name, known))) is { } unknown)
        {
            throw new BadLineException($"unknown field {UserText.Quote(unknown)}. {Spelling.Advice(unknown, known)}");
        }
    }
}
