using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;

namespace IoTRan.Emulator.Periodic;

/// <summary>
/// Carries schedules from the stations to their devices. One that has not heard keeps to its last order.
/// </summary>
internal sealed class SlotOrders
{
    // A smaller change of power rides on an acknowledgement.
    private const double WorthAnOrderDb = 1;

    private readonly Dictionary<string, (Order Order, long HeardAtUs)> _sent = [];

    /// <summary>What each device followed in the last period.</summary>
    public Dictionary<string, Order> Followed { get; private set; } = [];

    /// <param name="schedule">As it reaches its station.</param>
    /// <param name="downlink">That station's.</param>
    /// <param name="now">That moment, on both clocks.</param>
    /// <param name="slotUs">The length of the downlink's slots.</param>
    public void Send(Schedule schedule, Downlink downlink, (long Slot, long Us) now, double slotUs)
    {
        foreach (Order order in schedule.Devices.Select(device => new Order(schedule, device)))
        {
            bool isKnown = _sent.TryGetValue(order.Device.Device, out var last) && last.HeardAtUs < long.MaxValue;
            if (!isKnown || Differs(order, last.Order))
            {
                long? heardAtUs =
                    now.Us + (long?)(slotUs * (downlink.Order(now.Slot, listensEverySlots: 1) - now.Slot));
                _sent[order.Device.Device] = (order, heardAtUs ?? long.MaxValue);
            }
        }
    }

    /// <summary>Moves on to a later period, in which the stations have these orders in force.</summary>
    public void Follow(Dictionary<string, Order> inForce, long momentUs)
    {
        var followed = new Dictionary<string, Order>(inForce.Count);
        foreach ((string device, Order order) in inForce)
        {
            if (_sent.GetValueOrDefault(device).HeardAtUs <= momentUs)
            {
                followed[device] = order;
            }
            else if (Followed.TryGetValue(device, out Order earlier))
            {
                followed[device] = Differs(order, earlier) ? earlier : order;
            }
        }

        foreach (string gone in Followed.Keys.Where(device => !inForce.ContainsKey(device)))
        {
            _sent.Remove(gone);
        }

        Followed = followed;
    }

    private static bool Differs(Order order, Order last) =>
        order.Device.Slot != last.Device.Slot
        || order.Schedule.Slots != last.Schedule.Slots
        || order.Schedule.Station != last.Schedule.Station
        || Math.Abs(order.Device.PowerDbm - last.Device.PowerDbm) >= WorthAnOrderDb;
}
