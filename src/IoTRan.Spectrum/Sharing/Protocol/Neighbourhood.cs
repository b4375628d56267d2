using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>A station's neighbours: those that it hears, those that hear it, and those that positions put near it.</summary>
public sealed class Neighbourhood(string ownId, SharedBand band)
{
    private const int MostPeers = 4 * LinkLevels.MostHeard;

    // A station whose grain is down is still on the air, so only one that is long gone is forgotten.
    private const int GoneAfterMs = 600_000;

    private readonly Dictionary<string, Peer> _byId = [];
    private bool _hasListened;
    private bool _hasNewLists;

    public List<Peer> Peers { get; } = [];

    /// <summary>Something has changed that the station's model rests on. The model resets it.</summary>
    public bool HasNewLinks { get; set; } = true;

    /// <summary>Something has changed that the station's loads rest on. The model resets it.</summary>
    public bool HasNewLoads { get; set; } = true;

    /// <summary>When a neighbour was last seen to change its plan or its view of things.</summary>
    public long ChangedAtMs { get; private set; }

    /// <summary>When a neighbour was last seen for the first time, or to have a report of a new kind.</summary>
    public long FirstReportAtMs { get; private set; }

    /// <summary>Whom the station hears, the strongest first.</summary>
    public string[] Heard { get; private set; } = [];

    public IEnumerable<Peer> Linked => Peers.Where(peer => peer.Dbm is not null);

    /// <summary>Without the hidden ones, the strongest first, and at the levels that their radios read.</summary>
    public HeardStation[] Direct() =>
    [
        .. Peers.Where(peer => DirectDbm(peer) is not null).OrderByDescending(peer => peer.Dbm)
            .Select(peer => new HeardStation(peer.Id, peer.Dbm!.Value + band.LevelOffsetDb)),
    ];

    public Peer? Find(string id) => _byId.GetValueOrDefault(id);

    /// <summary>For one that was a neighbour before a restart, perhaps only by its own word.</summary>
    public void Remember(string id, long nowMs) => Add(id, nowMs);

    public void Relink(HeardLinks? heard, Neighbour[] nearby, long nowMs)
    {
        _hasListened = heard is not null;
        foreach (Peer peer in Peers)
        {
            (peer.OwnDbm, peer.EstimateDbm) = (null, null);
        }

        HeardStation[] present = [.. heard?.Present() ?? []];
        string[] ids = Array.ConvertAll(present, station => station.Id);
        Heard = ids.Order().SequenceEqual(Heard.Order()) ? Heard : ids;
        foreach ((string id, double dbm) in present)
        {
            Add(id, nowMs).OwnDbm = dbm;
        }

        foreach (Neighbour neighbour in _hasListened ? [] : nearby)
        {
            Add(neighbour.Id, nowMs).EstimateDbm = neighbour.EstimatedDbm;
        }

        Peers.ForEach(Link);
        (HasNewLinks, _hasNewLists) = (true, true);
    }

    /// <summary>Links to the stations that close neighbours hear, if that may have changed.</summary>
    public void FindHidden(long nowMs)
    {
        if (!_hasNewLists)
        {
            return;
        }

        _hasNewLists = false;
        IEnumerable<string[]> lists = Peers
            .Where(peer => peer is { IsConfirmed: true, Dbm: > LinkLevels.CloseDbm, Said: not null })
            .OrderByDescending(peer => peer.Dbm).Select(peer => peer.Said!.Heard);
        bool IsKnown(string id) => id == ownId || (Find(id) is { } peer && DirectDbm(peer) is not null);

        HashSet<string> hidden = [.. LinkLevels.Hidden(lists, IsKnown, Peers.Count(peer => DirectDbm(peer) is not null))];
        foreach (string id in hidden.TakeWhile(_ => Peers.Count < MostPeers))
        {
            Add(id, nowMs);
        }

        foreach (Peer peer in Peers.Where(peer => peer.IsHidden != hidden.Contains(peer.Id)))
        {
            (peer.IsHidden, HasNewLinks) = (!peer.IsHidden, true);
            Link(peer);
        }
    }

    /// <summary>Null if the message is from one station too many, or from an activation that has been replaced.</summary>
    public Peer? Accept(SharingMessage message, long nowMs)
    {
        bool isWanted = _byId.ContainsKey(message.From) || Peers.Count < MostPeers;
        if (!isWanted || message.State.Scan.Loads.Length != band.Count)
        {
            return null;
        }

        Peer peer = Add(message.From, nowMs);
        SharingMessage? before = peer.Said;
        if (before is not null && !message.Stamp.IsAfter(before.Stamp))
        {
            return message.Stamp.Term == before.Stamp.Term ? peer : null;
        }

        (peer.Said, peer.SaidAtMs) = (message, nowMs);
        peer.IsOwedState |= message.AsksState || message.Stamp.Term != before?.Stamp.Term;
        NoteChanges(peer, before, nowMs);
        return peer;
    }

