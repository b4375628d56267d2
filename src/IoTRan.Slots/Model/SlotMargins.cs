using IoTRan.Radio;

namespace IoTRan.Slots.Model;

/// <summary>How far each device's signal is above what its error target needs, under the interference planned for.</summary>
public static class SlotMargins
{
    /// <summary>
    /// The interference that a device can bear, over the noise. It is the headroom, or more where the device cannot
    /// turn down far enough. A measured link's margin is kept for its fading.
    /// </summary>
    public static double RoomOf(SlotProblem problem, int device)
    {
        (double powerDbm, double headroom) = (problem.PowerDbm(device), problem.Parameters.Headroom);
        if (powerDbm != problem.Parameters.LeastPowerDbm)
        {
            return headroom;
        }

        double steadyDbm = powerDbm - problem.MarginDb(device);
        double wantedDbm = problem.MeasuredLinkOf(device)?.WantedPowerDbm(steadyDbm) ?? steadyDbm;
        return Math.Max(headroom, ((1 + headroom) * Decibels.ToLinear(powerDbm - wantedDbm)) - 1);
    }

    /// <summary>By device, in dB. A device alone in its slot has all of the headroom, and one at the limit has 0.</summary>
    public static double[] Of(SlotProblem problem, int[] slots)
    {
        var marginsDb = new double[problem.DeviceCount];

        // By slot, after a first place for the devices that have none.
        var interference = new double[slots.DefaultIfEmpty().Max() + 2];
        for (int station = 0; station < problem.StationCount; station++)
        {
            Array.Clear(interference);
            foreach (Link link in problem.LinksTo(station))
            {
                interference[slots[link.Device] + 1] += link.Power;
            }

            foreach (int device in problem.DevicesOf(station))
            {
                double suffered = interference[slots[device] + 1];
                marginsDb[device] = Decibels.FromLinear((1 + RoomOf(problem, device)) / (1 + suffered));
            }
        }

        return marginsDb;
    }
}
