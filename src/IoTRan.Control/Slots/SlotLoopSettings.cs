using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Slots.Model;

namespace IoTRan.Control.Slots;

public enum SlotMethod
{
    Search,
    SigSdp,
}

/// <summary>How a network's periodic devices are scheduled.</summary>
public sealed record SlotLoopSettings
{
    public const int UsualLeadMs = 10;

    // Up to here a pass takes milliseconds, and must not wait for another network's long solve.
    private const long MostGainsOfQuickPass = 20_000;

    public SlotMethod Method { get; init; }

    public SlotParameters Parameters { get; init; } = SlotParameters.Default;

    public int SpareSlots { get; init; }

    /// <summary>How long before it applies a schedule is sent.</summary>
    public int LeadMs { get; init; } = UsualLeadMs;

    /// <summary>Null if a station's list stands until it is replaced.</summary>
    public int? ForgetAfterMs { get; init; }

    public static JobCost CostOfPass(long gains) => gains <= MostGainsOfQuickPass ? JobCost.Quick : JobCost.Solve;

    public static SlotLoopSettings Of(Network valid)
    {
        SlotSettings slots = valid.Slots ?? new SlotSettings();
        BandPhysics? band = valid.Spectrum.Physics();
        var usual = SlotParameters.For(band, slots.HasBandwidthHz ? slots.BandwidthHz : null);
        return new SlotLoopSettings
        {
            Method = Profile.Of(valid).Slots,
            Parameters = usual with
            {
                Packet = slots.ToPacket(band),
                NoiseDbm = slots.HasNoiseDbm ? slots.NoiseDbm : usual.NoiseDbm,
                TargetError = slots.HasTargetError ? slots.TargetError : usual.TargetError,
                Headroom = slots.HasHeadroom ? slots.Headroom : usual.Headroom,
                Sensitivity = slots.HasSensitivity ? slots.Sensitivity : usual.Sensitivity,
                LeastPowerDbm = slots.HasMinPowerDbm ? slots.MinPowerDbm : usual.LeastPowerDbm,
                MostPowerDbm = slots.HasMaxPowerDbm ? slots.MaxPowerDbm : usual.MostPowerDbm,
            },
            SpareSlots = (int)slots.Spare,
            LeadMs = slots.HasLeadMs ? (int)slots.LeadMs : UsualLeadMs,
            ForgetAfterMs = slots.HasForgetAfterMs ? (int)slots.ForgetAfterMs : null,
        };
    }
}
