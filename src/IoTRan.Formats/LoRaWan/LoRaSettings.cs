using IoTRan.Control.LoRaWan;

namespace IoTRan.Formats;

/// <summary>How receptions become stations' gains.</summary>
public sealed record LoRaSettings
{
    /// <summary>The usual limit in Europe. No message carries the real power.</summary>
    public const double UsualPowerDbm = 14;

    /// <summary>What devices for US915 usually can send.</summary>
    public const double UsualUs915PowerDbm = 20;

    /// <summary>Stands in until a link has shown its own.</summary>
    public const double UsualSpreadDb = 3;

    /// <summary>
    /// At spreading factor 7, which needs an SNR of -7.5 dB, over the -117 dBm of noise in 125 kHz. The planner's model
    /// is of an ideal code, and would turn a device down further than LoRa can follow.
    /// </summary>
    public const double SensitivityDbm = -124.5;

    /// <summary>About as long as a slow frame is on the air.</summary>
    public static readonly TimeSpan UsualSlot = TimeSpan.FromSeconds(1);

    public bool NamesGatewaysByEui { get; init; }

    /// <summary>By a gateway's name or EUI, spelt as <see cref="LoRaIds"/> does.</summary>
    public IReadOnlyDictionary<string, string> StationOfGateway { get; init; } = new Dictionary<string, string>();

    /// <summary>If given, all gateways that have no station of their own count as this one.</summary>
    public string? DefaultStation { get; init; }

    public IdPatterns Stations { get; init; } = IdPatterns.All;

    public bool SubtractsNoise { get; init; } = true;

    /// <summary>What the user says that the devices send with.</summary>
    public double? TxPowerDbm { get; init; }

    /// <summary>What the user says that the network is in. It wins over what the messages say.</summary>
    public Region? Region { get; init; }

    /// <summary>Too low a guess would have every order turn its device down.</summary>
    public double PowerDbm(LoRaUplink uplink) =>
        TxPowerDbm ?? (uplink.FrequencyHz is >= 902e6 and < 915e6 ? UsualUs915PowerDbm : UsualPowerDbm);

    /// <summary>False for a gateway that the user has left out, whose faults are then none of the user's.</summary>
    public bool Concerns(UnusedReception reception) =>
        reception.Gateway is not { } gateway || Stations.Match(StationOfGateway.GetValueOrDefault(gateway, gateway));

    public double? SignalDbm(Reception reception) =>
        SubtractsNoise && reception is { RssiDbm: { } rssiDbm, SnrDb: { } snrDb }
            ? NoiseCorrection.SignalDbm(rssiDbm, snrDb)
            : reception.RssiDbm;
}
