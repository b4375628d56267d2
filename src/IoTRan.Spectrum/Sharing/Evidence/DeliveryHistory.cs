namespace IoTRan.Spectrum.Sharing;

/// <summary>Where a station sent from, and with whom.</summary>
/// <param name="Place">Its channel's place in the band.</param>
/// <param name="ScannedLoad">What its own scans showed there. NaN if it had none.</param>
/// <param name="Sharers">By id, the load that each neighbour was expected to add.</param>
public sealed record Situation(int Place, double ScannedLoad, Dictionary<string, double> Sharers)
{
    public bool IsLike(Situation other) =>
        Place == other.Place && Sharers.Count == other.Sharers.Count && Sharers.Keys.All(other.Sharers.ContainsKey)
        && !(Math.Abs(ScannedLoad - other.ScannedLoad) > 0.1 + (0.2 * ScannedLoad));
}

/// <summary>The packets of one situation.</summary>
public sealed record Trial(Situation Situation, double Sent, double Lost, long AtMs)
{
    /// <summary>The loss of each batch of packets, on a scale on which its noise does not depend on its size.</summary>
    public CusumMean? Batches { get; init; }

    public double BatchSent { get; init; }

    public double BatchLost { get; init; }
}

/// <summary>The losses that a station has counted, in the latest situations that it has been in.</summary>
public sealed record DeliveryHistory(Trial[] Trials)
{
    /// <summary>Losses come in bursts, so they vary this much more than independent ones would.</summary>
    public const double Burstiness = 1.5;

    private const int MostTrials = 32;
    private const int LeastBatch = 40;

    // A trial is held against the model only as its packets double, and only so far. Endless looks would find something.
    private const double LastLookAtPackets = 1024;
    private const double SurprisingSpreads = 2.5;
    private const double LeastSurprise = 0.01;

    /// <summary>It is news if the model's expectation was far off, or if the losses of one situation have changed.</summary>
    public (DeliveryHistory History, bool IsNews) With(DeliveryCount count, Situation situation, double expectedLoss, long nowMs)
    {
        double lost = count.Sent - count.Delivered;
        Trial? before = Array.Find(Trials, trial => trial.Situation.IsLike(situation));
        (Trial trial, bool isChange) = Adding(before ?? new Trial(situation, 0, 0, nowMs), count.Sent, lost, nowMs);

        // After a change, all that was learned on this channel is of another world.
        IEnumerable<Trial> others =
            Trials.Where(other => !ReferenceEquals(other, before) && !(isChange && other.Situation.Place == situation.Place));
        double sentBefore = before?.Sent ?? 0;
        bool isDue = sentBefore < LastLookAtPackets && Math.ILogB(trial.Sent) > Math.ILogB(sentBefore);
        bool isNews = isChange || (isDue && IsSurprising(trial, expectedLoss));
        return (new DeliveryHistory([.. others.TakeLast(MostTrials - 1), trial]), isNews);
    }

    private static (Trial Trial, bool IsChange) Adding(Trial before, double sent, double lost, long nowMs)
    {
        Trial trial = before with { Sent = before.Sent + sent, Lost = before.Lost + lost, AtMs = nowMs };
        (double batchSent, double batchLost) = (before.BatchSent + sent, before.BatchLost + lost);
        if (batchSent < LeastBatch)
        {
            return (trial with { BatchSent = batchSent, BatchLost = batchLost }, false);
        }

        double angle = Math.Asin(Math.Sqrt(batchLost / batchSent));
        double spread = Math.Sqrt(Burstiness / (4 * batchSent)) + LeastSurprise;
        (CusumMean batches, bool isChange) = CusumMean.After(before.Batches, angle, spread, nowMs);
        trial = trial with { Batches = batches, BatchSent = 0, BatchLost = 0 };
        return isChange && before.Batches is not null
            ? (trial with { Sent = batchSent, Lost = batchLost }, true)
            : (trial, false);
    }

    private static bool IsSurprising(Trial trial, double expectedLoss)
    {
        double loss = trial.Lost / trial.Sent;
        double between = (loss + expectedLoss) / 2;
        double spread = Math.Sqrt(Burstiness * between * (1 - between) / trial.Sent);
        return Math.Abs(loss - expectedLoss) > LeastSurprise + (SurprisingSpreads * spread);
    }
}
