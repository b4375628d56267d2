using System.Diagnostics;
using System.Text.Json.Nodes;
using IoTRan.Tests.Cluster;
using IoTRan.Tests.Support;

namespace IoTRan.Benchmarks;

/// <summary>Several silos and Redis as real processes, all on this machine.</summary>
internal static class ClusterBenchmarks
{
    private const uint PermitMs = 10_000;
    private const double PermitAndGraceS = 13;

    /// <summary>The long form of the fault drill, with the usual permits. IOTRAN_OUTAGE_S shortens that of Redis.</summary>
    public static IAsyncEnumerable<Figure> FaultsAsync() => DrillAsync(freezeS: 30, drill => drill.RunAsync());

    /// <summary>Each freeze comes as soon as the silo of the one before is back, and still compiling.</summary>
    public static IAsyncEnumerable<Figure> FreezesAsync() =>
        DrillAsync(freezeS: 15, drill => drill.RunAsync(Enumerable.Repeat(FaultDrill.Freeze, 3)));

    private static async IAsyncEnumerable<Figure> DrillAsync(
        int freezeS, Func<FaultDrill, IAsyncEnumerable<DrillResult>> run)
    {
        int seed = Number("IOTRAN_SEED", 1);
        await using var cluster = new LocalCluster();
        var settings = new DrillSettings(
            seed, Stations: 64, EmulatedStations: 172, PermitMs, PermitMs, TimeSpan.FromSeconds(freezeS))
        {
            StoreOutage = TimeSpan.FromSeconds(Number("IOTRAN_OUTAGE_S", 300)),
        };
        await using var drill = new FaultDrill(cluster, settings);
        await drill.StartAsync();
        yield return new("300 stations: on the busiest silo, after the third has joined", drill.Spread.Max(), "");
        await foreach ((string fault, RadioFindings kept, RadioFindings lapsing, double recoveryS,
            double? quietAfterS) in run(drill))
        {
            (bool isRolling, bool isKill) = (fault == FaultDrill.RollingRestart, fault == FaultDrill.KillCoordinator);
            double? Limit(bool applies, double most) => applies ? most : null;
            yield return new(
                $"{fault}: quiet channels lost", kept.Lost + lapsing.Lost, "", AtMost: Limit(fault != FaultDrill.KillAll, 0));
            yield return new("least time to spare at a renewal", Math.Min(kept.LeastSpareS, lapsing.LeastSpareS), "s");
            yield return new(
                "slowest to vacate", Math.Max(kept.SlowestVacateS, lapsing.SlowestVacateS), "s",
                AtMost: Limit(isRolling || isKill || fault == FaultDrill.StopRedis, 5));
            yield return new(
                "slowest new grant", Math.Max(kept.SlowestGrantS, lapsing.SlowestGrantS), "s",
                AtMost: isKill ? 5 + PermitAndGraceS : Limit(isRolling, 5));
            if (quietAfterS is { } quietS)
            {
                yield return new("all radios quiet after", quietS, "s", AtMost: PermitAndGraceS);
                yield return new("all served again, from its end", recoveryS, "s");
            }
        }

        yield return new(
            "channels shared, in all", drill.Violations + (double)(await drill.FinishAsync())["conflicts"]!, "", AtMost: 0);
    }

    public static async IAsyncEnumerable<Figure> ThroughputAsync()
    {
        for (int silos = 1; silos <= 3; silos++)
        {
            foreach (Figure figure in await LoadAsync(silos))
            {
                yield return figure;
            }
        }
    }

    /// <summary>Fresh silos, and load from the moment that they are ready.</summary>
    public static async IAsyncEnumerable<Figure> ColdStartAsync()
    {
        await using var cluster = new LocalCluster();
        await cluster.UpAsync();

        // Few channels in use turn busy, however often incumbents change. So every report is timed too.
        using RunningProgram emulator = cluster.Start("emulate", "--toggle-rounds", "30", "--seconds", "45", "--json");
        await emulator.ExitCodeAsync();
        JsonNode vacate = JsonNode.Parse(emulator.Output)!["vacate_ms"]!;
        double[] bySecond = [.. (await cluster.TryGetAsync("/v1/networks/emulated/history"))!["samples"]!.AsArray()
            .Select(sample => (double?)sample!["latency_p99_ms"]).OfType<double>()];
        yield return new($"3 silos, 300 stations: time to vacate, p99 of {vacate["count"]}", (double)vacate["p99"]!, "ms", AtMost: 100);
        yield return new("any report to its decision, p99 in the worst second", bySecond.Max(), "ms", AtMost: 100);
        yield return new("seconds in which that was above 100 ms", bySecond.Count(ms => ms > 100), "");
    }

