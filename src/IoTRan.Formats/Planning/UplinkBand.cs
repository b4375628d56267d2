using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>
/// The band of a file of LoRaWAN uplinks, so that they are never planned for as another kind of radio.
/// </summary>
public static class UplinkBand
{
    public static BandPhysics Of(LoRaLog log, double sentPowerDbm)
    {
        double[] frequenciesHz = [.. log.Transmissions.Select(each => each.Uplink.FrequencyHz).OfType<double>()];
        bool AreWithin(double lowHz, double highHz) =>
            frequenciesHz.Length > 0 && Array.TrueForAll(frequenciesHz, hz => hz >= lowHz && hz <= highHz);

        if (AreWithin(863e6, 870e6))
        {
            return BandPhysics.Eu868;
        }

        if (AreWithin(902e6, 915e6))
        {
            return BandPhysics.Us915;
        }

        // The region's limit is unknown, so nobody is told to send with more than it does.
        return BandPhysics.Eu868 with
        {
            Name = "LoRaWAN",
            LeastPowerDbm = Math.Min(BandPhysics.Eu868.LeastPowerDbm, sentPowerDbm),
            MostPowerDbm = sentPowerDbm,
            LegalPowerDbm = BandPhysics.Us915.LegalPowerDbm,
        };
    }
}
