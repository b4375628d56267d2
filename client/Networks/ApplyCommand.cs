using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran network apply, and its preview.</summary>
internal static class ApplyCommand
{
    private const int MostDangerousNamed = 10;

    private static readonly Argument<string> File =
        new("FILE") { Description = "A network file, or - for standard input." };

    private static readonly Option<bool> DryRun =
        new("--dry-run") { Description = "Show what would change, and change nothing." };

    private static readonly Option<string> IfVersion = new("--if-version")
    {
        Description = "Apply only if the network is still at the version that --dry-run printed.",
        HelpName = "V",
    };

    public static Command Create()
    {
        var command = new Command("apply", "Create a network, or update it while it runs.")
        {
            File, DryRun, IfVersion, ReadingOptions.Encoding,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Network network = parsed.Read(parsed.GetRequiredValue(File), NetworkFileReader.Read, cancellation);
        var request = parsed.ToMessage<ApplyNetworkRequest>(DryRun, IfVersion);
        request.Network = network;
        ApplyNetworkResponse outcome = await CallAsync(parsed.Servers(), request, cancellation);
        parsed.Warn(outcome.Warnings);
        JsonObject json = outcome.ToJson();
        json.Insert(0, "network", network.Name);
        json.Insert(1, "stations", network.Stations.Count);
        json.Insert(2, "dry_run", request.DryRun);
        parsed.Print(json, request.DryRun ? Preview(parsed, network.Name, outcome) : Describe(network, outcome));
    }

    // A preview lists every change, however many answers that takes.
    private static async Task<ApplyNetworkResponse> CallAsync(
        IReadOnlyList<Uri> servers, ApplyNetworkRequest request, CancellationToken cancellation)
    {
        using var connection = new OperatorConnection(servers);
        return await ApplyPages.ReadAllAsync(
            request,
            page => connection.CallAsync((silo, options) => silo.ApplyNetworkAsync(page, options), cancellation));
    }

    private static IEnumerable<string> Preview(ParseResult parsed, string network, ApplyNetworkResponse compared)
    {
        if (compared.Changes.Count == 0)
        {
            return [$"{network} would stay as it is, at version {compared.Version}."];
        }

        // The end of a long list is what stays on the screen.
        string dangerous = compared.Dangerous > 0 ? $", {compared.Dangerous} of them dangerous (!)" : "";
        return
        [
            $"{network} would change, and has not:",
            .. Marked(compared),
            $"{Words.Count(compared.Changes.Count, "change")}{dangerous}, against version {compared.Version}. "
                + "To apply just this:",
            $"  {ReadyCommand(parsed, compared.Version)}",
        ];
    }

    private static IEnumerable<string> Marked(ApplyNetworkResponse outcome) =>
        outcome.Changes.Select((change, place) => $"{(place < outcome.Dangerous ? '!' : ' ')} {change}");

    // With the options that say where and how, but never the token.
    private static string ReadyCommand(ParseResult parsed, string version)
    {
        Option[] kept = [ReadingOptions.Encoding, CommonOptions.Server, CommonOptions.Authority, CommonOptions.Trust];
        IEnumerable<string> options = kept
            .Select(parsed.GetResult)
            .Where(given => given is { Implicit: false })
            .SelectMany(given => given!.Tokens.Select(token => token.Value).Prepend(given.Option.Name));
        string file = parsed.GetRequiredValue(File);
        return ShellCommand.Of(["network", "apply", file, IfVersion.Name, version, .. options]);
    }

    private static IEnumerable<string> Describe(Network network, ApplyNetworkResponse applied)
    {
        string stations = Words.Count(network.Stations.Count, "station");
        string size = $"{stations}, {Words.Count(network.Spectrum.ToBandPlan().Count, "channel")}";
        string counts = $"{applied.Added} added, {applied.Moved} moved, {applied.Removed} removed";
        yield return applied.Created
            ? $"Created {network.Name}: {size}."
            : $"Updated {network.Name}: {size}; {counts}.";
        foreach (string line in Marked(applied).Take((int)Math.Min(applied.Dangerous, MostDangerousNamed)))
        {
            yield return line;
        }

        if (applied.Dangerous > MostDangerousNamed)
        {
            yield return $"! and {applied.Dangerous - MostDangerousNamed} more. See: iotran audit {network.Name}";
        }

        if (!applied.InForce)
        {
            yield return "Stored, but not yet in force: it takes effect by itself once radios have given up their "
                + "channels.";
        }
    }
}
