using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Finding;

namespace IoTRan.Cli;

/// <summary>iotran find: one search for a station, a device, an aggregator or a channel.</summary>
internal static class FindCommand
{
    private static readonly Argument<string> Text =
        new("TEXT") { Description = "Part of an id, in any case, or a channel's number." };

    public static Command Create() =>
        NetworkCommands.Create("find", "Find a station, a device, an aggregator or a channel.", [Text], RunAsync);

    private static async Task RunAsync(ParseResult parsed, string network, CancellationToken cancellation)
    {
        using var connection = new OperatorConnection(parsed.Servers());
        var search = new ListMatchesRequest { Network = network, Text = parsed.GetRequiredValue(Text) };
        var found = await connection.CallAsync((silo, options) => silo.ListMatchesAsync(search, options), cancellation);

        var wanted = new ListDevicesRequest(new NetworkSearch(search.Text).DevicesWanted) { Network = network };
        var known = await connection.CallAsync((silo, options) => silo.ListDevicesAsync(wanted, options), cancellation);
        HashSet<string> matched = [.. found.Matches.Where(IsDevice).Select(match => match.Id)];
        DeviceView[] devices = [.. known.Devices.Where(device => matched.Contains(device.Id))];

        JsonObject json = found.ToJson();
        json["devices"] = new JsonArray([.. devices.Select(device => device.ToJson())]);
        parsed.Print(json, Describe(search, found, devices.ToLookup(device => device.Id, ShowDevices.InWords)));
    }

    private static bool IsDevice(Match match) => match.Kind == "device";

    private static IEnumerable<string> Describe(
        ListMatchesRequest search, ListMatchesResponse found, ILookup<string, string> detailsByDevice)
    {
        if (found.Matches.Count == 0)
        {
            return [$"Nothing in {search.Network} matches {UserText.Quote(search.Text)}."];
        }

        IEnumerable<string[]> rows = found.Matches.Select(string[] (match) =>
            [match.Kind, match.Id, IsDevice(match) ? string.Join(" Also ", detailsByDevice[match.Id]) : ""]);
        IEnumerable<string> lines = Summaries.Columns(["kind", "id", "detail"], rows);
        return found.More ? lines.Append("There are more. Give more of the id.") : lines;
    }
}
