using System.Text.Json.Nodes;
using IoTRan.Radio;
using IoTRan.Slots;
using IoTRan.Slots.Baselines;
using IoTRan.Slots.Model;
using IoTRan.Slots.Search;
using IoTRan.Tests.Slots;
using IoTRan.Tests.Support;

namespace IoTRan.Benchmarks;

/// <summary>The schedulers of time slots, on the paper's networks.</summary>
internal static class SlotPlanning
{
    // What the authors' code takes for 675 devices on such a machine.
    private const double AuthorsSeconds = 13.4;
    private const string Authors = "the authors' code";

    // Summed over the nine networks. Eight meet their clique bound, and an integer program has proven the ninth.
    private const int FewestSlots = 87;

    private static readonly (string Name, Func<SlotProblem, SlotSchedule> Run)[] Methods =
    [
        .. from method in Enum.GetValues<SchedulingMethod>()
           where method != SchedulingMethod.Admm
           select (method.ToName(), new Func<SlotProblem, SlotSchedule>(
               problem => new SlotMethods(problem, new(), CancellationToken.None).Schedule(method))),
    ];

    public static IEnumerable<Figure> Quality()
    {
        Deployment[] nine = [.. SlotCases.Nine.Select(each => GridNetwork.Generate(each.Side, each.Seed))];
        Dictionary<string, (int Slots, double Error)[]> results =
            Methods.ToDictionary(method => method.Name, method => Array.ConvertAll(nine, grid => Score(grid, method.Run)));
        double MeanError(string name) => 1e6 * results[name].Average(result => result.Error);

        foreach ((string name, _) in Methods)
        {
            int slots = results[name].Sum(result => result.Slots);
            double? most = name switch { "search" => FewestSlots, "sig-sdp" => 96, _ => null };
            yield return new Figure($"{name}: slots on the nine networks", slots, "", AtMost: most)
                .Against("proven optimum", FewestSlots);
            var error = new Figure($"{name}: mean error", MeanError(name), "in 1e6");
            yield return name == "mintp" ? error : error.Against("greedy (mintp)", MeanError("mintp"));
        }

        int better = results["sig-sdp"].Zip(results["mintp"]).Count(pair => pair.First.Error < pair.Second.Error);
        yield return new("networks on which sig-sdp's error is below mintp's", better, "", AtLeast: 9);

        Deployment[] fresh =
            [.. Enumerable.Range(0, 150).Select(index => GridNetwork.Generate(5 * (1 + (index % 3)), 1000 + index))];
        int optimal = fresh.Select(grid => SearchScheduler.Run(grid.ToProblem(), new SearchOptions()))
            .Count(found => found.Schedule.SlotCount == found.LowerBound);
        int reliable = fresh.Count(grid =>
            Score(grid, problem => SearchScheduler.Run(problem, new SearchOptions(SpareSlots: 1)).Schedule).Error < 1e-5);
        yield return new("150 fresh networks: search meets the clique bound", 100.0 * optimal / fresh.Length, "%", AtLeast: 90);
        yield return new("with a spare slot, mean error below 1e-5", 100.0 * reliable / fresh.Length, "%", AtLeast: 80);
    }

    public static async IAsyncEnumerable<Figure> SpeedAsync()
    {
        using var folder = new ScratchFolder();
        Deployment[] grids = [.. Enumerable.Range(1, 3).Select(seed => GridNetwork.Generate(15, seed))];
        foreach ((int method, int warmTarget, int wholeTarget) in new[] { (0, 100, 30), (1, 20, 10) })
        {
            (string name, Func<SlotProblem, SlotSchedule> run) = Methods[method];
            double warm = grids.Select(grid => grid.Measure(SlotParameters.Default))
                .Max(gains => Timing.WarmSeconds(() => run(new SlotProblem(gains, SlotParameters.Default))));
            yield return new Figure($"{name}, 675 devices, warm, slowest of 3", warm, "s", AtMost: AuthorsSeconds / warmTarget)
                .Against(Authors, AuthorsSeconds);

            List<double> whole = [];
            foreach (string file in grids.Select(grid => Write(folder, grid)))
            {
                await PlanAsync(file, name);
                whole.Add((await PlanAsync(file, name)).Seconds);
            }

            double mostSeconds = Math.Round(AuthorsSeconds / wholeTarget, 3);
            yield return new Figure($"{name}, as a whole process", whole.Max(), "s", AtMost: mostSeconds)
                .Against(Authors, AuthorsSeconds);
        }

        foreach ((int side, double mostSeconds) in new[] { (58, 4.0), (183, 60) })
        {
            (double seconds, double megabytes, JsonNode plan) =
                await PlanAsync(Write(folder, GridNetwork.Generate(side, 1)), "search");
            yield return new($"search, {3 * side * side} devices, as a whole process", seconds, "s", AtMost: mostSeconds);
            yield return new("its peak memory", megabytes, "MB", AtMost: 1000);
            yield return new Figure("slots", (int)plan["slots"]!, "").Against("lower bound", (int)plan["lower_bound"]!);
        }
    }

    private static (int Slots, double Error) Score(Deployment grid, Func<SlotProblem, SlotSchedule> run)
    {
        SlotProblem problem = grid.ToProblem();
        SlotSchedule schedule = run(problem);
        return ScheduleChecker.Check(problem, schedule).Valid
            ? (schedule.SlotCount, ErrorScorer.Score(problem, schedule, grid).MeanError)
            : throw new InvalidOperationException("A schedule is not valid.");
    }

    private static string Write(ScratchFolder folder, Deployment grid)
    {
        IEnumerable<string> rows =
            grid.MeasurablePairs(SlotParameters.Default).Select(pair => $"{pair.Device},{pair.Station},{pair.GainDb}\n");
        return folder.Write("gains.csv", $"device,station,gain_db\n{string.Concat(rows)}");
    }

    private static Task<(double Seconds, double Megabytes, JsonNode Json)> PlanAsync(string file, string method) =>
        Timing.WholeProcessAsync("plan", "slots", file, "--method", method);
}
