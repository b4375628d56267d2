using IoTRan.Access;
using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Access.Traffic;
using IoTRan.Radio.Traffic;

namespace IoTRan.Studies.Access;

/// <summary>One of the two settings of Liu et al. Throughputs are exact, so only the methods' randomness spreads them.</summary>
internal sealed class GroupStudy : Study
{
    private const double AnnealingEffort = 0.05;

    // Of the paper's devices and preambles.
    private static readonly Sized<int[]> Thirds = new([1], [2, 3, 4], [1, 2, 3, 4, 5]);

    private static readonly (string Label, AccessMethod Method)[] Methods =
    [
        ("exact-bcd", AccessMethod.ExactBcd), ("pairwise-bcd", AccessMethod.PairwiseBcd),
        ("mmpc (reconstructed)", AccessMethod.Mmpc), ("mspc (reconstructed)", AccessMethod.Mspc),
        ("lte", AccessMethod.Lte), ("anneal (ours)", AccessMethod.Anneal),
    ];

    private readonly GroupTraffic _usual;
    private readonly int _usualPreambles;
    private readonly double[] _wakeChances;

    private GroupStudy(string scale, GroupTraffic usual, int usualPreambles, double[] wakeChances, Sized<int> runs)
    {
        (_usual, _usualPreambles, _wakeChances) = (usual, usualPreambles, wakeChances);
        (Name, Runs) = ($"access-groups-{scale}", runs);
    }

    public static GroupStudy Small { get; } =
        new("small", new GroupTraffic(Devices: 60, GroupSize: 10, WakeChance: 0.25), 15, [0.1, 0.25, 0.5, 0.75], new(1, 20, 200));

    public static GroupStudy Large { get; } =
        new("large", new GroupTraffic(Devices: 1000, GroupSize: 20, WakeChance: 0.03), 50, [0.03, 0.1, 0.3], new(1, 2, 10));

    public override string Name { get; }

    public override string Summary =>
        $"Preambles and barring for about {_usual.Devices} devices that wake in groups: BCD against its baselines.";

    public override Sized<int> Runs { get; }

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        Chart Against(string name, string xLabel, string setting) =>
            new(name, $"Groups of {_usual.GroupSize}: {setting}", xLabel, "Successes per slot");

        Chart byDevices = Against("devices", "Devices", $"{_usualPreambles} preambles, chance {_usual.WakeChance}");
        Chart byPreambles = Against("preambles", "Preambles", $"{_usual.Devices} devices, chance {_usual.WakeChance}");
        Chart byLoad = Against("load", "Chance that a group wakes", $"{_usual.Devices} devices, {_usualPreambles} preambles");
        List<(Chart Chart, double X, GroupTraffic Traffic, int Preambles)> cases = [];
        foreach (int thirds in run.Pick(Thirds))
        {
            int devices = _usual.GroupSize * (_usual.Groups * thirds / 3);
            int preambles = _usualPreambles * thirds / 3;
            cases.Add((byDevices, devices, _usual with { Devices = devices }, _usualPreambles));
            cases.Add((byPreambles, preambles, _usual, preambles));
        }

        cases.AddRange(_wakeChances.Select(chance => (byLoad, chance, _usual with { WakeChance = chance }, _usualPreambles)));

        // The paper's own setting is in every chart, and is worked out once.
        return cases.Take(run.Size == StudySize.Tiny ? 1 : cases.Count)
            .GroupBy(each => (each.Traffic, each.Preambles))
            .SelectMany(same => Throughputs(same.Key.Traffic, same.Key.Preambles, run)
                .SelectMany(_ => same, (result, each) => each.Chart.At(result.Method, each.X, result.Throughput)));
    }

    private static IEnumerable<(string Method, double Throughput)> Throughputs(GroupTraffic traffic, int preambles, StudyRun run)
    {
        var problem = new AccessProblem(traffic.ToPairWeights(), new GroupActivity(traffic));
        foreach ((string label, AccessMethod method) in Methods)
        {
            var methods =
                new AccessMethods(problem, new() { Method = method, Effort = AnnealingEffort }, run.Cancellation);
            yield return (label, PlanScore.Of(methods.RunOnce(preambles, run.Seed), problem).Throughput!.Value);
        }
    }
}
