using System.Text.Json.Serialization;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Spectrum.Stations;

public enum SensingMethod
{
    /// <summary>Levels, with the radio visiting every band in turn.</summary>
    Rotating,

    /// <summary>The paper's weights, with one band for each radio.</summary>
    Diffusion,

    /// <summary>Levels, with one band for each radio and the rest inferred from its neighbours'.</summary>
    FixedBand,

    /// <summary>The paper's weights, with every radio measuring every band.</summary>
    WidebandDiffusion,
}

/// <summary>A network's settings. A station's copy may have its own threshold and offset.</summary>
public sealed record StationSettings
{
    public required BandPlan Plan { get; init; }

    public required double ThresholdDbm { get; init; }

    public required int RoundMs { get; init; }

    public required int StaleAfterMs { get; init; }

    public required int PermitMs { get; init; }

    public SensingMethod Sensing { get; init; }

    public AllocationMethod Allocation { get; init; }

    /// <summary>The user's own program says what each station wants, in place of the allocation method.</summary>
    public bool IsAllocatedExternally { get; init; }

    /// <summary>Added to every level that the radio reports.</summary>
    public double OffsetDb { get; init; }

    /// <summary>How long a channel stays out of use after it was last busy.</summary>
    public int HoldOffMs { get; init; }

    /// <summary>Set aside for periodic devices, and granted to no station.</summary>
    public int? ReservedChannel { get; init; }

    /// <summary>The channels that stations may be given. Null if that is all of the plan's.</summary>
    public ChannelSet? Allowed { get; init; }

    /// <summary>Conflicting stations may hold one channel, so a station needs no permit but its own.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsReused { get; init; }

    /// <summary>Null unless the network is shared.</summary>
    public MoveRules? Sharing { get; init; }
}
