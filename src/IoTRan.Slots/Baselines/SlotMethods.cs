using IoTRan.Radio;
using IoTRan.Slots.Greedy;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Rounding;
using IoTRan.Slots.Search;
using IoTRan.Slots.Sparse;

namespace IoTRan.Slots.Baselines;

/// <summary>Runs any method on one problem. Those that relax it all search the number of slots in one way.</summary>
public sealed class SlotMethods(SlotProblem problem, RelaxationOptions options, CancellationToken cancellation)
{
    private readonly Lazy<DevicePairs> _pairs = new(() => new DevicePairs(problem));

    /// <summary>With the slots imposed, a device that fits in none sends in a random one, which is invalid.</summary>
    public SlotSchedule Schedule(SchedulingMethod method, int? slotCount = null)
    {
        int seed = options.Seed;
        SlotSchedule Completed(SlotSchedule greedy) => greedy.WithUnplacedAtRandom(Seeds.Stream(seed));
        SlotSchedule Rounded(Func<int, double[][]> relax) =>
            SlotCountSearch.OverVectors(problem, slotCount, relax, options.Rounding, seed, cancellation)
                .Completed(seed);

        return method switch
        {
            SchedulingMethod.Search => SearchScheduler.Run(problem, new(slotCount, Seed: seed), cancellation).Schedule,
            SchedulingMethod.SigSdp => SigSdp.Solve(problem, options, slotCount, cancellation).Completed(seed),
            SchedulingMethod.Mintp => Completed(GreedyScheduler.Mintp(problem, slotCount, cancellation)),
            SchedulingMethod.Masso => Completed(GreedyScheduler.Masso(problem, slotCount, cancellation)),
            SchedulingMethod.Rand => Rounded(RandomVectors),
            SchedulingMethod.Admm when problem.DeviceCount > AdmmRelaxation.MostDevices => throw new BadInputException(
                $"The method admm takes at most {AdmmRelaxation.MostDevices} devices, and there are "
                + $"{problem.DeviceCount}. Use sig-sdp or search."),
            SchedulingMethod.Admm => Rounded(AdmmVectors),
            SchedulingMethod.Lp => SlotCountSearch.Run(problem, slotCount, RoundedShares, cancellation).Completed(seed),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
    }

    private double[][] RandomVectors(int slots)
    {
        Random random = RandomStreams.Relaxation(options.Seed, slots);
        return [.. Enumerable.Range(0, problem.DeviceCount).Select(_ => random.NextDirection(2 * slots))];
    }

    private double[][] AdmmVectors(int slots)
    {
        Eigenpair[] all = AdmmRelaxation.Solve(_pairs.Value, slots, AdmmRelaxation.DefaultIterations, cancellation);
        Eigenpair[] leading = [.. all.Take(DeviceVectors.Rank(problem.DeviceCount, slots))];
        return DeviceVectors.FromEigenpairs(leading, problem.DeviceCount);
    }

    // Devices go in order, each to the slot of which it has most.
    private Trial RoundedShares(int slots)
    {
        Random random = RandomStreams.Relaxation(options.Seed, slots);
        double[][] shares =
            LinearRelaxation.Solve(_pairs.Value, slots, LinearRelaxation.DefaultIterations, random, cancellation);
        var table = new SlotTable(problem, slots);
        for (int device = 0; device < shares.Length; device++)
        {
            table.TryPlace(device, shares[device]);
        }

        return new Trial(table.ToSchedule(), shares);
    }
}
