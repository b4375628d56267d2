namespace IoTRan.Radio.Propagation;

/// <summary>What lies behind a gain that is the mean of the frames that a station received from a device.</summary>
/// <param name="SpreadDb">The standard deviation to expect of the next frame's gain.</param>
/// <param name="FramesSent">By the device. It has a fraction where old frames weigh less.</param>
/// <param name="FramesReceived">Of those, by the station.</param>
/// <param name="TxPowerDbm">What they were sent with.</param>
/// <param name="SensitivityDbm">The weakest level that the receiver is sure to decode, if that is known.</param>
public sealed record LinkStatistics(
    double SpreadDb, double FramesSent, double FramesReceived, double TxPowerDbm, double? SensitivityDbm = null)
{
    public const double MostSpreadDb = 100;

    /// <summary>Up to this share, misses are put down to collisions and the like, and not to the link.</summary>
    public const double TolerableMissedShare = 0.01;

    public double MissedShare() => 1 - (FramesReceived / FramesSent);

    /// <summary>
    /// The chance of missing the next frame, by Jeffreys' prior. No number of frames shows it to be 0.
    /// </summary>
    public double MissChance() => (FramesSent - FramesReceived + 0.5) / (FramesSent + 1);
}
