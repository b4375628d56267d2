using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Slots.Model;

/// <summary>The radio model of periodic devices. A power with no unit in its name is linear, and divided by the noise.</summary>
public sealed record SlotParameters
{
    public static SlotParameters Default { get; } = new();

    public ShortPacket Packet { get; init; } = new();

    /// <summary>Gives the gains that were not measured: in scoring, and in generated networks.</summary>
    public LogDistancePath Path { get; init; } = new();

    /// <summary>Over the whole band.</summary>
    public double NoiseDbm { get; init; } = -94;

    public double TargetError { get; init; } = ShortPacket.UsualTargetError;

    /// <summary>The paper's alpha: how much interference a device's power leaves room for.</summary>
    public double Headroom { get; init; } = 1;

    /// <summary>The paper's gamma: the weakest signal that a station can measure.</summary>
    public double Sensitivity { get; init; } = 0.1;

    /// <summary>A device that would need more is out of reach, and gets no slot. Null for no cap.</summary>
    public double? MostPowerDbm { get; init; }

    /// <summary>
    /// A device that would need less sends with this, and is planned for as that loud. Null for no floor.
    /// </summary>
    public double? LeastPowerDbm { get; init; }

    /// <summary>
    /// A preset's model, or with none the paper's. A preset's noise follows a bandwidth that is given.
    /// </summary>
    public static SlotParameters For(BandPhysics? band, double? bandwidthHz = null)
    {
        ShortPacket packet = band?.Packet ?? Default.Packet;
        packet = packet with { BandwidthHz = bandwidthHz ?? packet.BandwidthHz };
        return new SlotParameters
        {
            Packet = packet,
            Path = Default.Path with { CarrierHz = band?.CarrierHz ?? Default.Path.CarrierHz },
            NoiseDbm = band?.NoiseDbmIn(packet.BandwidthHz) ?? Default.NoiseDbm,
            LeastPowerDbm = band?.LeastPowerDbm,
            MostPowerDbm = band?.MostPowerDbm,
        };
    }

    public SlotParameters Checked() => double.IsFinite(ArrivalPower()) ? this : throw new BadInputException(
        $"No power gets {Packet.Bits} bits through in {Packet.ChannelUses:G4} channel uses. "
        + "Give smaller packets, more bandwidth or longer slots.");

    public bool Allows(double powerDbm) => !(powerDbm < LeastPowerDbm || powerDbm > MostPowerDbm);

    /// <summary>The paper's p0: the least power with which a device arrives at its own station.</summary>
    public double ArrivalPower() => (1 + Headroom) * Packet.ThresholdSinr(TargetError);
}
