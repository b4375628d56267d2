namespace IoTRan.Spectrum.Sharing;

/// <summary>All that a station has learned from its radio. It is immutable, so a plan can rest on one moment's.</summary>
public sealed record StationEvidence(ScanHistory Scans, DeliveryHistory Deliveries)
{
    private const double LeastAirtimeSpread = 0.003;
    private const double RelativeAirtimeSpread = 0.15;

    /// <summary>Null until the radio has said whom it hears.</summary>
    public HeardLinks? Heard { get; init; }

    public CusumMean? Airtime { get; init; }

    public static StationEvidence None(SharedBand band) => new(new(new ScannedChannel?[band.Count]), new([]));

    public (StationEvidence Evidence, bool IsNews) WithAirtime(double airtime, long nowMs)
    {
        double spread = LeastAirtimeSpread + (RelativeAirtimeSpread * (Airtime?.Mean ?? airtime));
        (CusumMean value, bool isChange) = CusumMean.After(Airtime, airtime, spread, nowMs);
        return (this with { Airtime = value }, isChange);
    }

    public (StationEvidence Evidence, bool IsNews) WithHeard(HeardStation[] list, double offsetDb, long nowMs)
    {
        (HeardLinks links, bool isNews) = HeardLinks.After(Heard, list, offsetDb, nowMs);
        return (this with { Heard = links }, isNews);
    }
}
