using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran show: the plan in force.</summary>
internal static class ShowCommand
{
    private static readonly Argument<string> What =
        new Argument<string>("WHAT") { Description = "Which plan; or the devices, the problems or the LoRaWAN health." }
            .AcceptOnlyFromAmong(
                ["bands", "sense", "channels", "slots", "access", "uplink", "devices", "problems", "health"]);

    private static readonly Option<string> Station =
        new("--station") { Description = "Show this station only.", HelpName = "S" };

    public static Command Create() => NetworkCommands.Create(
        "show", "Print a running network's plans, devices or problems.", [What, Station, ResultOutput.Out], RunAsync);

    private static Task RunAsync(ParseResult parsed, string network, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        string? station = parsed.GetValue(Station);
        return parsed.GetRequiredValue(What) switch
        {
            "slots" => ShowSlots.RunAsync(parsed, output, network, station, cancellation),
            "access" => ShowAccess.RunAsync(parsed, output, network, station, cancellation),
            "uplink" => ShowUplink.RunAsync(parsed, output, network, station, cancellation),
            "devices" => ShowDevices.RunAsync(parsed, output, network, station, cancellation),
            "problems" => ShowProblems.RunAsync(parsed, output, network, station, cancellation),
            "health" => ShowHealth.RunAsync(parsed, output, network, station, cancellation),
            _ => ShowStationsAsync(parsed, output, network, station, cancellation),
        };
    }

    private static async Task ShowStationsAsync(
        ParseResult parsed, ResultOutput output, string network, string? only, CancellationToken cancellation)
    {
        string what = parsed.GetRequiredValue(What);
        var request = new ListStationsRequest { Network = network, Verdicts = what == "sense" };
        (List<StationView> all, ListStationsResponse lastPage) =
            await ListAsync(parsed.Servers(), request, cancellation);
        bool isShared = lastPage.Shared;

        Dictionary<string, StationView> byId = all.ToDictionary(station => station.Id);
        List<StationView> shown =
            [.. Ids.Sorted(byId.Keys).Where(id => only is null || id == only).Select(id => byId[id])];
        if (only is not null && shown.Count == 0)
        {
            throw new ControllerException(
                $"{network} has no station {UserText.Quote(only)}. See: iotran show {network} bands");
        }

        if (isShared && what != "channels")
        {
            parsed.Warn(
                [$"{network} is shared, so it has no sensing bands or verdicts. See: iotran show {network} channels"]);
        }

        switch (what)
        {
            case "bands":
                PrintBands(output, shown);
                break;
            case "sense":
                PrintVerdicts(output, shown);
                break;
            default:
                PrintChannels(
                    output, shown, isShared, feasible: isShared || lastPage.Reused || LivePlanCheck.IsFeasible(all));
                break;
        }
    }

    private static async Task<(List<StationView> Stations, ListStationsResponse LastPage)> ListAsync(
        IReadOnlyList<Uri> servers, ListStationsRequest request, CancellationToken cancellation)
    {
        using var connection = new OperatorConnection(servers);
        var stations = new List<StationView>();
        ListStationsResponse page;
        do
        {
            page =
                await connection.CallAsync((silo, options) => silo.ListStationsAsync(request, options), cancellation);
            stations.AddRange(page.Stations);
            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);

        // A change to the network between two pages can shift a station onto both.
        return ([.. stations.DistinctBy(station => station.Id)], page);
    }

    private static void PrintBands(ResultOutput output, List<StationView> stations) => output.Deliver(
        PlanTables.Bands(stations.Select(station => (station.Id, (int)station.Band))),
        () => new JsonObject { ["bands"] = ByStation(stations, station => station.Band) },
        Summaries.Columns(["station", "band"], stations.Select(station => new[] { station.Id, $"{station.Band}" })));

    private static void PrintVerdicts(ResultOutput output, List<StationView> stations)
    {
        var json = new JsonObject
        {
            ["free"] = ByStation(stations, station => station.Free.ToJsonArray()),
            ["busy"] = ByStation(stations, station => station.Busy.ToJsonArray()),
        };
        IEnumerable<string[]> rows = stations
            .Select(station => new[] { station.Id, Summaries.Ranges(station.Free), Summaries.Ranges(station.Busy) });
        FigureTable table =
            PlanTables.Sense(stations.Select(each => (each.Id, Numbers(each.Free), Numbers(each.Busy))));
        output.Deliver(table, () => json, Summaries.Columns(["station", "free", "busy"], rows));
    }

    private static void PrintChannels(ResultOutput output, List<StationView> stations, bool isShared, bool feasible)
    {
        double reward = stations.Sum(station => station.Reward);
        var json = new JsonObject
        {
            ["channels"] = ByStation(stations, station => station.Channels.ToJsonArray()),
            ["reward"] = double.IsFinite(reward) ? reward : null,
            ["feasible"] = feasible,
            ["confirmed"] = ByStation(stations, station => station.Confirmed.ToJsonArray()),
            ["leaving"] = ByStation(stations, station => station.Leaving.ToJsonArray()),
        };
        if (isShared)
        {
            json["station_loss"] =
                ByStation(stations, station => station.HasExpectedLoss ? station.ExpectedLoss : null);
        }

        IEnumerable<string[]> rows = stations.Select(string[] (station) =>
        [
            station.Id,
            Summaries.Ranges(station.Channels),
            !isShared ? $"{station.Demand}" : station.HasExpectedLoss ? $"{station.ExpectedLoss:0.0%}" : "-",
            RadioOf(station),
            station.Reason,
        ]);
        string held = Words.Count(stations.Sum(station => station.Channels.Count), "channel");
        string verdict = feasible ? "feasible" : "not feasible: conflicting stations are listed with one channel";
        string[] header = ["station", "channels", isShared ? "expected loss" : "demand", "radio", "last change"];
        FigureTable table = PlanTables.Channels(
            stations.Select(station =>
                (station.Id, Numbers(station.Channels).Select(channel => (channel, (double?)null)))));
        string total = isShared ? $"{held} held, in a shared band." : $"{held} held, reward {reward:0.#}, {verdict}.";
        output.Deliver(table, () => json, [.. Summaries.Columns(header, rows), total]);
    }

    private static string RadioOf(StationView station) => station switch
    {
        { Leaving.Count: > 0 } => $"may still be on {Summaries.Ranges(station.Leaving)}",
        { Channels.Count: 0 } => "-",
        _ => station.Confirmed.Count == station.Channels.Count ? "confirmed" : "not confirmed",
    };

    private static IEnumerable<int> Numbers(IEnumerable<uint> channels) => channels.Select(channel => (int)channel);

    private static JsonObject ByStation(List<StationView> stations, Func<StationView, JsonNode?> valueOf) =>
        stations.ToJsonObject(station => station.Id, valueOf);
}
