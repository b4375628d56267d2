using IoTRan.Radio;
using IoTRan.Slots.Baselines;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Search;

namespace IoTRan.Slots;

/// <summary>Gives periodic devices the fewest time slots in which all can be decoded.</summary>
public static class SlotPlanning
{
    // They all conflict with each other, so time and memory grow with their square.
    private const int MostDevicesAtStation = 10_000;

    /// <summary>Gives each device a station, a power and a slot.</summary>
    /// <param name="gains">What the stations hear, each pair once. A pair that is left out does not interfere.</param>
    /// <param name="options">Null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The schedule, checked.</returns>
    /// <exception cref="ArgumentException">A value is out of range or repeated, or the network is too large.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SlotPlanResult Plan(
        IEnumerable<PathGain> gains, SlotPlanOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(gains);
        cancellationToken.ThrowIfCancellationRequested();
        options ??= new SlotPlanOptions();
        SlotParameters parameters = options.ToParameters(new Require(nameof(options)));
        var require = new Require(nameof(gains));
        var problem = new SlotProblem(GainTable.Of(Checked(gains, require)), parameters);
        return require.Accepted(() => Plan(problem, options, positions: null, cancellationToken));
    }

    /// <summary>
    /// Plans a problem that has been checked already, and has its own radio model. With positions, the errors count
    /// the interference that no station measures too.
    /// </summary>
    public static SlotPlanResult Plan(
        SlotProblem problem, SlotPlanOptions options, Deployment? positions, CancellationToken cancellation)
    {
        BadInputException.ThrowIf(
            problem.LargestCell > MostDevicesAtStation,
            $"One station serves {problem.LargestCell} devices, and the limit is {MostDevicesAtStation}. "
            + "Each needs a slot of its own there: check the stations' ids, or plan a part.");
        if (options.Method == SchedulingMethod.Search || problem.DeviceCount == 0)
        {
            var search = new SearchOptions(options.SlotCount, options.SpareSlots, options.PolishSweeps, options.Seed);
            SearchResult found = SearchScheduler.Run(problem, search, cancellation);
            return new SlotPlanResult(problem, found.Schedule, found.Clique, positions, cancellation);
        }

        RelaxationOptions relaxation = options.Relaxation with { Seed = options.Seed };
        var methods = new SlotMethods(problem, relaxation, cancellation);
        SlotSchedule schedule = methods.Schedule(options.Method, options.SlotCount);
        if (options.SpareSlots > 0)
        {
            // Rounding is random, so it can fail with more slots where it has succeeded with fewer.
            SlotSchedule longer = methods.Schedule(options.Method, schedule.SlotCount + options.SpareSlots);
            bool isValid = ScheduleChecker.Check(problem, longer).Valid;
            schedule = isValid ? longer : schedule with { SlotCount = longer.SlotCount };
        }

        DualityGap? gap = options is { Method: SchedulingMethod.SigSdp, MeasuresDualityGap: true }
            ? SigSdp.Gaps(problem, schedule.SlotCount, relaxation, relaxation.Iterations, cancellation).LastOrDefault()
            : null;
        return new SlotPlanResult(problem, schedule, CliqueBound.Find(problem, cancellation), positions, cancellation)
        {
            DualityGap = gap?.Gap,
        };
    }

    private static IEnumerable<(string, string, double)> Checked(IEnumerable<PathGain> gains, Require require)
    {
        HashSet<(string, string)> pairs = [];
        foreach ((string device, string station, double gainDb) in gains)
        {
            require.Id(device, "device");
            require.Id(station, "station");
            string what = $"The gain from \"{device}\" to \"{station}\"";
            require.Within(gainDb, Limits.LowestGainDb, 0, what);
            require.That(pairs.Add((device, station)), $"{what} is listed twice. Give it once.");
            yield return (device, station, gainDb);
        }
    }
}
