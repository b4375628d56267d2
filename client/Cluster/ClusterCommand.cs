using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Radio;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace IoTRan.Cli;

/// <summary>iotran cluster: silos and their grains, asked of Orleans itself rather than of the API.</summary>
internal static class ClusterCommand
{
    private const string ClusterId = "iotran";

    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(10);

    private static readonly Option<string> Gateway = new("--gateway")
    {
        Description = "A silo's Orleans gateway.",
        HelpName = "HOST:PORT",
        DefaultValueFactory = _ => "127.0.0.1:30000",
    };

    public static Command Create()
    {
        var command = new Command("cluster", "List the silos and their grains.") { Gateway, CommonOptions.Json };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string gateway = parsed.GetRequiredValue(Gateway);
        List<SiloView> silos;
        try
        {
            silos = await AskAsync(gateway, parsed.GivenToken(), cancellation).WaitAsync(AnswerLimit, cancellation);
        }
        catch (Exception failure) when (failure is OrleansException or TimeoutException or SocketException)
        {
            throw new ControllerException($"No silo answers at {gateway}. Start iotran-silo, or give --gateway HOST:PORT.");
        }

        IEnumerable<string[]> rows = silos.Select(silo => new[] { silo.Address, silo.Status, $"{silo.Grains}", silo.Mix });
        parsed.Print(
            new JsonObject { ["silos"] = new JsonArray([.. silos.Select(silo => silo.ToJson())]) },
            Summaries.Columns(["silo", "status", "grains", "by type"], rows));
    }

    private static async Task<List<SiloView>> AskAsync(string gateway, string? token, CancellationToken cancellation)
    {
        IPEndPoint endpoint = await ResolveAsync(gateway, cancellation);

        // A silo with no credentials has no TLS there, whatever token the user has set.
        ClusterKey?[] keys = token is null ? [null] : [new ClusterKey(token), null];
        foreach (ClusterKey? key in keys)
        {
            if (await TryAskAsync(endpoint, key, cancellation) is { } silos)
            {
                return silos;
            }
        }

        // Orleans does not say whether nobody was there, or somebody who would not let it in.
        using var probe = new TcpClient(endpoint.AddressFamily);
        await probe.ConnectAsync(endpoint, cancellation);
        throw new ControllerException(
            $"{gateway} does not let this caller in. Check that it is a silo's gateway port, "
            + $"and give an operator's token with --token or {Tokens.EnvironmentVariable}.");
    }

    private static async Task<List<SiloView>?> TryAskAsync(
        IPEndPoint endpoint, ClusterKey? key, CancellationToken cancellation)
    {
        using IHost host = new HostBuilder()
            .UseOrleansClient(client => (key is null ? client : client.UseTls(tls => ClusterKey.Require(tls, key)))
                .UseStaticClustering(endpoint)
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
                .Configure<ClusterOptions>(options => (options.ClusterId, options.ServiceId) = (ClusterId, ClusterId)))
            .Build();
        try
        {
            await host.StartAsync(cancellation);
        }
        catch (OrleansException)
        {
            return null;
        }

        try
        {
            var management = host.Services.GetRequiredService<IClusterClient>().GetGrain<IManagementGrain>(0);
            Dictionary<SiloAddress, SiloStatus> statuses = await management.GetHosts(onlyActive: false, cancellation);
            SimpleGrainStatistic[] statistics = await management.GetSimpleGrainStatistics(cancellation);
            return [.. statuses.OrderBy(silo => silo.Key).Select(silo => SiloView.Of(silo.Key, silo.Value, statistics))];
        }
        finally
        {
            await host.StopAsync(cancellation);
        }
    }

    private static async Task<IPEndPoint> ResolveAsync(string gateway, CancellationToken cancellation)
    {
        if (!Uri.TryCreate($"tcp://{gateway}", UriKind.Absolute, out Uri? address)
            || address is not { Port: > 0, PathAndQuery: "/" })
        {
            throw new BadInputException($"--gateway: {UserText.Quote(gateway)} is not HOST:PORT. Write it like 127.0.0.1:30000.");
        }

        if (IPAddress.TryParse(address.IdnHost, out IPAddress? literal))
        {
            return new IPEndPoint(literal, address.Port);
        }

        // Silos listen on IPv4 unless told otherwise.
        IPAddress[] found = await Dns.GetHostAddressesAsync(address.IdnHost, cancellation);
        return new IPEndPoint(found.OrderBy(ip => ip.AddressFamily != AddressFamily.InterNetwork).First(), address.Port);
    }
}
