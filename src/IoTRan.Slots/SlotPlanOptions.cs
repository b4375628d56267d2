using IoTRan.Radio;
using IoTRan.Radio.Propagation;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Search;
using static IoTRan.Radio.SlotLimits;

namespace IoTRan.Slots;

/// <summary>The method, the period that is wanted, and the radio model.</summary>
public sealed record SlotPlanOptions
{
    public const int MostSlots = 1_000_000;

    private static readonly SlotParameters Usual = SlotParameters.Default;

    /// <summary>Default: search.</summary>
    public SchedulingMethod Method { get; init; }

    /// <summary>For search: how often the polish tries to move each device. Default: 200.</summary>
    public int PolishSweeps { get; init; } = Polish.DefaultSweeps;

    /// <summary>For SIG-SDP: also measure the duality gap, which takes one more relaxation.</summary>
    public bool MeasuresDualityGap { get; init; }

    /// <summary>Imposes the number of slots, even if they are too few. Default: the fewest that can be found.</summary>
    public int? SlotCount { get; init; }

    /// <summary>Slots beyond the fewest found, as a margin. It cannot be given with <see cref="SlotCount"/>.</summary>
    public int SpareSlots { get; init; }

    /// <summary>The size of a packet. Default: 800.</summary>
    public int PacketBits { get; init; } = Usual.Packet.Bits;

    /// <summary>The width of the channel. Default: 5 MHz.</summary>
    public double BandwidthHz { get; init; } = Usual.Packet.BandwidthHz;

    /// <summary>The length of a slot. Default: 125 microseconds.</summary>
    public double SlotSeconds { get; init; } = Usual.Packet.SlotSeconds;

    /// <summary>The noise in the channel. Default: -94.</summary>
    public double NoiseDbm { get; init; } = Usual.NoiseDbm;

    /// <summary>The share of its packets that a device may lose. Default: 0.00001.</summary>
    public double TargetError { get; init; } = Usual.TargetError;

    /// <summary>The interference that powers leave room for, as a multiple of the noise. Default: 1.</summary>
    public double Headroom { get; init; } = Usual.Headroom;

    /// <summary>The weakest interferer that is planned for, as a multiple of the noise. Default: 0.1.</summary>
    public double Sensitivity { get; init; } = Usual.Sensitivity;

    /// <summary>A device that would need more gets no slot. Default: no cap.</summary>
    public double? MaxPowerDbm { get; init; }

    /// <summary>
    /// A device that would need less sends with this, and is planned for as that loud. Default: no floor.
    /// </summary>
    public double? MinPowerDbm { get; init; }

    /// <summary>The same gains, in any order, give the same plan with the same seed. Default: 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The settings of SIG-SDP, but for the seed.</summary>
    public RelaxationOptions Relaxation { get; init; } = new();

    internal SlotParameters ToParameters(Require require)
    {
        require.Within(PolishSweeps, 0, int.MaxValue, nameof(PolishSweeps));
        require.Within(SlotCount, 1, MostSlots, nameof(SlotCount));
        require.Within(SpareSlots, 0, MostSlots, nameof(SpareSlots));
        require.That(SlotCount is null || SpareSlots == 0, "SlotCount fixes the period, so SpareSlots cannot add to it.");
        require.Within(PacketBits, 1, MostPacketBits, nameof(PacketBits));
        require.Within(BandwidthHz, LeastBandwidthHz, MostBandwidthHz, nameof(BandwidthHz));
        require.Within(SlotSeconds, 1e-7, 100, nameof(SlotSeconds));
        require.Within(NoiseDbm, Limits.LowestLevelDbm, Limits.HighestLevelDbm, nameof(NoiseDbm));
        require.Within(TargetError, LeastTargetError, MostTargetError, nameof(TargetError));
        require.Within(Headroom, 0, MostOverNoise, nameof(Headroom));
        require.Within(Sensitivity, 0, MostOverNoise, nameof(Sensitivity));
        require.Within(MaxPowerDbm, Limits.LowestLevelDbm, Limits.HighestLevelDbm, nameof(MaxPowerDbm));
        require.Within(MinPowerDbm, Limits.LowestLevelDbm, MaxPowerDbm ?? Limits.HighestLevelDbm, nameof(MinPowerDbm));
        var parameters = new SlotParameters
        {
            Packet = new ShortPacket(PacketBits, BandwidthHz, SlotSeconds),
            NoiseDbm = NoiseDbm,
            TargetError = TargetError,
            Headroom = Headroom,
            Sensitivity = Sensitivity,
            LeastPowerDbm = MinPowerDbm,
            MostPowerDbm = MaxPowerDbm,
        };
        return require.Accepted(parameters.Checked);
    }
}
