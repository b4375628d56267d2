using IoTRan.Api.V1;
using IoTRan.Control.Finding;
using IoTRan.Control.Loops;
using IoTRan.Radio;

namespace IoTRan.Control.Slots;

/// <summary>What operators are told of a network's schedule at one moment.</summary>
internal sealed record SlotView(SlotPlan Plan, SlotMethod Method, bool IsSettled, string? Fault, SlotAdvice? Advice)
{
    public bool IsHeldBack => Advice is { IsSame: false };

    public ScheduledDevices Devices => new(Plan, Advice);

    private string[] Stoppage => Fault is null ? [] : [$"The schedule is not being kept up to date: {Fault}"];

    public LoopHealth ToHealth() => new(IsSettled, IsHeldBack, Faults());

    public ListProblemsResponse ToProblems()
    {
        var problems = ProblemList.OfFaults(station: "", Stoppage);
        Devices.AddProblemsTo(problems);
        return problems.ToResponse();
    }

    public GetSlotPlanResponse ToPlan(IReadOnlySet<string> stations)
    {
        SlotPlan findings = Advice?.Findings ?? Plan;
        bool isValid = Faults().Length == 0 && (Plan.Version > 0 || (IsSettled && !IsHeldBack));
        bool isShortest = Plan.Clock.SlotCount > 0 && Plan.Clock.SlotCount == findings.BoundDevices.Length;
        IEnumerable<UnreachedDevice> unreached = findings.OutOfReach
            .Where(device => stations.Contains(device.StationId!))
            .Select(device => new UnreachedDevice
            {
                Device = device.Id,
                Station = device.StationId,
                NeededPowerDbm = device.NeededPowerDbm!.Value,
            });
        return new GetSlotPlanResponse
        {
            Version = (ulong)Plan.Version,
            Slots = (uint)Plan.Clock.SlotCount,
            LowerBound = (uint)findings.BoundDevices.Length,
            BoundDevices = { findings.BoundDevices },
            Schedules = { Plan.Stations.Where(part => stations.Contains(part.Station)).Select(WithMargins) },
            OutOfReach = { unreached },
            Method = Method.ToName(),
            Settled = IsSettled && !IsHeldBack && Fault is null,
            Valid = isValid,
            ProvenOptimal = isValid && isShortest && findings.OutOfReach.Length == 0,
            FailingDevices = { Advice?.Failing ?? [] },
            HeldBack = IsHeldBack,
            Fault = Fault ?? "",
            Moved = (uint)Plan.Moved,
        };
    }

    private Schedule WithMargins(StationSlots part)
    {
        (Schedule schedule, ScheduledDevices devices) = (Plan.ToMessage(part), Devices);
        for (int place = 0; place < part.Devices.Length; place++)
        {
            if (devices.MarginDb(part, place) is { } marginDb)
            {
                schedule.Devices[place].MarginDb = (float)marginDb;
            }
        }

        return schedule;
    }

    // A network that starts in advise mode has no schedule that could fail.
    private string[] Faults() => Plan.Version > 0 && Advice?.Failing.Length is > 0 and int failing
        ? [.. Stoppage, $"The schedule in force is no longer valid for {failing} of the devices."]
        : Stoppage;
}
