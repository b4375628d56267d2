using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Slots.Model;
using IoTRan.Slots.Online;
using IoTRan.Studies.Slots;
using IoTRan.Tests.Support;

namespace IoTRan.Benchmarks;

/// <summary>The online loop for time slots: 675 devices that each walk 0.1 m between two updates.</summary>
internal static class SlotsOnline
{
    private const int Updates = 300;

    // Our C++ prototype of the repair, on one such network.
    private const string Prototype = "reference prototype";

    /// <summary>The repair alone, scored as it is made and again just before the next.</summary>
    public static IEnumerable<Figure> Repair()
    {
        List<(double Seconds, double Moved, double Fresh, double SlotsOver)> updates = [];
        foreach (int seed in Enumerable.Range(1, 5))
        {
            RepairResult? last = null;
            foreach (Deployment now in RandomWalk.Of(side: 15, seed, stepM: 0.1).Take(Updates + 1))
            {
                GainTable gains = now.Measure(SlotParameters.Default);
                long start = Stopwatch.GetTimestamp();
                var problem = new SlotProblem(gains, SlotParameters.Default);
                RepairResult next = OnlineRepair.Run(problem, last?.InForce ?? ScheduleInForce.None);
                double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
                if (last is not null)
                {
                    updates.Add((
                        seconds,
                        next.Schedule.Slots.Zip(last.Schedule.Slots).Average(pair => pair.First == pair.Second ? 0 : 1),
                        ErrorScorer.Score(problem, next.Schedule, now).MeanError,
                        next.Schedule.SlotCount - next.Clique.Length));
                }

                last = next;
            }
        }

        double[] warmMs = [.. updates.Skip(Updates).Select(update => 1000 * update.Seconds).Order()];
        yield return new Figure("mean error after an update", 1e6 * updates.Average(each => each.Fresh), "in 1e6", AtMost: 1000)
            .Against(Prototype, 80);
        yield return new Figure("devices moved per update", 100 * updates.Average(update => update.Moved), "%", AtMost: 5)
            .Against(Prototype, 3.5);
        yield return new("slots above the bound", updates.Average(update => update.SlotsOver), "");
        yield return new("a repair with its graph, warm, mean", warmMs.Average(), "ms", AtMost: 10);
        yield return new("p99", warmMs[warmMs.Length * 99 / 100], "ms");
    }

    public static async IAsyncEnumerable<Figure> LiveAsync()
    {
        Figure[] walking = await WalkAsync("tuned", speedMps: "1");
        Figure[] still = await WalkAsync("tuned", speedMps: "0");
        foreach (Figure figure in still.Concat(Figure.Compare(walking, "paper", await WalkAsync("paper", speedMps: "1"))))
        {
            yield return figure;
        }

        foreach (string profile in new[] { "tuned", "paper" })
        {
            double[] answersMs = await DuringALongSolveAsync(profile);
            yield return new(
                $"{profile}, solving 10,092 devices: slowest answer of {answersMs.Length}", answersMs[^1], "ms", AtMost: 50);
        }
    }

    private static async Task<Figure[]> WalkAsync(string profile, string speedMps)
    {
        using var silo = new SiloProcess();
        await silo.StartAsync();
        Task<JsonNode> emulating = silo.JsonAsync(
            "emulate", "--scenario", "factory", "--periodic", "675", "--profile", profile, "--speed-mps", speedMps,
            "--seconds", "40");
        await Task.Delay(TimeSpan.FromSeconds(15));
        double[] answersMs = await AnswerTimesAsync(silo, "emulated", Task.Delay(TimeSpan.FromSeconds(20)));
        JsonNode score = (await emulating)["periodic"]!;
        double? mostError = profile == "tuned" ? 1000 : null;
        double? mostMoved = profile != "tuned" ? null : speedMps == "0" ? 0 : 5;
        return
        [
            new($"{profile} at {speedMps} m/s: mean error", 1e6 * (double)score["mean_error"]!, "in 1e6", AtMost: mostError),
            new("devices moved per round", 100 * (double)score["moved"]!, "%", AtMost: mostMoved),
            new("slots", (double)score["slots"]!, ""),
            new("periods with stations out of step", 100 * (double)score["out_of_step"]!, "%"),
            new("the coordinator's answer over REST, p99", answersMs[answersMs.Length * 99 / 100], "ms"),
            new($"{profile}: slowest of {answersMs.Length}", answersMs[^1], "ms", AtMost: 50),
        ];
    }

    // Few stations with many devices each, so that it is the solve that takes the time.
    private static async Task<double[]> DuringALongSolveAsync(string profile)
    {
        Deployment grid = GridNetwork.Generate(29, seed: 1, deviceCount: 10_092);
        using var silo = new SiloProcess();
        await silo.StartAsync();
        await silo.ApplyAsync(JsonSerializer.Serialize(new
        {
            name = "large",
            profile,
            radius_m = 1,
            spectrum = new { start_hz = 4e9, channel_hz = 5e6, channels = 8 },
            stations = grid.Stations.Select(site => new { id = site.Id, x = site.X, y = site.Y }),
        }));
        using RunningProgram feed = silo.Iotran("feed", "large", "-");
        foreach (var heard in grid.MeasurablePairs(SlotParameters.Default).GroupBy(pair => pair.Station))
        {
            feed.WriteLine(JsonSerializer.Serialize(
                new { station = heard.Key, heard = heard.Select(pair => new { device = pair.Device, gain_db = pair.GainDb }) }));
        }

        // Until every station has its first decision, it is their start-up that loads the silo.
        while (feed.Lines.Count(line => line.Contains("\"channels\"")) < grid.Stations.Count)
        {
            await Task.Delay(50);
        }

        async Task SolvedAsync()
        {
            while (await silo.GetAsync("/v1/networks/large/slots?station=0") is var plan && (bool?)plan["settled"] != true)
            {
                await Task.Delay(200);
            }
        }

        return await AnswerTimesAsync(silo, "large", SolvedAsync());
    }

    private static async Task<double[]> AnswerTimesAsync(SiloProcess silo, string network, Task until)
    {
        List<double> answersMs = [];
        await silo.GetAsync($"/v1/networks/{network}/status");
        do
        {
            long start = Stopwatch.GetTimestamp();
            await silo.GetAsync($"/v1/networks/{network}/status");
            answersMs.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            await Task.Delay(20);
        }
        while (!until.IsCompleted);

        return [.. answersMs.Order()];
    }
}
