namespace IoTRan.Formats;

/// <summary>Says, once each, what has been assumed of the power behind an input's uplinks.</summary>
public sealed class PowerAssumptions(string name, LoRaSettings settings)
{
    private readonly HashSet<double> _saidPowers = [];
    private bool _hasSaidAdr;

    public static string Of(string name, double powerDbm) =>
        $"{name}: gains are RSSI less an assumed transmit power of {powerDbm} dBm. For another, give --tx-power-dbm.";

    /// <summary>What this uplink adds to what has been said.</summary>
    public List<string> NewWith(LoRaUplink uplink)
    {
        List<string> warnings = [];
        double powerDbm = settings.PowerDbm(uplink);
        if (settings.TxPowerDbm is null && _saidPowers.Add(powerDbm))
        {
            warnings.Add($"{Of(name, powerDbm)} Under ADR a device may send with less.");
        }

        if (uplink.UsesAdr && !_hasSaidAdr)
        {
            _hasSaidAdr = true;
            warnings.Add(
                $"{name}: devices such as {uplink.Device} use ADR, and no message says how far the server has "
                + $"turned them down. They are taken to send with {powerDbm} dBm. Where one sends with less, its "
                + "planned power is too high by as much.");
        }

        return warnings;
    }
}
