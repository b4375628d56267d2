using System.Text.Json.Nodes;
using IoTRan.Radio;
using IoTRan.Slots.Model;

namespace IoTRan.Control.Slots;

/// <summary>
/// Gives a preset's radio model to a network that was stored with the paper's. The operator's own description tells
/// which values were chosen, and those stay, as far as they are legal.
/// </summary>
internal static class PresetMigration
{
    public static SlotLoopSettings Apply(SlotLoopSettings stored, string document)
    {
        // Every preset has a least power, so one that lacks it is old.
        SlotParameters old = stored.Parameters;
        if (old.LeastPowerDbm is not null || !document.Contains("\"preset\":", StringComparison.Ordinal))
        {
            return stored;
        }

        JsonNode network = JsonNode.Parse(document)!;
        if (BandPhysics.Named((string?)network["spectrum"]?["preset"]) is not { } band)
        {
            return stored;
        }

        double? Chosen(string field) => (double?)network["slots"]?[field];

        var usual = SlotParameters.For(band, Chosen("bandwidth_hz"));
        double slotSeconds = Chosen("slot_ms") is null ? usual.Packet.SlotSeconds : old.Packet.SlotSeconds;
        double mostDbm = Math.Min(old.MostPowerDbm ?? band.MostPowerDbm, band.LegalPowerDbm);
        SlotParameters parameters = old with
        {
            Packet = usual.Packet with { Bits = old.Packet.Bits, SlotSeconds = slotSeconds },
            Path = usual.Path,
            NoiseDbm = Chosen("noise_dbm") ?? usual.NoiseDbm,
            LeastPowerDbm = Math.Min(band.LeastPowerDbm, mostDbm),
            MostPowerDbm = mostDbm,
        };
        return stored with { Parameters = parameters };
    }
}
