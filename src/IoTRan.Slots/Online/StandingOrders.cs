using IoTRan.Radio;
using IoTRan.Slots.Model;

namespace IoTRan.Slots.Online;

/// <summary>What one device was last told.</summary>
public readonly record struct DeviceOrder(string Station, int Slot, double PowerDbm);

/// <summary>Judges a schedule that was made for other gains. Its devices keep their stations and powers.</summary>
public static class StandingOrders
{
    private const double Rounding = 1e-9;

    /// <summary>The devices that are heard and would not be decoded, or are within reach and have no slot.</summary>
    /// <param name="orders">By device.</param>
    /// <param name="table">What the stations hear now.</param>
    /// <param name="problem">Of that table.</param>
    public static string[] Failing(
        IReadOnlyDictionary<string, DeviceOrder> orders, GainTable table, SlotProblem problem)
    {
        SlotParameters parameters = problem.Parameters;
        Dictionary<string, double> signals = [];
        Dictionary<(string Station, int Slot), double> interference = [];
        foreach (Gain gain in table.Gains)
        {
            (string device, string station) = (table.DeviceIds[gain.Device], table.StationIds[gain.Station]);
            if (!orders.TryGetValue(device, out DeviceOrder order) || table.SilentStations.Contains(station))
            {
                continue;
            }

            double overNoiseDb = order.PowerDbm - parameters.NoiseDbm;
            if (order.Station == station)
            {
                signals[device] = Decibels.ToLinear(overNoiseDb + gain.Db);
            }
            else if (Decibels.ToLinear(overNoiseDb + gain.InterferingDb) is var power
                && power >= parameters.Sensitivity)
            {
                interference[(station, order.Slot)] = interference.GetValueOrDefault((station, order.Slot)) + power;
            }
        }

        // A link that fades needs its margin on top.
        Dictionary<string, double> marginsDb =
            problem.DeviceIds.Index().ToDictionary(each => each.Item, each => problem.MarginDb(each.Index));
        Dictionary<string, string> servedBy = problem.DeviceIds.Index()
            .ToDictionary(each => each.Item, each => problem.StationIds[problem.StationOf(each.Index)]);
        double leastSinr = parameters.Packet.ThresholdSinr(parameters.TargetError) * (1 - Rounding);
        bool Fails(string device)
        {
            // An order whose power is out of range is not sent.
            if (!orders.TryGetValue(device, out DeviceOrder order) || !parameters.Allows(order.PowerDbm))
            {
                return marginsDb.ContainsKey(device);
            }

            // What a silent station hears is not known. Its device fails if another station could serve it.
            if (table.SilentStations.Contains(order.Station))
            {
                return servedBy.TryGetValue(device, out string? station) && station != order.Station;
            }

            double disturbance = 1 + interference.GetValueOrDefault((order.Station, order.Slot));
            double sinr = signals.GetValueOrDefault(device) / disturbance;
            return sinr < leastSinr * Decibels.ToLinear(marginsDb.GetValueOrDefault(device));
        }

        return [.. table.DeviceIds.Where(Fails)];
    }
}
