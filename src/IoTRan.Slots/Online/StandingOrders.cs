using IoTRan.Radio;
using IoTRan.Slots.Model;

namespace IoTRan.Slots.Online;

/// <summary>What one device was last told.</summary>
public readonly record struct DeviceOrder(string Station, int Slot, double PowerDbm);

/// <summary>How a schedule that was made for other gains fares.</summary>
/// <param name="Failing">Devices that are heard and would not be decoded, or are in reach and have no slot.</param>
/// <param name="MarginsDb">As <see cref="SlotMargins"/> has them, for the devices that their own stations hear.</param>
public sealed record StandingVerdict(string[] Failing, Dictionary<string, double> MarginsDb);

/// <summary>Judges a schedule that was made for other gains. Its devices keep their stations and powers.</summary>
public static class StandingOrders
{
    private const double RoundingDb = 1e-8;

    /// <param name="orders">By device.</param>
    /// <param name="table">What the stations hear now.</param>
    /// <param name="problem">Of that table.</param>
    public static StandingVerdict Judge(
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

        Dictionary<string, int> inReach = problem.DeviceIds.Index().ToDictionary(each => each.Item, each => each.Index);
        double leastSinrDb = Decibels.FromLinear(parameters.Packet.ThresholdSinr(parameters.TargetError));
        Dictionary<string, double> marginsDb = [];
        foreach ((string device, double signal) in signals)
        {
            DeviceOrder order = orders[device];
            double sinr = signal / (1 + interference.GetValueOrDefault((order.Station, order.Slot)));
            double fadingDb = inReach.TryGetValue(device, out int number) ? FadingDb(problem, number) : 0;
            marginsDb[device] = Decibels.FromLinear(sinr) - leastSinrDb - fadingDb;
        }

        bool Fails(string device)
        {
            // An order whose power is out of range is not sent.
            if (!orders.TryGetValue(device, out DeviceOrder order) || !parameters.Allows(order.PowerDbm))
            {
                return inReach.ContainsKey(device);
            }

            // What a silent station hears is not known. Its device fails if another station could serve it.
            if (table.SilentStations.Contains(order.Station))
            {
                return inReach.TryGetValue(device, out int number)
                    && problem.StationIds[problem.StationOf(number)] != order.Station;
            }

            return marginsDb.GetValueOrDefault(device, double.NegativeInfinity) < -RoundingDb;
        }

        return new StandingVerdict([.. table.DeviceIds.Where(Fails)], marginsDb);
    }

    // A link that fades needs this on top. What a device has only because it cannot turn down is not needed.
    private static double FadingDb(SlotProblem problem, int device) => problem.MarginDb(device)
        - Decibels.FromLinear((1 + SlotMargins.RoomOf(problem, device)) / (1 + problem.Parameters.Headroom));
}
