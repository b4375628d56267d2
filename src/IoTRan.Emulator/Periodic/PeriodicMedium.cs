using IoTRan.Api.V1;
using IoTRan.Radio;
using IoTRan.Slots.Model;

namespace IoTRan.Emulator.Periodic;

/// <summary>What a device has been told, and by which schedule.</summary>
internal readonly record struct Order(Schedule Schedule, ScheduledDevice Device)
{
    /// <summary>How many slots after this moment its next packet goes out.</summary>
    public long SlotsUntilSending(long momentUs)
    {
        long slotsRun = (long)Math.Floor((momentUs - Schedule.FromUnixUs) / Schedule.SlotUs);
        return (Device.Slot - (slotsRun % Schedule.Slots) + Schedule.Slots) % Schedule.Slots;
    }
}

/// <summary>Plays one period, from true positions and with every sender counted at every station, however faint.</summary>
internal sealed class PeriodicMedium(IReadOnlyList<Site> stations, SlotParameters parameters)
{
    private readonly Dictionary<string, Site> _stations = stations.ToDictionary(station => station.Id);

    /// <summary>A device that two stations claim, as one of them is behind, obeys the newer schedule.</summary>
    public static Dictionary<string, Order> OrdersIn(IEnumerable<Schedule> inForce)
    {
        var orders = new Dictionary<string, Order>();
        foreach (Schedule schedule in inForce.OrderBy(schedule => schedule.Version))
        {
            foreach (ScheduledDevice device in schedule.Devices)
            {
                orders[device.Device] = new Order(schedule, device);
            }
        }

        return orders;
    }

    /// <summary>
    /// The chance that each device loses its next packet. Stations on different versions may have periods of different lengths,
    /// so who meets whom goes by the time of sending, not by the number of the slot.
    /// </summary>
    public double[] Errors(IReadOnlyList<(Site Place, Order Order)> devices, long momentUs)
    {
        double exponent = parameters.Path.Exponent;
        long[] waits = [.. devices.Select(device => device.Order.SlotsUntilSending(momentUs))];
        Sender[] senders =
            [.. devices.Select(each => Sender.At(each.Place, each.Order.Device.PowerDbm, parameters))];
        var errors = new double[devices.Count];
        foreach (IGrouping<long, int> slot in Enumerable.Range(0, devices.Count).GroupBy(device => waits[device]))
        {
            bool IsSending(int device) => slot.Key % devices[device].Order.Schedule.Slots == waits[device];
            var field = new SenderField([.. senders.Where((_, device) => IsSending(device))], exponent);
            foreach (int device in slot)
            {
                Site station = _stations[devices[device].Order.Schedule.Station];
                double signal = senders[device].PowerAt(station, exponent);
                double interference = Math.Max(0, field.PowerAt(station) - signal);
                errors[device] = parameters.Packet.ErrorProbability(signal / (1 + interference));
            }
        }

        return errors;
    }
}
