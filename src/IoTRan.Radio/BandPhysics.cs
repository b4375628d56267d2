using IoTRan.Radio.Propagation;

namespace IoTRan.Radio;

/// <summary>What a preset brings besides its channels.</summary>
/// <remarks>
/// LoRaWAN's legal powers are those of Semtech's LoRaMac-node, and 2 to 20 dBm is the range of an SX1276. The standard
/// bands name no country: their usual powers are within both Germany's and the United States' entries in Linux's
/// wireless-regdb, and the 10 dBm per MHz of EN 300 328. 30 dBm is the most that either entry allows on any channel,
/// and -20 to 8 dBm is within the range of an nRF52840. The other figures are our own choices for usual radios.
/// </remarks>
public sealed record BandPhysics
{
    public static BandPhysics Eu868 { get; } = new()
    {
        Name = "EU868",
        CarrierHz = 868e6,
        Packet = new ShortPacket(BandwidthHz: 125e3, SlotSeconds: 0.1),
        NoiseDbm = -117,
        ThresholdDbm = -90,
        RadiusM = 2000,
        LeastPowerDbm = 2,
        MostPowerDbm = 16,
        LegalPowerDbm = 16,
    };

    public static BandPhysics Us915 { get; } =
        Eu868 with { Name = "US915", CarrierHz = 909e6, MostPowerDbm = 20, LegalPowerDbm = 30 };

    public static BandPhysics Ieee802154 { get; } = new()
    {
        Name = StandardBand.Ieee802154.Name,
        CarrierHz = 2440e6,
        Packet = new ShortPacket(BandwidthHz: 2e6, SlotSeconds: 4e-3) { ReceiverLossDb = 12 },
        NoiseDbm = -101,
        ThresholdDbm = -75,
        RadiusM = 100,
        LeastPowerDbm = -20,
        MostPowerDbm = 8,
        LegalPowerDbm = 30,
    };

    public static BandPhysics Wifi24 { get; } = new()
    {
        Name = StandardBand.Wifi24.Name,
        CarrierHz = 2440e6,
        Packet = new ShortPacket(BandwidthHz: 20e6, SlotSeconds: 200e-6) { ReceiverLossDb = 12 },
        NoiseDbm = -94,
        ThresholdDbm = -62,
        RadiusM = 200,
        LeastPowerDbm = 0,
        MostPowerDbm = 20,
        LegalPowerDbm = 30,
    };

    public static BandPhysics Wifi5 { get; } =
        Wifi24 with { Name = StandardBand.Wifi5.Name, CarrierHz = 5500e6, RadiusM = 100, MostPowerDbm = 13 };

    public static IReadOnlyList<BandPhysics> All { get; } = [Eu868, Us915, Ieee802154, Wifi24, Wifi5];

    public required string Name { get; init; }

    public required double CarrierHz { get; init; }

    public required ShortPacket Packet { get; init; }

    /// <summary>In one channel.</summary>
    public required double NoiseDbm { get; init; }

    public required double ThresholdDbm { get; init; }

    public required double RadiusM { get; init; }

    /// <summary>The least that the band's usual devices can be told to send with.</summary>
    public required double LeastPowerDbm { get; init; }

    /// <summary>The most that they can, and may on every channel.</summary>
    public required double MostPowerDbm { get; init; }

    /// <summary>No setting may ask for more.</summary>
    public required double LegalPowerDbm { get; init; }

    /// <summary>Null if no preset has that name.</summary>
    public static BandPhysics? Named(string? name) => All.FirstOrDefault(band => band.Name == name);

    public double NoiseDbmIn(double bandwidthHz) => NoiseDbm + Decibels.FromLinear(bandwidthHz / Packet.BandwidthHz);

    /// <summary>
    /// What is wrong with a range of powers, or null. A limit that is not given is the band's, if any.
    /// </summary>
    /// <param name="band">Null if there is no preset.</param>
    /// <param name="least">The setting's name, and its value.</param>
    /// <param name="most">Likewise.</param>
    public static (string Setting, string Problem)? FaultOfPowers(
        BandPhysics? band, (string Name, double? Dbm) least, (string Name, double? Dbm) most)
    {
        if (most.Dbm > band?.LegalPowerDbm)
        {
            return (most.Name, $"{most.Dbm} dBm is not legal in {band.Name}. Give at most {band.LegalPowerDbm}.");
        }

        (double? leastDbm, double? mostDbm) = (least.Dbm ?? band?.LeastPowerDbm, most.Dbm ?? band?.MostPowerDbm);
        string problem = $"the least power, {leastDbm} dBm, is above the most, {mostDbm}.";
        string remedy = $"Give the devices' range as {least.Name} and {most.Name}.";
        return leastDbm > mostDbm ? (least.Dbm is null ? most.Name : least.Name, $"{problem} {remedy}") : null;
    }
}
