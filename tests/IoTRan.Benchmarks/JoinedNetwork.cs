using System.Text.Json.Nodes;
using IoTRan.Emulator.Scoring;
using IoTRan.Studies;
using IoTRan.Studies.Joined;
using IoTRan.Tests.Support;
using MathNet.Numerics.Interpolation;

namespace IoTRan.Benchmarks;

/// <summary>All four loops together, in the city with 200 devices for each station.</summary>
internal static class JoinedNetwork
{
    private static readonly StudyRun Full = new(StudySize.Full, Seed: 1, CancellationToken.None);

    /// <summary>500 stations over five seeds, in virtual time.</summary>
    public static IEnumerable<Figure> Quality()
    {
        Point[] points = StudyRunner.Run(new CapacityStudy(), Full);
        double CapacityOf(string way) =>
            points.Single(point => (point.Place.Chart, point.Place.Category) == (LoadSweep.CapacityChart, way)).Mean;
        Point[] Line(string chart, string way) =>
            [.. points.Where(point => (point.Place.Chart.Name, point.Place.Series) == (chart, way))];
        double At(double load, string chart, string way) => LinearSpline.Interpolate(
            Line(chart, way).Select(point => point.Place.X!.Value), Line(chart, way).Select(
                point => point.Mean)).Interpolate(load);

        string[] baselines = ["local", "uncontrolled"];
        string better = baselines.MaxBy(CapacityOf)!;
        double load = CapacityOf(better);
        yield return new Figure("tuned: capacity", CapacityOf("tuned"), "", AtLeast: 2 * load).Against(better, load);
        double lost = At(load, "lost", better);
        yield return new Figure("packets lost at that one's", At(load, "lost", "tuned"), "%", AtMost: lost / 3)
            .Against(better, lost);
        double leastDb = baselines.Min(way => At(load, "incumbents", way));
        yield return new("interference at an incumbent there", At(load, "incumbents", "tuned"), "dB", AtMost: leastDb);
        yield return new("busy blocks missed", At(load, "missed", "tuned"), "%", AtMost: 2);
        yield return new("free blocks found", At(load, "found", "tuned"), "%", AtLeast: 97);
        yield return new(
            "the worst station at tuned's capacity", At(CapacityOf("tuned"), "worst", "tuned"), "%", AtLeast: 90);
        foreach (string chart in PacketKinds.All.Select(kind => $"lost-{kind.Name()}"))
        {
            double excess = Line(chart, "tuned")
                .Max(point => point.Mean - baselines.Min(way => At(point.Place.X!.Value, chart, way)));
            yield return new($"{chart}: most above a baseline, at any load", excess, "points", AtMost: 0);
        }
    }

    public static IEnumerable<Figure> Recovery()
    {
        Point[] times = [.. StudyRunner.Run(new RecoveryStudy(), Full).Where(point => point.Place.Chart.Name == "time")];
        double Slowest(string contender, string after) =>
            times.Single(point => (point.Place.Series, point.Place.Category) == (contender, after)).Most;
        foreach (string after in new[] { "incumbents", "storm" })
        {
            yield return new($"tuned: delivery is back after the {after} in", Slowest("tuned", after), "s", AtMost: 10)
            {
                Baseline = ("uncontrolled", Slowest("uncontrolled", after)),
            };
        }
    }

    /// <summary>500 stations and 100,000 devices, as two real processes.</summary>
    public static async IAsyncEnumerable<Figure> LiveAsync()
    {
        using var load = new EmulatedLoad();
        await load.StartAsync(warmUpSeconds: 10, "--devices", "100000");

        foreach ((string window, int seconds) in new[] { ("first minute", 50), ("second minute", 60) })
        {
            TimeSpan emulatorBefore = load.Emulator.Usage().ProcessorTime;
            LoadRates rates = await load.WatchAsync(seconds);
            double emulatorCores = (load.Emulator.Usage().ProcessorTime - emulatorBefore).TotalSeconds / seconds;
            yield return new($"tuned, {window}: rounds", rates.Rounds, "per s", AtLeast: 9.9);
            yield return new("  reports dropped", rates.Dropped, "per s", AtMost: 0);
            yield return new("  the silo's processor time", rates.Cores, "cores", AtMost: 0.4);
            yield return new("  the emulator's", emulatorCores, "cores", AtMost: 0.3);
        }

        double peakBytes = load.Silo.Usage().PeakMemoryBytes + load.Emulator.Usage().PeakMemoryBytes;
        JsonNode board = await load.FinishAsync();
        yield return new("peak memory of both", peakBytes / 1e6, "MB", AtMost: 1000);
        yield return new("packets lost", 100 * (double)board["lost"]!, "%");
        yield return new("time to vacate, p99", (double?)board["vacate_ms"]!["p99"] ?? double.NaN, "ms", AtMost: 100);
        yield return new("conflicts", (double)board["conflicts"]!, "", AtMost: 0);
    }

    /// <summary>The demo as it comes, with its four contenders in one process.</summary>
    public static async IAsyncEnumerable<Figure> DemoAsync()
    {
        using var ports = new SiloProcess();
        using var demo = new RunningProgram(
            "dotnet", RunningProgram.Ours("iotran-silo", ["demo", .. ports.Options, "--json"]));
        await Task.Delay(TimeSpan.FromSeconds(50));
        (TimeSpan before, TimeSpan window) = (demo.Usage().ProcessorTime, TimeSpan.FromSeconds(40));
        await Task.Delay(window);
        (TimeSpan after, _, long peakBytes) = demo.Usage();
        demo.Terminate();
        await demo.ExitCodeAsync();
        yield return new("processor time, once warm", (after - before) / window, "cores", AtMost: 1.2);
        yield return new("peak memory", peakBytes / 1e6, "MB", AtMost: 1500);
        JsonNode boards = JsonNode.Parse(demo.Output)!;
        double Lost(string contender) => 100 * (double)boards[contender]!["lost"]!;
        yield return new("rounds played", (double)boards["tuned"]!["rounds_per_second"]!, "per s", AtLeast: 9.9);
        foreach (string contender in new[] { "tuned", "paper" })
        {
            yield return new($"{contender}: packets lost", Lost(contender), "%")
            {
                Baseline = ("local", Lost("local")),
            };
        }
    }
}
