using IoTRan.Slots.Model;

namespace IoTRan.Slots;

/// <summary>A schedule, with the verdict of a checker that shares no sums with the planner.</summary>
public sealed class SlotPlanResult
{
    internal SlotPlanResult(
        SlotProblem problem, SlotSchedule schedule, int[] clique, Deployment? positions, CancellationToken cancellation)
    {
        Score = ErrorScorer.Score(problem, schedule, positions, cancellation);
        DeviceSlot SlotOf(int device) => new(
            problem.StationIds[problem.StationOf(device)],
            schedule.Slots[device],
            problem.PowerDbm(device),
            Score.Errors[device]);
        string[] IdsOf(IEnumerable<int> devices) => [.. devices.Select(device => problem.DeviceIds[device])];

        SlotCount = schedule.SlotCount;
        BoundDevices = IdsOf(clique);
        Devices = problem.DeviceIds.Index().ToDictionary(device => device.Item, device => SlotOf(device.Index));
        FailingDevices = IdsOf(ScheduleChecker.Check(problem, schedule).FailingDevices);
        OutOfReach = [.. problem.OutOfReach.Select(device => device.Id)];
    }

    /// <summary>The slots in one period.</summary>
    public int SlotCount { get; }

    /// <summary>No valid schedule has fewer slots. One that has this many is optimal.</summary>
    public int LowerBound => BoundDevices.Count;

    /// <summary>Devices of which no two can share a slot, and which so force the lower bound.</summary>
    public IReadOnlyList<string> BoundDevices { get; }

    /// <summary>It is valid, meets the bound, and is not short only because it leaves devices out.</summary>
    public bool IsProvenOptimal => IsValid && SlotCount == LowerBound && OutOfReach.Count == 0;

    /// <summary>No device fails. Only an imposed number of slots can make this false.</summary>
    public bool IsValid => FailingDevices.Count == 0;

    /// <summary>By id, every device that is within reach.</summary>
    public IReadOnlyDictionary<string, DeviceSlot> Devices { get; }

    /// <summary>Those that share a slot with a device of their station, or get more interference than the headroom.</summary>
    public IReadOnlyList<string> FailingDevices { get; }

    /// <summary>Those that would need more than <see cref="SlotPlanOptions.MaxPowerDbm"/>, and have no slot.</summary>
    public IReadOnlyList<string> OutOfReach { get; }

    /// <summary>Of the relaxation, if <see cref="SlotPlanOptions.MeasuresDualityGap"/> asked for it.</summary>
    public double? DualityGap { get; internal init; }

    public ErrorScore Score { get; }
}
