using IoTRan.Api.V1;

namespace IoTRan.Emulator.Periodic;

/// <summary>The schedules that the stations have received, and from when each applies.</summary>
internal sealed class ScheduleInbox
{
    private readonly Dictionary<string, List<(Schedule Schedule, long FromUs)>> _received = [];

    /// <summary>A schedule that comes late applies from when it came.</summary>
    public void Receive(Schedule schedule, long nowUs)
    {
        _received.TryAdd(schedule.Station, []);
        _received[schedule.Station].Add((schedule, Math.Max(schedule.FromUnixUs, nowUs)));
    }

    /// <summary>What each station was following then. Each call must ask about a later moment than the last.</summary>
    public List<Schedule> InForceAt(long momentUs)
    {
        var inForce = new List<Schedule>();
        foreach (List<(Schedule Schedule, long FromUs)> received in _received.Values)
        {
            if (received.FindLastIndex(entry => entry.FromUs <= momentUs) is >= 0 and int latest)
            {
                received.RemoveRange(0, latest);
                inForce.Add(received[0].Schedule);
            }
        }

        return inForce;
    }
}
