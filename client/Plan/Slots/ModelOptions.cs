using System.CommandLine;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;
using IoTRan.Slots.Model;
using static IoTRan.Radio.SlotLimits;

namespace IoTRan.Cli.Plan.Slots;

/// <summary>An option for each parameter of the radio model.</summary>
internal static class ModelOptions
{
    private const double Mega = 1e6;
    private const double Milli = 1e-3;

    private static readonly SlotParameters Usual = SlotParameters.Default;

    private static readonly Option<int?> PacketBits =
        NumberOption.Within("--packet-bits", "L", 1, MostPacketBits, $"The size of a packet. Default: {Usual.Packet.Bits}.");

    private static readonly Option<double?> BandwidthMhz = Number(
        "--bandwidth-mhz", "B", LeastBandwidthHz / Mega, MostBandwidthHz / Mega,
        "The width of the channel.", Usual.Packet.BandwidthHz / Mega);

    private static readonly Option<double?> SlotMs =
        Number("--slot-ms", "T", 1e-4, 1e5, "The length of a slot.", Usual.Packet.SlotSeconds / Milli);

    private static readonly Option<double?> NoiseDbm =
        Number("--noise-dbm", "N", Limits.LowestLevelDbm, Limits.HighestLevelDbm, "The noise in the channel.", Usual.NoiseDbm);

    private static readonly Option<double?> TargetError = Number(
        "--target-error", "E", LeastTargetError, MostTargetError,
        "The share of its packets that a device may lose.", Usual.TargetError);

    private static readonly Option<double?> Headroom = Number(
        "--headroom", "A", 0, MostOverNoise,
        "The interference that powers leave room for, over the noise.", Usual.Headroom);

    private static readonly Option<double?> Sensitivity = Number(
        "--sensitivity", "G", 0, MostOverNoise,
        "The weakest interferer that is planned for, over the noise.", Usual.Sensitivity);

    private static readonly Option<double?> MaxPowerDbm = NumberOption.Within<double>(
        "--max-power-dbm", "P", Limits.LowestLevelDbm, Limits.HighestLevelDbm, "A device that needs more gets no slot.");

    private static readonly Option<double?> MinPowerDbm = NumberOption.Within<double>(
        "--min-power-dbm", "P", Limits.LowestLevelDbm, Limits.HighestLevelDbm,
            "A device that needs less sends with this.");

    private static readonly Option<double?> CarrierMhz =
        Number("--carrier-mhz", "F", 1, 1e6, "For the gains that --positions adds.", Usual.Path.CarrierHz / Mega);

    private static readonly Option<double?> PathExponent =
        Number("--path-exponent", "X", 1, 10, "Likewise: how fast they fall with distance.", Usual.Path.Exponent);

    private static readonly Option<double?> PathOffsetDb =
        Number("--path-offset-db", "D", -100, 100, "Likewise: the constant part of the loss.", Usual.Path.OffsetDb);

    public static IEnumerable<Option> All =>
    [
        PresetOption.Preset, PacketBits, BandwidthMhz, SlotMs, NoiseDbm, TargetError, Headroom, Sensitivity,
        MinPowerDbm, MaxPowerDbm, CarrierMhz, PathExponent, PathOffsetDb,
    ];

    /// <summary>What no option gives comes from the band, or with none from the paper.</summary>
    public static SlotParameters Read(ParseResult parsed, BandPhysics? band)
    {
        (double? leastDbm, double? mostDbm) = (parsed.GetValue(MinPowerDbm), parsed.GetValue(MaxPowerDbm));
        if (BandPhysics.FaultOfPowers(band, (MinPowerDbm.Name, leastDbm), (MaxPowerDbm.Name, mostDbm)) is { } fault)
        {
            throw new BadInputException($"{fault.Setting}: {fault.Problem}");
        }

        var ofBand = SlotParameters.For(band, parsed.GetValue(BandwidthMhz) * Mega);
        return new SlotParameters
        {
            Packet = ofBand.Packet with
            {
                Bits = parsed.GetValue(PacketBits) ?? ofBand.Packet.Bits,
                SlotSeconds = parsed.GetValue(SlotMs) * Milli ?? ofBand.Packet.SlotSeconds,
            },
            Path = new LogDistancePath(
                parsed.GetValue(CarrierMhz) * Mega ?? ofBand.Path.CarrierHz,
                parsed.GetValue(PathExponent) ?? Usual.Path.Exponent,
                parsed.GetValue(PathOffsetDb) ?? Usual.Path.OffsetDb),
            NoiseDbm = parsed.GetValue(NoiseDbm) ?? ofBand.NoiseDbm,
            TargetError = parsed.GetValue(TargetError) ?? Usual.TargetError,
            Headroom = parsed.GetValue(Headroom) ?? Usual.Headroom,
            Sensitivity = parsed.GetValue(Sensitivity) ?? Usual.Sensitivity,
            LeastPowerDbm = leastDbm ?? ofBand.LeastPowerDbm,
            MostPowerDbm = mostDbm ?? ofBand.MostPowerDbm,
        }.Checked();
    }

    private static Option<double?> Number(string name, string symbol, double least, double most, string meaning, double usual) =>
        NumberOption.Within(name, symbol, least, most, $"{meaning} Default: {usual}.");
}
