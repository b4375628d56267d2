using IoTRan.Radio;
using IoTRan.Spectrum.Permits;

namespace IoTRan.Spectrum.Sharing;

/// <summary>A station's part in a search: when it wants a turn, when it may lead one, and whose it is a member of.</summary>
internal sealed class TurnTaking(string id, StationTerm term, SharedBand band, Neighbourhood neighbours, int seed)
{
    // Lets the loads that follow from a change of plan reach the neighbours' neighbours.
    public const int CalmMs = 10;

    // Turns two hops apart can overlap and undo each other, so only this limit makes sure that a search ends.
    private const int MostTurnsLed = 4;

    // A member needs no turn of its own if this share of its movable neighbours took part.
    private const double WellCovered = 0.8;

    // In a crowd no turn has room for that share, and every station would lead one.
    private const int EnoughCovered = 48;

    // It needs another once this share of its neighbours have changed their plans.
    private const double MuchChanged = 0.25;

    private readonly SplitMix _random = new(Hash(id) ^ Seeds.Mix(seed, (int)term.Number));
    private readonly List<(Peer Leader, Stamp Turn)> _invitations = [];
    private (Stamp Turn, Peer Leader, long UntilMs)? _membership;
    private Turn? _turn;
    private bool _isUnsearched;
    private long _checkedAtMs;

    public int TurnsLed { get; private set; }

    public bool WantsTurn => _turn is not null || (_isUnsearched && TurnsLed < MostTurnsLed);

    public bool IsInTurn => _turn is not null || _membership is not null;

    /// <summary>Asks for a turn, however many have been led.</summary>
    public void Restart() => (_isUnsearched, TurnsLed) = (true, 0);

    public void Stop() => (_isUnsearched, TurnsLed) = (false, 0);

    /// <summary>The channels that a turn has planned for this station, if the message brings any.</summary>
    public ChannelSet? Receive(Peer peer, SharingMessage message)
    {
        if (message.Invitation is { } turn)
        {
            _invitations.Add((peer, turn));
        }

        if (message.Answer is { } answer)
        {
            _turn?.Note(peer, answer);
        }

        if (message.Outcome is not { } outcome || _membership?.Turn != outcome.Turn || _membership.Value.Leader != peer)
        {
            return null;
        }

        _membership = null;
        return Conclude(outcome, isLeader: false);
    }

    /// <summary>A station is a member of one turn at a time, and its plan then changes only by that turn.</summary>
    public void Answer(Func<Offer?> offer, long nowMs)
    {
        _membership = _membership?.UntilMs <= nowMs ? null : _membership;
        bool IsRepeat((Peer Leader, Stamp Turn) invitation) => invitation == (_membership?.Leader, _membership?.Turn);

        foreach ((Peer leader, Stamp turn) in _invitations.Where(invitation => !IsRepeat(invitation)))
        {
            leader.Answer = new TurnAnswer(turn, IsInTurn ? null : offer());
            if (leader.Answer.Offer is not null)
            {
                _membership = (turn, leader, nowMs + (2 * Turn.AnswersWithinMs));
            }
        }

        _invitations.Clear();
    }

    /// <summary>Leads a turn if it is this station's, and gives the channels planned for it once that has ended.</summary>
    public ChannelSet? Lead(Func<Offer> offer, long nowMs)
    {
        if (!IsInTurn && nowMs - neighbours.ChangedAtMs >= CalmMs)
        {
            CheckNeighbours(offer);
            _turn = WantsTurn && !neighbours.Peers.Exists(peer => GoesFirst(peer, nowMs))
                ? new Turn(term.NextStamp(), neighbours, nowMs)
                : null;
        }

        if (_turn?.IsReady(nowMs) != true)
        {
            return null;
        }

        TurnOutcome outcome = _turn.Finish(offer(), band, _random);
        (_turn, TurnsLed) = (null, TurnsLed + 1);
        return Conclude(outcome, isLeader: true);
    }

    public static bool IsWaitingForTurn(Peer peer, long nowMs) =>
        peer is { Dbm: not null, State.WantsTurn: true } && nowMs - peer.SaidAtMs < 3 * SharingOutbox.FirstRepeatMs;

    /// <summary>An order of stations that all of them work out alike, and that has nothing to do with where they are.</summary>
    public static ulong Hash(string stationId) =>
        stationId.Aggregate(0UL, (hash, letter) => Seeds.Mix((int)(hash >> 32) + letter, (int)hash));

    private bool GoesFirst(Peer peer, long nowMs) =>
        IsWaitingForTurn(peer, nowMs) && (peer.State!.TurnsLed, Hash(peer.Id)).CompareTo((TurnsLed, Hash(id))) < 0;

    private void CheckNeighbours(Func<Offer> offer)
    {
        if (_isUnsearched || _checkedAtMs == neighbours.ChangedAtMs)
        {
            return;
        }

        _checkedAtMs = neighbours.ChangedAtMs;
        int changed = neighbours.Linked.Count(peer => peer.State is not null && !peer.State.Planned.Equals(peer.Searched));
        _isUnsearched = changed > 0 && (changed >= MuchChanged * neighbours.Peers.Count || GainsAlone(offer()));
    }

    private bool GainsAlone(Offer offer)
    {
        var all = new Transceivers(RegionProblem.Of(band, [offer]));
        var choice = new ChannelChoice(all);
        double leastGain = 0.01 * choice.Cost / all.Count;
        return all.Movable.Any(transceiver => choice.CostsOfSetting(transceiver).ToArray().Min() < -leastGain);
    }

    private ChannelSet? Conclude(TurnOutcome outcome, bool isLeader)
    {
        Peer[] movable = [.. neighbours.Linked.Where(peer => peer.State is { IsMovable: true })];
        int covered = movable.Count(peer => outcome.Planned.ContainsKey(peer.Id));
        bool isCovered = covered >= Math.Min(WellCovered * movable.Length, EnoughCovered);
        if (outcome.Planned.ContainsKey(id) && (isLeader || isCovered))
        {
            _isUnsearched = false;
            neighbours.Peers.ForEach(peer => peer.Searched = outcome.Planned.GetValueOrDefault(peer.Id) ?? peer.State?.Planned);
        }

        return outcome.Planned.GetValueOrDefault(id);
    }
}
