using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>Turns a radio's reports into evidence, and says which of them are news rather than noise.</summary>
internal sealed class ReportIntake(SharedBand band, Neighbourhood neighbours, StationModel model, StationEvidence evidence)
{
    private const int MostWaiting = 256;

    // Scans and counts can be understood only once it is known where the neighbours are.
    private readonly Queue<RadioReport> _waiting = [];

    public StationEvidence Evidence { get; private set; } = evidence;

    /// <summary>Added to every level.</summary>
    public double OffsetDb { get; set; }

    public bool IsWaiting => _waiting.Count > 0;

    public bool IsFull => _waiting.Count >= MostWaiting;

    /// <summary>How many scans have come since the station last started.</summary>
    public long Scans { get; private set; }

    public ReportKinds Reported => (Evidence.Heard is null ? 0 : ReportKinds.Neighbours)
        | (Evidence.Airtime is null ? 0 : ReportKinds.Airtime)
        | (Array.TrueForAll(Evidence.Scans.Channels, channel => channel is null) ? 0 : ReportKinds.Scan);

    /// <summary>True if it is news.</summary>
    public bool Take(RadioReport report, long nowMs)
    {
        (bool isNewAirtime, bool isNewList) = (false, false);
        if (report.Airtime is { } airtime)
        {
            (Evidence, isNewAirtime) = Evidence.WithAirtime(airtime, nowMs);
        }

        if (report.Neighbours is { } list)
        {
            (Evidence, isNewList) = Evidence.WithHeard(list, OffsetDb - band.LevelOffsetDb, nowMs);
        }

        if (report.Scan is not null || report.Delivery is { Sent: > 0 })
        {
            _waiting.Enqueue(report);
        }

        return isNewAirtime || isNewList;
    }

    /// <summary>Takes in the scans and counts that are waiting. True if any is news.</summary>
    public bool Digest(long nowMs)
    {
        bool isNews = false;
        KnownTraffic[]? traffic = null;
        while (_waiting.TryDequeue(out RadioReport? report))
        {
            // A report made under an earlier band plan may not fit this one.
            if (report.Scan is { } scan && Array.TrueForAll(scan, each => band.PlaceOf(each.Channel) >= 0))
            {
                (ScanHistory scans, bool isChange) =
                    Evidence.Scans.With(scan, traffic ??= neighbours.Traffic(), band, OffsetDb - band.LevelOffsetDb, nowMs);
                (Evidence, Scans) = (Evidence with { Scans = scans }, Scans + 1);
                isNews |= isChange;
            }

            if (report.Delivery is { Sent: > 0 } count && band.PlaceOf(count.Channel) is >= 0 and var place)
            {
                Situation situation = model.SituationOn(place, Evidence.Scans);
                (DeliveryHistory history, bool isSurprise) =
                    Evidence.Deliveries.With(count, situation, model.AssumedLossOn(place), nowMs);
                Evidence = Evidence with { Deliveries = history };
                isNews |= isSurprise;
            }
        }

        return isNews;
    }
}
