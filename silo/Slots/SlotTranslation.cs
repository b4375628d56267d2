using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Slots;
using IoTRan.Grains.Slots;
using IoTRan.Radio;
using IoTRan.Slots.Model;
using IoTRan.Slots.Online;

namespace IoTRan.Silo.Slots;

/// <summary>Between the API's messages about periodic devices and the grains'.</summary>
internal static class SlotTranslation
{
    private const string Search = "search";
    private const string SigSdp = "sig-sdp";

    public static HeardList ToList(string station, Heard heard) => new(
        station,
        [.. heard.Devices.Select(entry => entry.Device)],
        [.. heard.Devices.Select(entry => entry.GainDb)],
        UnixTime.NowMs)
    {
        Statistics = heard.Devices.Any(entry => entry.Measured is not null)
            ? [.. heard.Devices.Select(entry => entry.Measured?.ToStatistics())]
            : [],
    };

    public static Schedule ToSchedule(StationSlots part, long version, PeriodClock clock) => new()
    {
        Station = part.Station,
        Version = (ulong)version,
        Slots = (uint)clock.SlotCount,
        FromPeriod = (ulong)clock.FromPeriod,
        FromUnixUs = clock.FromUs,
        SlotUs = clock.SlotUs,
        Devices =
        {
            part.Devices.Select(
                each => new ScheduledDevice { Device = each.Id, Slot = (uint)each.Slot, PowerDbm = each.PowerDbm }),
        },
    };

    public static GetSlotPlanResponse ToResponse(SlotStatus status, Func<string, bool> isShown)
    {
        SlotPlan plan = status.Plan;
        SlotPlan findings = status.Advice?.Findings ?? plan;
        SlotHealth health = status.ToHealth();
        bool isValid = health is { Fault: null, FailingDevices: 0 }
            && (plan.Version > 0 || health is { IsSettled: true, IsHeldBack: false });
        bool isShortest = plan.Clock.SlotCount > 0 && plan.Clock.SlotCount == findings.BoundDevices.Length;
        IEnumerable<Schedule> schedules =
            plan.Stations.Where(part => isShown(part.Station)).Select(part => ToSchedule(part, plan.Version, plan.Clock));
        IEnumerable<Api.V1.UnreachedDevice> unreached = findings.OutOfReach
            .Where(device => isShown(device.StationId!))
            .Select(device => new Api.V1.UnreachedDevice
            {
                Device = device.Id,
                Station = device.StationId,
                NeededPowerDbm = device.NeededPowerDbm!.Value,
            });
        return new GetSlotPlanResponse
        {
            Version = (ulong)plan.Version,
            Slots = (uint)plan.Clock.SlotCount,
            LowerBound = (uint)findings.BoundDevices.Length,
            BoundDevices = { findings.BoundDevices },
            Schedules = { schedules },
            OutOfReach = { unreached },
            Method = status.Method == SlotMethod.SigSdp ? SigSdp : Search,
            Settled = health is { IsSettled: true, IsHeldBack: false, Fault: null },
            Valid = isValid,
            ProvenOptimal = isValid && isShortest && findings.OutOfReach.Length == 0,
            FailingDevices = { status.Advice?.Failing ?? [] },
            HeldBack = health.IsHeldBack,
            Fault = status.Fault ?? "",
            Moved = (uint)plan.Moved,
        };
    }
}
