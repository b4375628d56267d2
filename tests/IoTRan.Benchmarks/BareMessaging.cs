using System.Diagnostics;
using System.Text.Json.Nodes;
using IoTRan.Grains.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.TestingHost;

namespace IoTRan.Benchmarks;

/// <summary>A grain that does nothing but take a report, and perhaps tell its neighbours.</summary>
public interface IBareStation : IGrainWithStringKey
{
    Task Meet(string[] neighbours);

    [AlwaysInterleave]
    Task Report([Immutable] float[] levels, bool tellsNeighbours);

    [AlwaysInterleave]
    Task Receive([Immutable] float[] levels);
}

public sealed class BareStation : Grain, IBareStation
{
    private IBareStation[] _neighbours = [];

    public Task Meet(string[] neighbours)
    {
        _neighbours = Array.ConvertAll(neighbours, id => GrainFactory.GetGrain<IBareStation>(id));
        return Task.CompletedTask;
    }

    public Task Report(float[] levels, bool tellsNeighbours) =>
        tellsNeighbours ? Task.WhenAll(_neighbours.Select(neighbour => neighbour.Receive(levels))) : Task.CompletedTask;

    public Task Receive(float[] levels) => Task.CompletedTask;
}

/// <summary>The silo's whole cost, beside what Orleans takes only to carry the same rounds over the same graph.</summary>
internal static class BareMessaging
{
    private const int RoundMs = 100;
    private const int ChannelsPerBand = 111;

    public static async IAsyncEnumerable<Figure> CompareAsync()
    {
        foreach (string profile in new[] { "tuned", "paper" })
        {
            (double ours, Dictionary<string, string[]> graph) = await MeasureOursAsync(profile);

            // Diffusion tells every neighbour in every round, and levels need no message.
            double bare = await MeasureBareAsync(graph, tellsNeighbours: profile == "paper");
            yield return new Figure($"{profile}, {graph.Count} stations: a station's round", ours, "µs")
                .Against("bare Orleans", bare);
        }
    }

    private static async Task<(double Us, Dictionary<string, string[]> Graph)> MeasureOursAsync(string profile)
    {
        using var load = new EmulatedLoad();
        await load.StartAsync(30, "--profile", profile, "--round-ms", $"{RoundMs}");
        LoadRates rates = await load.WatchAsync(20);
        JsonNode listed = await load.GetAsync("stations");
        Dictionary<string, string[]> graph = listed["stations"]!.AsArray().ToDictionary(
            station => (string)station!["id"]!,
            station => (station!["neighbours"]?.AsArray() ?? []).Select(id => (string)id!).ToArray());
        return (Math.Round(1e6 * rates.Cores / rates.Rounds / graph.Count, 1), graph);
    }

    private static async Task<double> MeasureBareAsync(Dictionary<string, string[]> graph, bool tellsNeighbours)
    {
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 1);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());

        // Orleans finds our grains in this process too, and will not start unless it can serialize their calls.
        builder.ConfigureHost(host => host.Services.AddControllerSerializer());
        await using InProcessTestCluster cluster = builder.Build();
        await cluster.DeployAsync();
        var grains = (IGrainFactory)cluster.GetSiloServiceProvider().GetService(typeof(IGrainFactory))!;
        IBareStation[] stations = [.. graph.Keys.Select(id => grains.GetGrain<IBareStation>(id))];
        await Task.WhenAll(stations.Zip(graph.Values, (station, neighbours) => station.Meet(neighbours)));

        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(RoundMs));
        async Task<double> PlayAsync(int rounds)
        {
            TimeSpan before = Process.GetCurrentProcess().TotalProcessorTime;
            for (int round = 0; round < rounds && await timer.WaitForNextTickAsync(); round++)
            {
                await Task.WhenAll(stations.Select(each => each.Report(new float[ChannelsPerBand], tellsNeighbours)));
            }

            return (Process.GetCurrentProcess().TotalProcessorTime - before).TotalMicroseconds / rounds / stations.Length;
        }

        await PlayAsync(rounds: 150);
        return Math.Round(await PlayAsync(rounds: 100), 1);
    }
}