    /// <summary>Thirty minutes with all four loops. Memory is the resident size of all silos together.</summary>
    public static async IAsyncEnumerable<Figure> SoakAsync()
    {
        // Nothing here restarts a silo, so a stall of the machine must not evict one.
        await using var cluster = new LocalCluster(siloOptions: "--probe-ms 15000");
        await cluster.UpAsync();
        using RunningProgram emulator = cluster.Start(
            "emulate", "--round-ms", "500", "--devices", "6000", "--periodic", "300", "--stay-rounds", "600", "--aggregators",
            "10", "--json");
        Process[] processes = await ProcessesAsync(cluster);
        List<double> megabytes = [];
        for (int minutes = 5; minutes <= 30; minutes += 5)
        {
            await Task.Delay(TimeSpan.FromMinutes(5));
            megabytes.Add(Math.Round(processes.Sum(each => Fresh(each).WorkingSet64) / 1e6));
            yield return new($"300 stations on 3 silos, after {minutes} minutes", megabytes[^1], "MB");
        }

        emulator.Terminate();
        await emulator.ExitCodeAsync();
        yield return new("growth over the last 20 minutes", 100 * ((megabytes[^1] / megabytes[1]) - 1), "%", AtMost: 10);
        yield return new("conflicts", (double)JsonNode.Parse(emulator.Output)!["conflicts"]!, "", AtMost: 0);
    }

    private static async Task<Figure[]> LoadAsync(int silos)
    {
        const int Stations = 500;
        await using var cluster = new LocalCluster(silos);
        await cluster.UpAsync();
        using RunningProgram emulator = cluster.Start("emulate", "--stations", $"{Stations}", "--seconds", "55", "--json");
        await Task.Delay(TimeSpan.FromSeconds(30));
        Process[] processes = await ProcessesAsync(cluster);
        async Task<(double Rounds, double Dropped, double CpuS)> CountsAsync() =>
            await cluster.TryGetAsync("/v1/networks/emulated/status") is { } status
            ? ((double)status["rounds"]!, (double)status["dropped_reports"]!,
                processes.Sum(each => Fresh(each).TotalProcessorTime.TotalSeconds))
            : (double.NaN, double.NaN, double.NaN);

        (var before, long start) = (await CountsAsync(), Stopwatch.GetTimestamp());
        await Task.Delay(TimeSpan.FromSeconds(20));
        (var after, double seconds) = (await CountsAsync(), Stopwatch.GetElapsedTime(start).TotalSeconds);
        double crossing = await CrossingShareAsync(cluster, silos);
        await emulator.ExitCodeAsync();
        JsonNode board = JsonNode.Parse(emulator.Output)!;
        double usPerRound = 1e6 * (after.CpuS - before.CpuS) / (after.Rounds - before.Rounds);
        string name = silos == 1 ? "one silo" : $"{silos} silos";
        return
        [
            new($"{name}, {Stations} stations: rounds done", (after.Rounds - before.Rounds) / seconds, "per s"),
            new($"{name}: reports dropped", after.Dropped - before.Dropped, ""),
            new($"{name}: processor time", (after.CpuS - before.CpuS) / seconds, "cores"),
            new($"{name}: the same for a station's round", Math.Round(usPerRound / Stations), "µs"),
            new($"{name}: links that cross silos", 100 * crossing, "%"),
            new($"{name}: time to vacate, p99", (double?)board["vacate_ms"]!["p99"] ?? double.NaN, "ms"),
            new($"{name}: conflicts", (double)board["conflicts"]!, "", AtMost: 0),
        ];
    }

    private static int Number(string variable, int usual) =>
        Environment.GetEnvironmentVariable(variable) is { } given ? int.Parse(given, provider: null) : usual;

    private static Process Fresh(Process process)
    {
        process.Refresh();
        return process;
    }

    private static async Task<Process[]> ProcessesAsync(LocalCluster cluster) =>
        [.. (await Task.WhenAll(cluster.Silos.Select(cluster.PidOfAsync))).Select(pid => Process.GetProcessById(pid!.Value))];

    // From the neighbours that the API lists, by the silos' own rule for tiles.
    private static async Task<double> CrossingShareAsync(LocalCluster cluster, int silos)
    {
        JsonArray stations = (await cluster.TryGetAsync("/v1/networks/emulated/stations"))!["stations"]!.AsArray();
        OrderedDictionary<string, string[]> neighbours = new(stations.Select(station => KeyValuePair.Create(
            (string)station!["id"]!, (station["neighbours"]?.AsArray() ?? []).Select(id => (string)id!).ToArray())));
        int[] tiles = Grains.Placement.Tiles.Of([.. neighbours.Keys], id => neighbours[id]);
        int SiloOf(string id) =>
            Grains.Placement.Tiles.SiloIndex("emulated", tiles[neighbours.IndexOf(id)], tiles.Max() + 1, silos);
        return neighbours.SelectMany(station => station.Value, (station, other) => SiloOf(station.Key) == SiloOf(other) ? 0 : 1)
            .Average();
    }
}
