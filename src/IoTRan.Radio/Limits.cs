namespace IoTRan.Radio;

/// <summary>What no real report or network exceeds.</summary>
public static class Limits
{
    public const float LowestLevelDbm = -200;
    public const float HighestLevelDbm = 60;
    public const double LowestGainDb = -300;

    /// <summary>How far above its noise floor the threshold of a receiver that is not calibrated lies.</summary>
    public const float UsualAboveFloorDb = 6;
    public const float LeastAboveFloorDb = 1;
    public const float MostAboveFloorDb = 100;

    /// <summary>Stands in a report's list for a value that the radio did not measure.</summary>
    public const float NotMeasured = float.NegativeInfinity;
}
