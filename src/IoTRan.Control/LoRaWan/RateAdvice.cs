using MathNet.Numerics.Statistics;

namespace IoTRan.Control.LoRaWan;

/// <summary>A faster spreading factor that a device's latest frames allow.</summary>
/// <param name="SpreadingFactor">The fastest that keeps a margin.</param>
/// <param name="MarginDb">The median today.</param>
/// <param name="SavedShare">Of a frame's airtime.</param>
/// <param name="UsesAdr">The device lets its server set the rate.</param>
internal sealed record RateAdvice(int SpreadingFactor, double MarginDb, double SavedShare, bool UsesAdr)
{
    private const int Fastest = 7;
    private const int FewestFrames = 10;
    private const int MostFrames = 50;

    // The servers' own ADR keeps 10 dB or more under the best frame. This keeps it under the middle one.
    private const double MedianMarginDb = 10;
    private const double LowMarginDb = 5;

    // The frames that were lost may have been the weak ones, as with a device that moves.
    private const double LeastDelivery = 0.8;

    /// <summary>Null if it should stay as it is, or too little is known.</summary>
    public static RateAdvice? For(FrameSequence sequence)
    {
        Frame last = sequence.Received[^1];
        if (last.Rate is not { SpreadingFactor: > Fastest, BandwidthKhz: DataRate.UsualBandwidthKhz } rate)
        {
            return null;
        }

        List<double> snrsDb = [];
        long lost = 0;
        for (int index = sequence.Sent.Count - 1; index >= 0 && snrsDb.Count < MostFrames; index--)
        {
            SentFrames sent = sequence.Sent[index];
            if (sent.Frame.Rate != rate)
            {
                break;
            }

            lost += sent.IsLost ? sent.Count : 0;
            if (!sent.IsLost && !double.IsNaN(sent.Frame.SnrDb))
            {
                snrsDb.Add(sent.Frame.SnrDb);
            }
        }

        if (snrsDb.Count < FewestFrames || snrsDb.Count < LeastDelivery * (snrsDb.Count + lost))
        {
            return null;
        }

        double medianDb = snrsDb.Median();
        double allowedDb = Math.Min(medianDb - MedianMarginDb, snrsDb.Quantile(0.1) - LowMarginDb);
        for (DataRate faster = rate with { SpreadingFactor = Fastest }; faster != rate;
            faster = faster with { SpreadingFactor = (byte)(faster.SpreadingFactor + 1) })
        {
            if (faster.RequiredSnrDb <= allowedDb)
            {
                double savedShare = 1 - (faster.AirtimeS(last.Bytes) / rate.AirtimeS(last.Bytes));
                return new RateAdvice(faster.SpreadingFactor, medianDb - rate.RequiredSnrDb, savedShare, last.UsesAdr);
            }
        }

        return null;
    }
}
