namespace IoTRan.Control.LoRaWan;

/// <summary>The sums of any group of frames: a device's, a gateway's, a spreading factor's or the network's.</summary>
internal sealed class FrameTally
{
    public BatchMean Delivery { get; } = new();

    public BatchMean MarginDb { get; } = new();

    public BatchMean AirtimeMs { get; } = new();

    public ulong Expected => (ulong)Delivery.Count;

    public ulong Received => (ulong)Delivery.Sum;

    public double AirtimeS => Math.Round(AirtimeMs.Sum / 1000, 3);

    public void Add(int batch, SentFrames sent)
    {
        Delivery.Add(batch, 0, sent.Count);
        if (!sent.IsLost)
        {
            AddReception(batch, sent.Frame, sent.Frame.SnrDb);
        }
    }

    /// <summary>For a frame that is counted as sent elsewhere.</summary>
    public void AddReception(int batch, Frame frame, double snrDb)
    {
        Delivery.Add(batch, 1, count: 0);
        MarginDb.Add(batch, frame.MarginDbOf(snrDb));
        AirtimeMs.Add(batch, frame.AirtimeS > 0 ? 1000.0 * frame.AirtimeS : double.NaN);
    }

    public void Add(FrameTally other)
    {
        Delivery.Add(other.Delivery);
        MarginDb.Add(other.MarginDb);
        AirtimeMs.Add(other.AirtimeMs);
    }
}
