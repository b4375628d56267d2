using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sensing;

namespace IoTRan.Spectrum.Stations;

/// <summary>
/// Keeps each neighbour's newest allocation state, and packs all that a step has for a neighbour into one message.
/// </summary>
internal sealed class NeighbourExchange(int station, StationTerm term)
{
    private readonly Dictionary<int, Peer> _peers = [];
    private Neighbour[] _neighbours = [];
    private AllocationState?[]? _states;
    private StampedState? _own;

    // Most steps have nothing for any neighbour, and are then spared a look at each.
    private bool _isAnyDue;

    /// <summary>In the order of the neighbours in force. A new instance means news.</summary>
    public IReadOnlyList<AllocationState?> States =>
        _states ??= Array.ConvertAll(_neighbours, neighbour => _peers[neighbour.Number].Heard?.State);

    public void Configure(Neighbour[] neighbours, Neighbour[] joining)
    {
        _isAnyDue = true;
        if (!neighbours.SequenceEqual(_neighbours))
        {
            _neighbours = neighbours;
            _states = null;
        }

        // A former neighbour's entry stays until the last request to it has gone.
        foreach (Peer peer in _peers.Values)
        {
            peer.IsInForce = false;
            peer.IsFormer = true;
        }

        foreach (Neighbour neighbour in neighbours.Concat(joining))
        {
            _peers.TryAdd(neighbour.Number, new Peer(neighbour));
            _peers[neighbour.Number].IsFormer = false;
        }

        foreach (Neighbour neighbour in neighbours)
        {
            _peers[neighbour.Number].IsInForce = true;
        }
    }

    /// <summary>Whether the message is the first to show that a neighbour has restarted. Ask before accepting it.</summary>
    public bool ShowsRestart(NeighbourMessage message) =>
        message.Allocation is { } news && news.Stamp.Term > _peers.GetValueOrDefault(message.From)?.Heard?.Stamp.Term;

    /// <summary>
    /// Files a message's allocation state. False if the sender is no neighbour, and the message is to be ignored.
    /// </summary>
    public bool Accept(NeighbourMessage message)
    {
        if (!_peers.TryGetValue(message.From, out Peer? peer))
        {
            return false;
        }

        if (message.Allocation is { } news && news.Stamp.IsAfter(peer.Heard?.Stamp ?? default))
        {
            // A neighbour that has restarted, or speaks for the first time, has not heard our state.
            if (news.Stamp.Term != peer.Heard?.Stamp.Term)
            {
                (peer.Sent, _isAnyDue) = (null, true);
            }

            peer.Heard = news;
            _states = null;
        }

        return true;
    }

    public void Queue(int to, PermitRequest request, bool isUrgent)
    {
        if (_peers.TryGetValue(to, out Peer? peer))
        {
            (peer.Request, _isAnyDue) = (request, true);
            peer.IsUrgent |= isUrgent;
        }
    }

    public void Queue(int to, PermitGrant grant, bool isUrgent)
    {
        (_peers[to].Grant, _isAnyDue) = (grant, true);
        _peers[to].IsUrgent |= isUrgent;
    }

    /// <summary>Sends what is queued, and the state to those that lack it, or to all when it is time to mend losses.</summary>
    public int Flush(IReadOnlyList<SensingNews> sensing, AllocationState state, bool repeatState, IStationOutput output)
    {
        if (!ReferenceEquals(state, _own?.State))
        {
            _own = new StampedState(term.NextStamp(), state);
        }
        else if (!_isAnyDue && !repeatState && sensing.Count == 0)
        {
            return 0;
        }

        _isAnyDue = false;
        int sent = 0;
        foreach (Peer peer in _peers.Values)
        {
            bool lacksState = peer.IsInForce && !ReferenceEquals(state, peer.Sent);
            bool needsState = lacksState || (peer.IsInForce && repeatState);
            IReadOnlyList<SensingNews> news = peer.IsInForce ? sensing : [];
            if (needsState || news.Count > 0 || peer.Request is not null || peer.Grant is not null)
            {
                output.Send(peer.To.Id, new NeighbourMessage(station, news, needsState ? _own : null, peer.Request, peer.Grant)
                {
                    IsUrgent = peer.IsUrgent || lacksState,
                });
                (peer.Request, peer.Grant, peer.IsUrgent) = (null, null, false);
                peer.Sent = needsState ? state : peer.Sent;
                sent++;
            }

            if (peer.IsFormer)
            {
                _peers.Remove(peer.To.Number);
            }
        }

        return sent;
    }

    private sealed class Peer(Neighbour to)
    {
        public Neighbour To => to;

        public bool IsInForce { get; set; }

        public bool IsFormer { get; set; }

        public bool IsUrgent { get; set; }

        public StampedState? Heard { get; set; }

        public AllocationState? Sent { get; set; }

        public PermitRequest? Request { get; set; }

        public PermitGrant? Grant { get; set; }
    }
}
