using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>What a station expects to lose on each channel, from one moment's evidence and what its neighbours say.</summary>
public sealed class StationModel(SharedBand band, Neighbourhood neighbours)
{
    // A channel is tried if it could well be better, since only a try shows what the devices meet there.
    private const double HopedSpreads = 1.3;

    private ChannelSet _loadsOf = ChannelSet.Empty;
    private double[] _loads = [];
    private double[] _expectedForeign = [];
    private long _takenAtMs;

    public SharedBand Band => band;

    public Neighbourhood Neighbours => neighbours;

    public StationEvidence Evidence { get; private set; } = StationEvidence.None(band);

    public double Airtime => Evidence.Airtime?.Value ?? Contention.UsualAirtime;

    public WeightedScan Scan { get; private set; }

    /// <summary>By place in the band, the foreign load that is planned with. Where it is uncertain, it errs low.</summary>
    public double[] Foreign { get; private set; } = [];

    public void RestOn(StationEvidence evidence, long nowMs)
    {
        (Evidence, _takenAtMs) = (evidence, nowMs);

        // Rounded, so that the passing of a few minutes is no change.
        double freshness = Math.Round(CusumMean.Freshness(nowMs - evidence.Scans.LatestAtMs() ?? 0), 1);
        Scan = new WeightedScan(evidence.Scans.Loads(), Math.Max(0.1, freshness));
        neighbours.HasNewLinks = true;
    }

    public void Refresh()
    {
        if (!neighbours.HasNewLinks)
        {
            return;
        }

        (neighbours.HasNewLinks, neighbours.HasNewLoads) = (false, true);
        IEnumerable<WeightedScan> nearby = neighbours.Peers
            .Where(peer => peer is { IsConfirmed: true, State: not null })
            .Select(peer => peer.State!.Scan with { Weight = peer.State.Scan.Weight * Contention.ScanWeight(peer.Dbm!.Value) });
        double[] scanned = ForeignLoads.Pool(Scan, nearby);
        LossFeedback? feedback = Evidence.Deliveries.Trials is [_, ..] trials
            ? new LossFeedback(band, trials, scanned, Scan.Loads, Contention.OwnCoupling * Airtime, _takenAtMs)
            : null;
        _expectedForeign = feedback is null ? scanned : [.. Enumerable.Range(0, band.Count).Select(feedback.ForeignLoad)];
        double HopedRelief(int place) => HopedSpreads * (feedback?.ForeignSpread(place) ?? 0);
        Foreign = [.. _expectedForeign.Select((load, place) => Math.Max(0, load - HopedRelief(place)))];
        foreach (Peer peer in neighbours.Peers)
        {
            peer.Coupling = peer.Dbm is { } dbm ? Contention.Coupling(dbm) * (feedback?.Factor(peer.Id) ?? 1) : 0;
        }
    }

    /// <summary>On each of these channels, with the neighbours as planned. It stays the same array until it changes.</summary>
    public double[] PlannedLoads(ChannelSet planned)
    {
        if (neighbours.HasNewLoads || !planned.Equals(_loadsOf))
        {
            double[] loads = Array.ConvertAll(band.PlacesOf(planned), place => LoadOn(place, asPlanned: true));
            _loads = loads.AsSpan().SequenceEqual(_loads) ? _loads : loads;
            (_loadsOf, neighbours.HasNewLoads) = (planned, false);
        }

        return _loads;
    }

    /// <summary>From all but the station itself, with its neighbours where they plan to be, or else where they are.</summary>
    public double LoadOn(int place, bool asPlanned)
    {
        double load = Foreign[place];
        foreach (Peer peer in neighbours.Peers)
        {
            if (peer.State is { } state)
            {
                load += peer.Coupling * state.Airtime * band.ShareOn(place, asPlanned ? peer.Places : peer.PlacesInUse);
            }
        }

        return load;
    }

    /// <summary>On the best of these places, with the neighbours where they are. 0 if there are none.</summary>
    public double LeastLoadOf(int[] places)
    {
        // Every offer asks, so each neighbour is looked at only once.
        double[] airtimes = new double[band.Count];
        foreach (Peer peer in neighbours.Peers)
        {
            foreach (int place in peer.PlacesInUse)
            {
                airtimes[place] += peer.Coupling * peer.State!.Airtime / peer.PlacesInUse.Length;
            }
        }

        return places is [] ? 0 : places.Min(place => Foreign[place] + band.LoadOn(place, airtimes));
    }

    /// <summary>The best guess at the share of packets that the station would lose on these channels.</summary>
    public double LossOn(ChannelSet channels, bool asPlanned)
    {
        int[] places = band.PlacesOf(channels);
        double Load(int place) => LoadOn(place, asPlanned) + _expectedForeign[place] - Foreign[place]
            + (Contention.OwnCoupling * Airtime * band.ShareOn(place, places));

        return places is [] ? 0 : places.Average(place => LossCurve.LossAt(Load(place)));
    }

    /// <summary>The loss on one channel that the plan rests on.</summary>
    public double AssumedLossOn(int place) =>
        LossCurve.LossAt(LoadOn(place, asPlanned: false) + (Contention.OwnCoupling * Airtime));

    /// <summary>Where packets on this channel are sent from now, by the scans given.</summary>
    public Situation SituationOn(int place, ScanHistory scans)
    {
        Dictionary<string, double> sharers = [];
        foreach (Peer peer in neighbours.Linked.Where(peer => peer.State is not null))
        {
            if (band.ShareOn(place, peer.PlacesInUse) is > 0 and var share)
            {
                sharers[peer.Id] = Contention.Coupling(peer.Dbm!.Value) * peer.State!.Airtime * share;
            }
        }

        return new Situation(place, scans.Loads()[place], sharers);
    }

    public OfferedLink[] OfferedLinks() => Array.ConvertAll(
        [.. neighbours.Linked.Where(peer => peer.Places.Length > 0)],
        peer => new OfferedLink(peer.Id, peer.Coupling, peer.Said!.Coupling, peer.State!.Airtime, peer.Places, peer.State.Loads));
}
