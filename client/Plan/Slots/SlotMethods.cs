using System.CommandLine;
using IoTRan.Radio;
using IoTRan.Slots.Baselines;
using IoTRan.Slots.Greedy;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Search;

namespace IoTRan.Cli.Plan.Slots;

/// <summary>A method's schedule, and the devices that force the lower bound, which is the same for all methods.</summary>
internal sealed record MethodResult(SlotSchedule Schedule, int[] Clique, double? DualityGap = null);

/// <summary>The schedulers by their names on the command line, with the options that tune them.</summary>
internal sealed class SlotMethods(ParseResult parsed, SlotProblem problem, CancellationToken cancellation)
{
    public const string Search = "search";

    private const string Sdp = "sig-sdp";

    private static readonly RelaxationOptions Usual = new();

    private static readonly Option<int?> Sweeps = NumberOption.Within(
        "--sweeps", "N", 0, 1_000_000, $"For search: how often the polish tries each device. Default: {Polish.DefaultSweeps}.");

    private static readonly Option<int?> Iterations = NumberOption.Within(
        "--iterations", "N", 1, 100_000, $"For sig-sdp: the length of one relaxation. Default: {Usual.Iterations}.");

    private static readonly Option<double?> Step =
        NumberOption.Within("--step", "ETA", 1e-6, 1, $"For sig-sdp: how fast its weights move. Default: {Usual.Step}.");

    private static readonly Option<bool> Gap = new("--gap") { Description = "For sig-sdp: also measure the duality gap." };

    private readonly RelaxationOptions _relaxation = Usual with
    {
        Seed = parsed.GetValue(CommonOptions.Seed),
        Iterations = parsed.GetValue(Iterations) ?? Usual.Iterations,
        Step = parsed.GetValue(Step) ?? Usual.Step,
    };

    public static string[] Names => [Search, Sdp, "mintp", "masso", "rand", "admm", "lp"];

    public static IEnumerable<Option> Options => [Sweeps, Iterations, Step, Gap];

    private int Seed => _relaxation.Seed;

    public MethodResult Run(string method, int? slotCount, int spareSlots)
    {
        if (method == Search || problem.DeviceCount == 0)
        {
            var options = new SearchOptions(slotCount, spareSlots, parsed.GetValue(Sweeps) ?? Polish.DefaultSweeps, Seed);
            SearchResult found = SearchScheduler.Run(problem, options, cancellation);
            return new MethodResult(found.Schedule, found.Clique);
        }

        SlotSchedule schedule = Schedule(method, slotCount);
        if (spareSlots > 0)
        {
            // Rounding is random, so it can fail with more slots where it has succeeded with fewer.
            SlotSchedule roomier = Schedule(method, schedule.SlotCount + spareSlots);
            schedule = ScheduleChecker.Check(problem, roomier).Valid ? roomier : schedule with { SlotCount = roomier.SlotCount };
        }

        double? gap = method == Sdp && parsed.GetValue(Gap) ? GapAt(schedule.SlotCount) : null;
        return new MethodResult(schedule, CliqueBound.Find(problem, cancellation), gap);
    }

    private SlotSchedule Schedule(string method, int? slotCount) => method switch
    {
        Sdp => SigSdp.Schedule(problem, _relaxation, slotCount, cancellation).Schedule,
        "mintp" => GreedyScheduler.Mintp(problem, slotCount, cancellation).WithUnplacedAtRandom(Seeds.Stream(Seed)),
        "masso" => GreedyScheduler.Masso(problem, slotCount, cancellation).WithUnplacedAtRandom(Seeds.Stream(Seed)),
        "rand" => RelaxationBaselines.Rand(problem, _relaxation, slotCount, cancellation).Schedule,
        "admm" => RelaxationBaselines.Admm(problem, _relaxation, slotCount, cancellation).Schedule,
        "lp" => RelaxationBaselines.Lp(problem, _relaxation, slotCount, cancellation).Schedule,
        _ => throw new ArgumentOutOfRangeException(nameof(method), method, null),
    };

    private double? GapAt(int slotCount) => SigSdp.Gaps(problem, slotCount, _relaxation, _relaxation.Iterations, cancellation)
        .Select(gap => (double?)gap.Gap)
        .LastOrDefault();
}
