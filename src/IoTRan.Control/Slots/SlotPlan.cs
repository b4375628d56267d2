using IoTRan.Api.V1;
using IoTRan.Slots.Model;
using IoTRan.Slots.Online;
using UnreachedDevice = IoTRan.Slots.Model.UnreachedDevice;

namespace IoTRan.Control.Slots;

internal readonly record struct DeviceSlot(string Id, int Slot, double PowerDbm);

internal sealed record StationSlots(string Station, DeviceSlot[] Devices)
{
    /// <summary>By device, for the gains that were planned for. Older stored plans have none.</summary>
    public float[] MarginsDb { get; init; } = [];

    /// <summary>
    /// Without the orders whose power is out of range, as those of a plan from earlier settings may be.
    /// </summary>
    public StationSlots Within(SlotParameters parameters) =>
        new(Station, Array.FindAll(Devices, device => parameters.Allows(device.PowerDbm)));
}

/// <summary>A network's latest schedule, as it is stored and sent. It has passed the checker.</summary>
internal sealed record SlotPlan
{
    public static SlotPlan None { get; } = new();

    /// <summary>Rises only when some station has to do something different.</summary>
    public long Version { get; init; }

    public PeriodClock Clock { get; init; } = PeriodClock.Stopped;

    /// <summary>The stations that have sent a list, and those whose devices have just been taken away.</summary>
    public StationSlots[] Stations { get; init; } = [];

    /// <summary>No two of these can share a slot, so their number is the lower bound.</summary>
    public string[] BoundDevices { get; init; } = [];

    public UnreachedDevice[] OutOfReach { get; init; } = [];

    /// <summary>How many devices have another slot than in the version before.</summary>
    public int Moved { get; init; }

    /// <summary>Of what it was made for, so that a restart does not move devices that have stood still.</summary>
    public long Fingerprint { get; init; }

    /// <summary>To a hundredth, and never -0.</summary>
    public static double ShownDb(double marginDb) => Math.Round(marginDb, 2) + 0.0;

    public IEnumerable<StationSlots> Serving() => Stations.Where(station => station.Devices.Length > 0);

    public Dictionary<string, int> SlotsByDevice() =>
        Stations.SelectMany(station => station.Devices).ToDictionary(device => device.Id, device => device.Slot);

    /// <summary>The plan that follows this one. Its version and clock are still this one's.</summary>
    public SlotPlan With(SlotDraft draft)
    {
        SlotProblem problem = draft.Problem;
        DeviceSlot SlotOf(int device) =>
            new(problem.DeviceIds[device], draft.Schedule.Slots[device], problem.PowerDbm(device));
        double[] marginsDb = SlotMargins.Of(problem, draft.Schedule.Slots);
        StationSlots PartOf(string id, int station)
        {
            int[] devices = problem.DevicesOf(station).ToArray();
            return new StationSlots(id, Array.ConvertAll(devices, SlotOf))
            {
                MarginsDb = Array.ConvertAll(devices, device => (float)ShownDb(marginsDb[device])),
            };
        }

        IEnumerable<StationSlots> hearing = problem.StationIds.Select(PartOf);
        IEnumerable<StationSlots> idle = draft.Stations.Concat(Serving().Select(station => station.Station))
            .Except(problem.StationIds).Order(StringComparer.Ordinal)
            .Select(id => new StationSlots(id, []));
        return this with
        {
            Stations = [.. hearing, .. idle],
            BoundDevices = Array.ConvertAll(draft.Clique, device => problem.DeviceIds[device]),
            OutOfReach = [.. problem.OutOfReach],
            Fingerprint = draft.InForce.Fingerprint,
        };
    }

    public Schedule ToMessage(StationSlots part) => new()
    {
        Station = part.Station,
        Version = (ulong)Version,
        Slots = (uint)Clock.SlotCount,
        FromPeriod = (ulong)Clock.FromPeriod,
        FromUnixUs = Clock.FromUs,
        SlotUs = Clock.SlotUs,
        Devices =
        {
            part.Devices.Select(
                each => new ScheduledDevice { Device = each.Id, Slot = (uint)each.Slot, PowerDbm = each.PowerDbm }),
        },
    };

    public bool HasSameOrdersAs(SlotPlan other)
    {
        Dictionary<string, DeviceSlot[]> theirs =
            other.Serving().ToDictionary(each => each.Station, each => each.Devices);
        return Serving().Count() == theirs.Count
            && Serving().All(each => theirs.GetValueOrDefault(each.Station, []).AsSpan().SequenceEqual(each.Devices));
    }

    public int CountMovedSince(SlotPlan before)
    {
        Dictionary<string, int> slots = before.SlotsByDevice();
        return Stations.Sum(
            each => each.Devices.Count(device => slots.GetValueOrDefault(device.Id, device.Slot) != device.Slot));
    }
}
