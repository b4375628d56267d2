using System.Globalization;
using System.Text;
using Google.Protobuf.Reflection;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Grains.Watching;
using IoTRan.Silo.Hosting;

namespace IoTRan.Silo.Operators;

/// <summary>A network's file, and its events and audit trail for a spreadsheet, oldest first.</summary>
internal static class Downloads
{
    private static readonly FieldDescriptor Station = ListEventsRequest.Descriptor.FindFieldByName("station");
    private static readonly FieldDescriptor Text = ListEventsRequest.Descriptor.FindFieldByName("text");

    public static void MapDownloads(this WebApplication application)
    {
        application.Map("events.csv", EventsAsync, Station, Text);
        application.Map("audit.csv", AuditAsync, Text);
        application.Map("network.json", (call, _) => NetworkFileAsync(call));
    }

    private static void Map(
        this WebApplication application,
        string file,
        Func<OperatorCall, IQueryCollection, Task<IResult>> answer,
        params FieldDescriptor[] filters)
    {
        async Task<IResult> AnswerAsync(string network, HttpContext http, IGrainFactory grains, TimeProvider time)
        {
            try
            {
                StrictRest.CheckQuery(http.Request, filters);
                return await answer(new OperatorCall(network, http, grains, time), http.Request.Query);
            }
            catch (Exception failure) when (FailureInterceptor.StatusOf(failure) is { } status)
            {
                return StrictRest.Refusal(status);
            }
        }

        application.MapGet($"/v1/networks/{{network}}/{file}", AnswerAsync);
    }

    private static async Task<IResult> EventsAsync(OperatorCall call, IQueryCollection query)
    {
        var request = new ListEventsRequest { Limit = NetworkJournal.MostEvents, Text = $"{query[Text.Name]}" };

        // A form sends a field that was left empty too.
        if ($"{query[Station.Name]}" is { Length: > 0 } station)
        {
            request.Station = station;
        }

        ListEventsResponse latest = await new StatusCalls(call).ListEventsAsync(request);
        IEnumerable<string[]> rows =
            latest.Events.Reverse().Select(each => Row(each.UnixMs, each.Station, $"{each.Held}", each.Reason));
        return Csv($"{call.Network}-events.csv", ["station", "held", "cause"], rows);
    }

    private static async Task<IResult> AuditAsync(OperatorCall call, IQueryCollection query)
    {
        List<string[]> rows = await new AuditReader(call, $"{query[Text.Name]}")
            .ReadBackAsync()
            .Select(each => Row(each.Change.UnixMs, each.Change.Who, each.Change.What))
            .Reverse()
            .ToListAsync(call.Cancellation);
        return Csv($"{call.Network}-audit.csv", ["who", "what"], rows);
    }

    private static async Task<IResult> NetworkFileAsync(OperatorCall call)
    {
        string text = NetworkFileWriter.Write((await NetworkCalls.GetAsync(call)).Network);
        return Results.File(Encoding.UTF8.GetBytes($"{text}\n"), "application/json", $"{call.Network}.json");
    }

    // Spreadsheets take a time with a T or a zone for text, and Excel hides the date of one with a fraction.
    private static string[] Row(long unixMs, params string[] fields)
    {
        var time = DateTimeOffset.FromUnixTimeMilliseconds(unixMs);
        return [time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture), .. fields, $"{time.Millisecond}"];
    }

    private static IResult Csv(string name, string[] columns, IEnumerable<string[]> rows)
    {
        // Without the byte order mark, Excel reads ids in the computer's own code page.
        using var bytes = new MemoryStream();
        bytes.Write(Encoding.UTF8.Preamble);
        CsvText.Write(bytes, rows.Prepend(["time_utc", .. columns, "millisecond"]));
        return Results.File(bytes.ToArray(), "text/csv; charset=utf-8", name);
    }
}
