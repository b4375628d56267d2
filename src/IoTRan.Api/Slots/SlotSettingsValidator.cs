using IoTRan.Api.V1;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;
using static IoTRan.Radio.SlotLimits;

namespace IoTRan.Api;

public static class SlotSettingsValidator
{
    private const uint MostSpareSlots = 1000;
    private const uint LongestLeadMs = 600_000;
    private const uint LongestMemoryMs = 86_400_000;

    public static IEnumerable<NetworkFault?> Check(Network network)
    {
        if (network.Slots is not { } slots)
        {
            return [];
        }

        (double quietest, double loudest) = (Limits.LowestLevelDbm, Limits.HighestLevelDbm);
        NetworkFault?[] faults =
        [
            slots.HasChannel ? CheckChannel(slots.Channel, network.Spectrum) : null,
            FieldRules.OneOf("slots.method", slots.HasMethod, slots.Method, NetworkValidator.SlotMethods),
            FieldRules.Within("slots.spare", slots.HasSpare, slots.Spare, 0, MostSpareSlots),
            FieldRules.Within("slots.packet_bits", slots.HasPacketBits, slots.PacketBits, 1, MostPacketBits),
            FieldRules.Within("slots.bandwidth_hz", slots.HasBandwidthHz, slots.BandwidthHz, LeastBandwidthHz, MostBandwidthHz),
            FieldRules.Within("slots.slot_ms", slots.HasSlotMs, slots.SlotMs, 1e-3, 1e5),
            FieldRules.Within("slots.noise_dbm", slots.HasNoiseDbm, slots.NoiseDbm, quietest, loudest),
            FieldRules.Within("slots.target_error", slots.HasTargetError, slots.TargetError, LeastTargetError, MostTargetError),
            FieldRules.Within("slots.headroom", slots.HasHeadroom, slots.Headroom, 0, MostOverNoise),
            FieldRules.Within("slots.sensitivity", slots.HasSensitivity, slots.Sensitivity, 0, MostOverNoise),
            FieldRules.Within("slots.max_power_dbm", slots.HasMaxPowerDbm, slots.MaxPowerDbm, quietest, loudest),
            FieldRules.Within("slots.min_power_dbm", slots.HasMinPowerDbm, slots.MinPowerDbm, quietest, loudest),
            FieldRules.Within("slots.lead_ms", slots.HasLeadMs, slots.LeadMs, 0, LongestLeadMs),
            FieldRules.Within("slots.forget_after_ms", slots.HasForgetAfterMs, slots.ForgetAfterMs, 1, LongestMemoryMs),
        ];
        BandPhysics? band = network.Spectrum.Physics();
        return Array.Exists(faults, fault => fault is not null)
            ? faults
            : [CheckPacket(slots, band), CheckPowers(slots, band)];
    }

    public static ShortPacket ToPacket(this SlotSettings slots, BandPhysics? band)
    {
        ShortPacket usual = band?.Packet ?? new ShortPacket();
        return usual with
        {
            Bits = slots.HasPacketBits ? (int)slots.PacketBits : usual.Bits,
            BandwidthHz = slots.HasBandwidthHz ? slots.BandwidthHz : usual.BandwidthHz,
            SlotSeconds = slots.HasSlotMs ? slots.SlotMs / 1000 : usual.SlotSeconds,
        };
    }

    private static NetworkFault? CheckPowers(SlotSettings slots, BandPhysics? band)
    {
        (string, double?) least = ("min_power_dbm", slots.HasMinPowerDbm ? slots.MinPowerDbm : null);
        (string, double?) most = ("max_power_dbm", slots.HasMaxPowerDbm ? slots.MaxPowerDbm : null);
        return BandPhysics.FaultOfPowers(band, least, most) is var (setting, problem)
            ? new($"slots.{setting}", problem)
            : null;
    }

    private static NetworkFault? CheckChannel(uint channel, SpectrumSettings? spectrum) =>
        FieldRules.Channel("slots.channel", given: true, channel, SpectrumValidator.NumberingOf(spectrum))
        ?? FieldRules.Allowed("slots.channel", given: true, channel, spectrum?.AllowedChannels());

    private static NetworkFault? CheckPacket(SlotSettings slots, BandPhysics? band)
    {
        ShortPacket packet = slots.ToPacket(band);
        string problem = $"no power gets {packet.Bits} bits through in {packet.ChannelUses:G4} channel uses.";
        return double.IsFinite(packet.ThresholdSinr(slots.HasTargetError ? slots.TargetError : ShortPacket.UsualTargetError))
            ? null
            : new("slots.packet_bits", $"{problem} Lower it, or raise bandwidth_hz or slot_ms.");
    }
}
