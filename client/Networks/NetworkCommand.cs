using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Results;
using IoTRan.Formats;

namespace IoTRan.Cli;

/// <summary>iotran network apply | list | export | delete.</summary>
internal static class NetworkCommand
{
    private const int MostDeletedNamed = 10;

    private static readonly Argument<string> Name = new("NAME") { Description = "The network's name." };

    public static Command Create() => new("network", "Create, change, list and delete networks.")
    {
        CommonOptions.Server,
        CommonOptions.Json,
        ApplyCommand.Create(),
        WithAction(new("list", "List the networks."), ListAsync),
        WithAction(new("export", "Print a network's file, with the defaults filled in.") { Name, TextFile.JsonOut }, ExportAsync),
        WithAction(new("delete", "Withdraw a network's channels and remove it.") { Name }, DeleteAsync),
        NewNetworkCommand.Create(),
    };

    private static Command WithAction(Command command, Func<ParseResult, CancellationToken, Task> action)
    {
        command.SetAction(action);
        return command;
    }

    private static async Task ListAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var list = await parsed.CallAsync((silo, options) => silo.ListNetworksAsync(new(), options), cancellation);
        IEnumerable<string[]> rows = list.Networks
            .Select(network => new[] { network.Name, network.Profile, $"{network.Stations}", $"{network.Channels}" });
        IEnumerable<string> summary = list.Networks.Count == 0
            ? ["No networks. Create one with: iotran network apply FILE"]
            : Summaries.Columns(["network", "profile", "stations", "channels"], rows);
        string[] deleted = list.Deleted.Count == 0
            ? []
            : [$"Deleted: {UserText.Named(list.Deleted, MostDeletedNamed)}. See: iotran audit NAME"];
        parsed.Print(list.ToJson(), [.. summary, .. deleted]);
    }

    private static async Task ExportAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Action<string> write = parsed.JsonWriter(cancellation);
        var request = new GetNetworkRequest { Network = parsed.GetRequiredValue(Name) };
        var found = await parsed.CallAsync((silo, options) => silo.GetNetworkAsync(request, options), cancellation);
        write(NetworkFileWriter.Write(found.Network));
    }

    private static async Task DeleteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var request = new DeleteNetworkRequest { Network = parsed.GetRequiredValue(Name) };
        await parsed.CallAsync((silo, options) => silo.DeleteNetworkAsync(request, options), cancellation);
        parsed.Print(new JsonObject { ["network"] = request.Network, ["deleted"] = true }, [$"Deleted {request.Network}."]);
    }
}
