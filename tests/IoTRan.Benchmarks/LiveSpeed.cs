using System.Diagnostics;
using System.Text.Json.Nodes;

namespace IoTRan.Benchmarks;

/// <summary>The city scenario over real gRPC, with the emulator on the same machine.</summary>
internal static class LiveSpeed
{
    private const double Megabyte = 1e6;

    // A timer that aims at a rate can fall a hair short of it, but never exceed it.
    private const double RateTolerance = 0.99;

    public static async IAsyncEnumerable<Figure> CityAsync()
    {
        Figure[] tuned = await RunCityAsync("tuned", roundsPerSecond: 10);
        foreach (Figure figure in Figure.Compare(tuned, "paper", await RunCityAsync("paper", roundsPerSecond: 5)))
        {
            yield return figure;
        }

        using var stopped = new EmulatedLoad();
        await stopped.StartAsync(10);
        long start = Stopwatch.GetTimestamp();
        stopped.Silo.Terminate();
        bool isClean = await stopped.Silo.ExitCodeAsync() == 0;
        double seconds = isClean ? Stopwatch.GetElapsedTime(start).TotalSeconds : double.NaN;
        yield return new("SIGTERM to a clean exit, 500 stations", seconds, "s", AtMost: 5);
    }

    public static async IAsyncEnumerable<Figure> MessagesAsync()
    {
        List<double> perSecond = [];
        foreach ((string profile, string roundMs) in new[] { ("tuned", "100"), ("paper", "200") })
        {
            using var load = new EmulatedLoad();
            await load.StartAsync(30, "--profile", profile, "--round-ms", roundMs, "--toggle-rounds", "0");
            perSecond.Add((await load.WatchAsync(20)).Messages);
        }

        yield return new Figure("tuned, on a steady world: messages", Math.Round(perSecond[0]), "per s")
            .Against("paper, half as fast", Math.Round(perSecond[1]));
        yield return new("tuned over paper", perSecond[0] / perSecond[1], "", AtMost: 0.1);
    }

    public static async IAsyncEnumerable<Figure> ScaleAsync()
    {
        const int Stations = 5000;
        using var load = new EmulatedLoad();
        await load.StartAsync(40, "--stations", $"{Stations}", "--round-ms", "333", "--toggle-rounds", "300");
        LoadRates rates = await load.WatchAsync(40);
        double siloMb = load.Silo.Usage().PeakMemoryBytes / Megabyte;
        double emulatorMb = load.Emulator.Usage().PeakMemoryBytes / Megabyte;
        JsonNode board = await load.FinishAsync();
        JsonNode vacate = board["vacate_ms"]!;
        yield return new($"tuned, {Stations} stations: creating them", load.Creation.TotalSeconds, "s", AtMost: 5);
        yield return new("rounds done in the silo", rates.Rounds, "per s", AtLeast: 3 * RateTolerance);
        yield return new($"time to vacate, p99 of {vacate["count"]}", (double?)vacate["p99"] ?? double.NaN, "ms", AtMost: 100);
        yield return new("conflicts", (double)board["conflicts"]!, "", AtMost: 0);
        yield return new("peak memory of the silo", Math.Round(siloMb), "MB", AtMost: 1000);
        yield return new("peak memory of the emulator", Math.Round(emulatorMb), "MB");
        yield return new("the silo's processor time", rates.Cores, "cores");
    }

    public static async IAsyncEnumerable<Figure> OverloadAsync()
    {
        using var load = new EmulatedLoad();
        await load.StartAsync(30, "--profile", "paper", "--round-ms", "10");
        double beforeMb = load.Silo.Usage().PeakMemoryBytes / Megabyte;
        LoadRates rates = await load.WatchAsync(60);
        double afterMb = load.Silo.Usage().PeakMemoryBytes / Megabyte;
        JsonNode board = await load.FinishAsync();
        yield return new(
            "paper, 500 stations asked for 100 rounds per second: sent", (double)board["rounds_per_second"]!, "per s");
        yield return new("reports dropped and counted", Math.Round(rates.Dropped), "per s", AtLeast: 1);
        yield return new("conflicts", (double)board["conflicts"]!, "", AtMost: 0);
        yield return new("the silo's peak memory after 30 s", Math.Round(beforeMb), "MB");
        yield return new("its growth in the next 60 s", 100 * ((afterMb / beforeMb) - 1), "%", AtMost: 15);
    }

    // Incumbents change ten times as often as by default, or a minute would see too few channels vacated for a p99.
    private static async Task<Figure[]> RunCityAsync(string profile, int roundsPerSecond)
    {
        using var load = new EmulatedLoad();
        await load.StartAsync(20, "--profile", profile, "--round-ms", $"{1000 / roundsPerSecond}", "--toggle-rounds", "300");
        LoadRates rates = await load.WatchAsync(50);
        JsonNode board = await load.FinishAsync();
        JsonNode vacate = board["vacate_ms"]!;
        double least = RateTolerance * roundsPerSecond;
        return
        [
            new($"{profile}, 500 stations: rounds sent", (double)board["rounds_per_second"]!, "per s", AtLeast: least),
            new($"{profile}: rounds done in the silo", rates.Rounds, "per s", AtLeast: least),
            new($"{profile}: reports dropped", rates.Dropped, "per s", AtMost: 0),
            new($"{profile}: the silo's processor time", rates.Cores, "cores"),
            new($"{profile}: conflicts", (double)board["conflicts"]!, "", AtMost: 0),
            new($"{profile}: time to vacate, p50", (double?)vacate["p50"] ?? double.NaN, "ms"),
            new(
                $"{profile}: time to vacate, p99 of {vacate["count"]}", (double?)vacate["p99"] ?? double.NaN, "ms",
                AtMost: profile == "tuned" ? 100 : null),
        ];
    }
}
