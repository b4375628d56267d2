using IoTRan.Api.V1;
using IoTRan.Slots.Online;

namespace IoTRan.Control.Slots;

/// <summary>How a schedule that is held back differs from the one in force, and how that one fares meanwhile.</summary>
/// <param name="SlotCount">The length of its period.</param>
/// <param name="Moved">Devices that would get another slot.</param>
/// <param name="Added">Devices that would get their first.</param>
/// <param name="IsSame">No station would have to do anything different.</param>
internal sealed record SlotAdvice(int SlotCount, int Moved, int Added, bool IsSame)
{
    /// <summary>Devices that would lose their slot.</summary>
    public int Removed { get; init; }

    /// <summary>Devices that would get another station or another power.</summary>
    public int Adjusted { get; init; }

    /// <summary>The devices that the schedule in force fails, by what the stations hear now.</summary>
    public string[] Failing { get; init; } = [];

    /// <summary>Those of the schedule in force, likewise.</summary>
    public IReadOnlyDictionary<string, double> MarginsDb { get; init; } = new Dictionary<string, double>();

    /// <summary>The devices that would get their first slot, each with the station that would serve it.</summary>
    public (string Device, string Station)[] Unserved { get; init; } = [];

    /// <summary>The plan that is held back, without its orders. Its bound and unreached devices are current.</summary>
    public SlotPlan Findings { get; init; } = SlotPlan.None;

    public static SlotAdvice Of(SlotPlan inForce, SlotDraft draft, SlotSnapshot snapshot)
    {
        SlotPlan next = inForce.With(draft);
        (Dictionary<string, DeviceOrder> before, Dictionary<string, DeviceOrder> after) =
            (OrdersOf(inForce), OrdersOf(next));
        bool IsAdjusted(string device) => before[device] != after[device] with { Slot = before[device].Slot };

        StandingVerdict standing = StandingOrders.Judge(before, snapshot.ToTable(), draft.Problem);
        return new SlotAdvice(
            draft.Schedule.SlotCount,
            next.CountMovedSince(inForce),
            after.Keys.Except(before.Keys).Count(),
            draft.Schedule.SlotCount == inForce.Clock.SlotCount && next.HasSameOrdersAs(inForce))
        {
            Removed = before.Keys.Except(after.Keys).Count(),
            Adjusted = before.Keys.Intersect(after.Keys).Count(IsAdjusted),
            Failing = standing.Failing,
            MarginsDb = standing.MarginsDb,
            Unserved =
            [
                .. draft.Problem.DeviceIds.Index()
                    .Where(device => !before.ContainsKey(device.Item))
                    .Select(device => (device.Item, draft.Problem.StationIds[draft.Problem.StationOf(device.Index)])),
            ],
            Findings = next with { Stations = [] },
        };
    }

    public ScheduleAdvice ToMessage() => new()
    {
        Slots = (uint)SlotCount,
        Moved = (uint)Moved,
        Added = (uint)Added,
        Removed = (uint)Removed,
        Adjusted = (uint)Adjusted,
        Failing = (uint)Failing.Length,
    };

    private static Dictionary<string, DeviceOrder> OrdersOf(SlotPlan plan) => plan.Stations
        .SelectMany(
            part => part.Devices, (part, each) => (each.Id, new DeviceOrder(part.Station, each.Slot, each.PowerDbm)))
        .ToDictionary();
}
