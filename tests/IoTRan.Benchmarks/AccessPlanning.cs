using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Access.Traffic;
using IoTRan.Radio;
using IoTRan.Radio.Traffic;
using IoTRan.Tests.Access;
using IoTRan.Tests.Support;

namespace IoTRan.Benchmarks;

/// <summary>Annealing for random access, from files.</summary>
internal static class AccessPlanning
{
    private static readonly int[] SomeSeeds = [1, 2, 3];

    /// <summary>Each figure is the worst of three seeds. It needs the shared folder.</summary>
    public static IEnumerable<Figure> Quality()
    {
        if (Repository.SharedSkipReason is { } reason)
        {
            yield return new(reason, double.NaN, "");
            yield break;
        }

        foreach (CaseRow row in AccessCases.Rows("expected"))
        {
            PairWeights weights = AccessCases.Weights(row);
            double worst = SomeSeeds.Max(seed => weights.Weight(Annealer.Plan(weights, row.Channels, seed)));
            bool isProven = row.Text("status") == "proven";
            double PercentAbove(double weight) => 100 * ((Math.Round(weight, 6) / row["best_w"]) - 1);

            string name = $"{row.Name}, {row.Channels} channels: W above the {(isProven ? "optimum" : "best known")}";
            yield return new Figure(name, PercentAbove(worst), "%", AtMost: isProven ? 0 : row.Devices <= 200 ? 0.5 : 2)
                .Against("greedy", PercentAbove(row["greedy_w"]));
        }

        foreach ((string graph, int[] cuts) in AccessCases.PublishedCuts)
        {
            PairWeights weights = AccessCases.Graph(graph);
            foreach ((int channels, int published) in cuts.Select((cut, index) => (index + 2, cut)))
            {
                double cut = weights.Total - SomeSeeds.Max(seed => weights.Weight(Annealer.Plan(weights, channels, seed)));
                yield return new Figure($"{graph}, {channels} parts: cut", cut, "", AtLeast: Math.Ceiling(0.995 * published))
                    .Against("published", published);
            }
        }

        foreach (CaseRow row in AccessCases.Rows("expected_traces"))
        {
            (ActivityTrace train, ActivityTrace test) = (AccessCases.Trace(row, "train"), AccessCases.Trace(row, "test"));
            double worst = SomeSeeds.Min(seed => HeldOutThroughput(train, test, row.Channels, seed));
            double reference = row["anneal_mean_t"];
            double AboveLte(double throughput) => 100 * ((throughput / row["lte_t"]) - 1);

            yield return new Figure($"{row.Name}: held-out throughput", worst, "per slot", AtLeast: 0.98 * reference)
                .Against("reference annealer", reference);
            yield return new Figure($"{row.Name}: above LTE", AboveLte(worst), "%")
                .Against("paper's BCD", AboveLte(row["pairwise_bcd_mean_t"]));
        }
    }

    public static async IAsyncEnumerable<Figure> SpeedAsync()
    {
        using var folder = new ScratchFolder();
        foreach ((int devices, int channels, double limit) in new[] { (200, 12, 0.2), (1000, 12, 2), (1000, 54, 2) })
        {
            PairWeights weights = AlarmTraffic.Scatter(devices, Seeds.Stream(1)).ToPairWeights();
            string name = $"{devices} devices, dense, {channels} channels";
            yield return new(
                $"{name}: warm", Timing.WarmSeconds(() => Annealer.Plan(weights, channels, seed: 1)), "s", AtMost: limit);

            string file = Write(folder, weights.Pairs());
            yield return new($"{name}: the whole command", (await PlanAsync(file, channels)).Seconds, "s");
        }

        (double seconds, double megabytes) = await PlanAsync(Write(folder, SparseField(100_000)), channels: 12);
        yield return new("100,000 devices, 1.4 million pairs: the whole command", seconds, "s", AtMost: 10);
        yield return new("its peak memory", megabytes, "MB", AtMost: 1000);
    }

    private static double HeldOutThroughput(ActivityTrace train, ActivityTrace test, int channels, int seed)
    {
        var problem = AccessProblem.Of(train, CancellationToken.None);
        MethodPlan plan = new AccessMethods(problem, new(), CancellationToken.None).RunOnce(channels, seed);
        return PlanScore.Of(plan, test).Throughput!.Value;
    }

    // Devices on a jittered grid, each paired with those up to three steps away. Their ids tell nothing of where they are.
    private static IEnumerable<DevicePair> SparseField(int devices)
    {
        const int Columns = 400;
        Random random = Seeds.Stream(1);
        int[] idAt = [.. Enumerable.Range(0, devices)];
        random.Shuffle(idAt);
        Position[] positions = [.. idAt.Select((_, place) =>
            new Position((place % Columns) + random.NextDouble(), (place / Columns) + random.NextDouble()))];
        return
            from place in Enumerable.Range(0, devices)
            from down in Enumerable.Range(0, 4)
            from across in Enumerable.Range(-3, 7)
            let other = place + (down * Columns) + across
            where other > place && other < devices && (down * down) + (across * across) <= 9
            select new DevicePair(idAt[place], idAt[other], 0.003 * Math.Exp(-positions[place].DistanceM(positions[other]) / 2));
    }

    private static string Write(ScratchFolder folder, IEnumerable<DevicePair> pairs)
    {
        string path = Path.Combine(folder.Path, "pairs.csv");
        File.WriteAllLines(
            path, pairs.Select(pair => $"{pair.First},{pair.Second},{pair.Weight:F6}").Prepend("device_a,device_b,probability"));
        return path;
    }

    private static async Task<(double Seconds, double Megabytes)> PlanAsync(string file, int channels)
    {
        (double seconds, double megabytes, _) =
            await Timing.WholeProcessAsync("plan", "access", file, "--channels", $"{channels}");
        return (seconds, megabytes);
    }
}
