using System.Runtime.InteropServices;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Finding;
using UnreachedDevice = IoTRan.Slots.Model.UnreachedDevice;

namespace IoTRan.Control.Slots;

/// <summary>How each periodic device fares under the schedule in force.</summary>
/// <param name="plan">That schedule.</param>
/// <param name="advice">While the network is not live, it judges the schedule by what the stations hear now.</param>
internal sealed class ScheduledDevices(SlotPlan plan, SlotAdvice? advice)
{
    private const int MostTightest = 10;
    private const string NoSlot = "It has no slot, and gets none until the network is live.";

    private UnreachedDevice[] OutOfReach => (advice?.Findings ?? plan).OutOfReach;

    // A network that starts in advise mode has no schedule that could fail.
    private string[] Failing => plan.Version > 0 ? advice?.Failing ?? [] : [];

    /// <summary>Null if its station no longer hears it, or the plan was stored without margins.</summary>
    public double? MarginDb(StationSlots part, int place)
    {
        if (advice is not null)
        {
            return advice.MarginsDb.TryGetValue(part.Devices[place].Id, out double db) ? SlotPlan.ShownDb(db) : null;
        }

        return place < part.MarginsDb.Length ? SlotPlan.ShownDb(part.MarginsDb[place]) : null;
    }

    public IEnumerable<DeviceRow> Rows()
    {
        Dictionary<string, UnreachedDevice> unreached = OutOfReach.ToDictionary(device => device.Id);
        HashSet<string> failing = [.. Failing];
        foreach (StationSlots part in plan.Stations)
        {
            for (int place = 0; place < part.Devices.Length; place++)
            {
                (string id, int slot, double powerDbm) = part.Devices[place];
                string problem = unreached.Remove(id, out UnreachedDevice? device) ? WhyUnreached(device)
                    : failing.Contains(id) ? WhyFailing(id)
                    : "";
                yield return new DeviceRow(id, part.Station, problem, slot, powerDbm, MarginDb(part, place));
            }
        }

        foreach (UnreachedDevice device in unreached.Values)
        {
            yield return new DeviceRow(device.Id, device.StationId ?? "", WhyUnreached(device));
        }

        foreach ((string device, string station) in advice?.Unserved ?? [])
        {
            yield return new DeviceRow(device, station, NoSlot);
        }
    }

    public GetSlotQualityResponse ToQuality()
    {
        List<float> marginsDb = [];
        List<string> ids = [];
        foreach (DeviceRow row in Rows().Where(row => row.MarginDb is not null))
        {
            marginsDb.Add((float)row.MarginDb!.Value);
            ids.Add(row.Id);
        }

        CollectionsMarshal.AsSpan(marginsDb).Sort(CollectionsMarshal.AsSpan(ids));
        uint[] bySlot = new uint[plan.Clock.SlotCount];
        foreach ((_, int slot, _) in plan.Stations.SelectMany(part => part.Devices))
        {
            bySlot[slot]++;
        }

        return new GetSlotQualityResponse
        {
            MarginsDb = { marginsDb },
            Tightest = { ids.Take(MostTightest) },
            DevicesBySlot = { bySlot },
        };
    }

    /// <summary>This does not go through the schedule, as a console asks every few seconds.</summary>
    public void AddProblemsTo(ProblemList problems)
    {
        problems.Add(
            ProblemKind.OutOfReach, OutOfReach, device => (Subject.Device, device.Id, WhyUnreached(device)));
        problems.Add(ProblemKind.NotDecoded, Failing, device => (Subject.Device, device, WhyFailing(device)));
    }

    private static string WhyUnreached(UnreachedDevice device) => device.StationId is { } station
        ? $"It needs {device.NeededPowerDbm:0.0} dBm to reach station {UserText.Quote(station)}, "
            + "which is more than it may send with."
        : "No station that could serve it hears it.";

    private string WhyFailing(string device) => advice!.MarginsDb.GetValueOrDefault(device) is < 0 and var marginDb
        ? $"Its signal is {-marginDb:0.0#} dB too weak for its slot, which stays as it is until the network is live."
        : "The schedule in force does not serve it, and stays as it is until the network is live.";
}