    /// <summary>Whether a confirmed neighbour has had news of its own since the last call.</summary>
    public bool TakeNews()
    {
        bool hasNews = false;
        foreach (Peer peer in Peers)
        {
            if (peer is { IsConfirmed: true, State.News: > 0 })
            {
                var news = new Stamp(peer.Said!.Stamp.Term, peer.State.News);
                hasNews |= news != peer.HandledNews;
                peer.HandledNews = news;
            }
        }

        return hasNews;
    }

    /// <summary>Drops those that have gone, and those that both ends have long ceased to be linked to.</summary>
    public void Tidy(long nowMs)
    {
        foreach (Peer peer in Peers.Where(peer => nowMs - peer.SaidAtMs > GoneAfterMs).ToArray())
        {
            HasNewLinks |= peer.Said is not null;
            (peer.Said, peer.Places, peer.PlacesInUse, peer.SaidAtMs) = (null, [], [], nowMs);
            Link(peer);
            if (peer.Dbm is null)
            {
                Peers.Remove(peer);
                _byId.Remove(peer.Id);
            }
        }
    }

    /// <summary>By place: what the neighbours would add to a scan made now.</summary>
    public KnownTraffic[] Traffic()
    {
        // A neighbour's devices are scattered round it, so only some are heard when it is near the threshold itself.
        const double DeviceSpreadDb = 3.5;
        var traffic = new KnownTraffic[band.Count];
        foreach (Peer peer in Linked.Where(peer => peer.State?.Reported.HasFlag(ReportKinds.Airtime) == true))
        {
            double audible = 1 / (1 + Math.Exp((Contention.BusyAboveDbm - peer.Dbm!.Value) / DeviceSpreadDb));
            for (int place = 0; place < traffic.Length; place++)
            {
                if (peer.State!.Airtime * band.ShareOn(place, peer.PlacesInUse) is > 0 and var airtime)
                {
                    traffic[place] = new KnownTraffic(
                        traffic[place].Hazard + Contention.Hazard(audible * airtime),
                        traffic[place].MeanMw + (airtime * Decibels.ToLinear(peer.Dbm.Value)));
                }
            }
        }

        return traffic;
    }

    private void NoteChanges(Peer peer, SharingMessage? before, long nowMs)
    {
        (SharingState state, SharingState? old) = (peer.State!, before?.State);
        bool isFirst = state.Reported != old?.Reported;
        bool isNewList = isFirst || peer.Said!.HeardDbm != before!.HeardDbm || !peer.Said.Heard.SequenceEqual(before.Heard);
        bool isNewLink = isNewList || peer.Said!.IsHidden != before!.IsHidden || state.Scan.Weight != old!.Scan.Weight
            || !state.Scan.Loads.AsSpan().SequenceEqual(old.Scan.Loads);
        bool isNewLoad = !state.Planned.Equals(old?.Planned) || state.Airtime != old.Airtime;
        if (isNewLink)
        {
            Link(peer);
        }

        peer.Places = isNewLoad ? band.PlacesOf(state.Planned) : peer.Places;
        peer.PlacesInUse = state.Channels.Equals(old?.Channels) ? peer.PlacesInUse : band.PlacesOf(state.Channels);
        _hasNewLists |= isNewList;
        HasNewLinks |= isNewLink;
        HasNewLoads |= isNewLoad;
        ChangedAtMs = isNewLink || isNewLoad ? nowMs : ChangedAtMs;
        FirstReportAtMs = isFirst ? nowMs : FirstReportAtMs;
    }

    private static double? DirectDbm(Peer peer)
    {
        bool haveTheyListened = peer.State?.Reported.HasFlag(ReportKinds.Neighbours) == true;
        return LinkLevels.Combine(peer.OwnDbm, peer.Said?.HeardDbm, haveTheyListened ? null : peer.EstimateDbm);
    }

    private void Link(Peer peer)
    {
        double? directDbm = DirectDbm(peer);
        peer.Dbm = directDbm ?? (peer.IsHidden || peer.Said?.IsHidden == true ? LinkLevels.HiddenDbm : null);
        peer.IsConfirmed = directDbm is not null && (peer.OwnDbm is not null || !_hasListened);
    }

    private Peer Add(string id, long nowMs)
    {
        if (!_byId.TryGetValue(id, out Peer? peer))
        {
            Peers.Add(peer = _byId[id] = new Peer(id) { SaidAtMs = nowMs });
        }

        return peer;
    }
}
