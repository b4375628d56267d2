using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Watching;

namespace IoTRan.Silo.WebConsole;

/// <summary>The decisions and the audit trail for a spreadsheet, oldest first. No field can run as a formula.</summary>
internal static class CsvExports
{
    public static void MapCsvExports(this WebApplication application)
    {
        application.MapGet("/v1/networks/{network}/events.csv", EventsAsync);
        application.MapGet("/v1/networks/{network}/audit.csv", AuditAsync);
    }

    private static async Task<IResult> EventsAsync(string network, IGrainFactory grains)
    {
        if (GrainOf<INetworkStatusGrain>(network, grains) is not { } status
            || await status.ReadEvents(stationId: null, NetworkJournal.MostEvents) is not { } latest)
        {
            return Missing(network);
        }

        IEnumerable<string[]> rows = latest.Events.Reverse()
            .Select(each => new[] { Time(each.UnixMs), each.Station, $"{each.Held}", each.Reason });
        return Csv(["time", "station", "held", "cause"], rows);
    }

    private static async Task<IResult> AuditAsync(string network, IGrainFactory grains)
    {
        if (GrainOf<INetworkEditorGrain>(network, grains) is not { } editor
            || await editor.ReadAudit() is not { } latest)
        {
            return Missing(network);
        }

        var pages = new Stack<ListAuditTrailResponse>([latest]);
        while (pages.Peek().EarlierChanges is > 0 and var earlier)
        {
            pages.Push((await editor.ReadAudit(before: (long)earlier))!);
        }

        IEnumerable<string[]> rows =
            pages.SelectMany(page => page.Changes).Select(each => new[] { Time(each.UnixMs), each.Who, each.What });
        return Csv(["time", "who", "what"], rows);
    }

    private static T? GrainOf<T>(string network, IGrainFactory grains)
        where T : class, IGrainWithStringKey => NetworkNames.CouldExist(network) ? grains.GetGrain<T>(network) : null;

    private static IResult Missing(string network) =>
        Results.Text(NetworkNames.Missing(network), statusCode: StatusCodes.Status404NotFound);

    private static string Time(long unixMs) =>
        $"{DateTimeOffset.FromUnixTimeMilliseconds(unixMs):yyyy-MM-ddTHH:mm:ss.fffZ}";

    private static IResult Csv(string[] header, IEnumerable<string[]> rows)
    {
        using var bytes = new MemoryStream();
        CsvText.Write(bytes, rows.Prepend(header));
        return Results.Bytes(bytes.ToArray(), "text/csv; charset=utf-8");
    }
}
