namespace IoTRan.Spectrum.Sensing;

/// <summary>What the levels of a receiver that is not calibrated are judged against.</summary>
/// <param name="Db">Its noise floor, on its own scale.</param>
/// <param name="BusyAboveDb">How far above that the threshold lies.</param>
public sealed record ReceiverFloor(float Db, float BusyAboveDb)
{
    /// <summary>What to add to the levels to put the receiver's own threshold at this one.</summary>
    public double OffsetTo(double thresholdDbm) => thresholdDbm - Db - BusyAboveDb;
}

/// <summary>One sample for each of a run of adjacent channels. NaN and +infinity mean that the receiver overflowed.</summary>
public sealed record EnergyReport(int FirstChannel, float[] Dbm)
{
    /// <summary>Null if the levels are dBm.</summary>
    public ReceiverFloor? Floor { get; init; }

    /// <summary>How far a replay had run ahead of real time by this report.</summary>
    public long AheadMs { get; init; }

    public static bool IsOverflow(float dbm) => float.IsNaN(dbm) || float.IsPositiveInfinity(dbm);

    /// <summary>A calibration would move a floor as much as the levels, so it leaves such a report as it is.</summary>
    public EnergyReport Calibrated(double offsetDb) => offsetDb == 0 || Floor is not null
        ? this
        : this with { Dbm = Array.ConvertAll(Dbm, dbm => (float)(dbm + offsetDb)) };
}
