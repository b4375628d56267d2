using IoTRan.Radio;

namespace IoTRan.Slots.Model;

/// <summary>A device that gets no slot. It has no station if none hears it; otherwise it needs more power than the cap.</summary>
public sealed record UnreachedDevice(string Id, string? StationId, double? NeededPowerDbm);

/// <summary>Gives each device the station that hears it best, and the power at which it arrives there just loud enough.</summary>
internal sealed class PowerControl
{
    private readonly SlotParameters _parameters;
    private readonly Gain?[] _best;
    private readonly double _arrivalDbm;
    private readonly double _mostPowerDbm;

    public PowerControl(GainTable table, SlotParameters parameters, double arrivalPower)
    {
        _arrivalDbm = parameters.NoiseDbm + Decibels.FromLinear(arrivalPower);
        _mostPowerDbm = parameters.MostPowerDbm ?? double.PositiveInfinity;
        _parameters = parameters;
        _best = ServingStations.Choose(table, parameters);
        if (table.SilentStations.Count > 0)
        {
            HandOver(table);
        }
    }

    /// <summary>The gain to the serving station, or null if no station hears the device.</summary>
    public Gain? ServingGain(int device) => _best[device];

    /// <summary>
    /// A measured link gets a margin for fading, as far as the cap leaves room for one. No device is told
    /// to send with less than it can.
    /// </summary>
    public double PowerDbm(Gain serving)
    {
        double steadyDbm = SteadyPowerDbm(serving);
        double wantedDbm = serving.Measured(_parameters)?.WantedPowerDbm(steadyDbm) ?? steadyDbm;
        wantedDbm = Math.Max(wantedDbm, _parameters.LeastPowerDbm ?? wantedDbm);
        return Math.Max(steadyDbm, Math.Min(wantedDbm, _mostPowerDbm));
    }

    /// <summary>How much louder than the arrival power the device arrives, at its mean gain.</summary>
    public double MarginDb(Gain serving) => PowerDbm(serving) - SteadyPowerDbm(serving);

    public bool Reaches(Gain serving) => PowerDbm(serving) <= _mostPowerDbm;

    private void HandOver(GainTable table)
    {
        bool IsSilent(Gain gain) => table.SilentStations.Contains(table.StationIds[gain.Station]);

        GainTable others = table with { Gains = Array.FindAll(table.Gains, gain => !IsSilent(gain) && Reaches(gain)) };
        foreach (Gain next in ServingStations.Choose(others, _parameters).OfType<Gain>())
        {
            _best[next.Device] = IsSilent(_best[next.Device]!.Value) ? next : _best[next.Device];
        }
    }

    private double SteadyPowerDbm(Gain serving) => _arrivalDbm - serving.Db;
}
