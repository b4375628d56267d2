using IoTRan.Api.V1;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;
using IoTRan.Slots.Model;

namespace IoTRan.Emulator.Periodic;

/// <summary>Devices that walk about, and send one packet in every period.</summary>
/// <param name="Count">How many there are at any time.</param>
/// <param name="SpeedMps">How fast they walk.</param>
/// <param name="StayRounds">The mean number of rounds until one vanishes and a new one appears elsewhere, or 0.</param>
/// <param name="SpareSlots">What the operator asks of the controller.</param>
public sealed record PeriodicPopulation(
    int Count, double SpeedMps = PeriodicPopulation.UsualSpeedMps, int StayRounds = 0, int SpareSlots = 0)
{
    public const double UsualSpeedMps = 1;

    public string Summary => $"{Count} periodic devices";

    /// <summary>
    /// The paper's link on a channel as wide as the world's: the same channel uses a slot, and noise per hertz.
    /// </summary>
    public static SlotParameters ParametersFor(BandPlan plan)
    {
        SlotParameters paper = SlotParameters.Default;
        double widening = plan.ChannelHz / paper.Packet.BandwidthHz;
        return paper with
        {
            Packet = new ShortPacket(paper.Packet.Bits, plan.ChannelHz, paper.Packet.SlotSeconds / widening),
            NoiseDbm = paper.NoiseDbm + Decibels.FromLinear(widening),
        };
    }

    public SlotSettings ToSettings(Scenario scenario)
    {
        SlotParameters parameters = ParametersFor(scenario.Plan);
        return new SlotSettings
        {
            Channel = (uint)scenario.ReservedChannel!.Value,
            BandwidthHz = parameters.Packet.BandwidthHz,
            SlotMs = 1000 * parameters.Packet.SlotSeconds,
            NoiseDbm = parameters.NoiseDbm,
            Spare = (uint)SpareSlots,
        };
    }
}
