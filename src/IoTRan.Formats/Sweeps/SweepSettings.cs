namespace IoTRan.Formats;

/// <summary>What the user asked to be done with a sweep's levels.</summary>
public sealed record SweepSettings
{
    /// <summary>What turns the levels into dBm. Null if the user has not said.</summary>
    public double? OffsetDb { get; init; }

    /// <summary>How far above the learned noise floor a channel is busy. Null if the user has not said.</summary>
    public double? AboveFloorDb { get; init; }

    /// <summary>Of a hop's bins, dropped at each end.</summary>
    public double TrimShare { get; init; }

    public SpurMask Mask { get; init; } = SpurMask.None;

    /// <summary>The row without the bins that are not to be used.</summary>
    public SweepRow Cleaned(SweepRow row) => Mask.Apply(row).Trimmed(TrimShare);
}
