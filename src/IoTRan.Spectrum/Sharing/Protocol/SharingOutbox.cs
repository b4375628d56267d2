using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>Tells each neighbour what it does not know yet. A state is repeated ever more seldom, in case it was lost.</summary>
internal sealed class SharingOutbox(string id, StationTerm term, Neighbourhood neighbours)
{
    public const int FirstRepeatMs = 700;

    private const int LastRepeatMs = 60_000;

    private SharingState? _state;
    private long _repeatAtMs;
    private int _repeatAfterMs;

    public long MessagesSent { get; private set; }

    public void Flush(SharingState state, long nowMs, IStationOutput output)
    {
        bool isNew = state != _state;
        bool repeats = !isNew && nowMs >= _repeatAtMs;
        if (isNew || repeats)
        {
            // Neighbours stop waiting for a turn that is not asked for again.
            _repeatAfterMs = isNew || state.WantsTurn ? FirstRepeatMs : Math.Min(2 * _repeatAfterMs, LastRepeatMs);
            (_state, _repeatAtMs) = (state, nowMs + _repeatAfterMs);
        }

        Stamp? stamp = null;
        foreach (Peer peer in neighbours.Peers)
        {
            bool hasMail = peer.IsOwedState || peer.Invitation is not null || peer.Answer is not null || peer.Outcome is not null;
            bool isNewLink = peer.Told is null || peer.Told.HeardDbm != peer.OwnDbm || peer.Told.IsHidden != peer.IsHidden
                || peer.Told.Heard != HeardFor(peer);
            bool listens = peer.Dbm is not null || peer.Said is not { Coupling: 0 };
            if (hasMail || isNewLink || peer.Told!.Coupling != peer.Coupling || ((isNew || repeats) && listens))
            {
                Send(peer, stamp ??= term.NextStamp(), isUrgent: hasMail || isNewLink || MattersNow(peer), output);
            }
        }
    }

    private string[] HeardFor(Peer peer) => peer.Dbm > LinkLevels.CloseDbm ? neighbours.Heard : [];

    // Anything else can wait until the neighbour is woken for another reason.
    private bool MattersNow(Peer peer)
    {
        (SharingState state, SharingState told) = (_state!, peer.Told!.State);
        bool changesItsLoad = !state.Planned.Equals(told.Planned)
            && peer.State is { Planned: var theirs } && (theirs.Overlaps(state.Planned) || theirs.Overlaps(told.Planned));
        bool yieldsTurn = (state.WantsTurn, state.TurnsLed) != (told.WantsTurn, told.TurnsLed) && told.WantsTurn;
        return changesItsLoad || (yieldsTurn && peer.State?.WantsTurn == true)
            || state.News > told.News || state.Reported != told.Reported || state.MustLeave != told.MustLeave;
    }

    private void Send(Peer peer, Stamp stamp, bool isUrgent, IStationOutput output)
    {
        var message = new SharingMessage(id, stamp, _state!, peer.OwnDbm, peer.Coupling)
        {
            Heard = HeardFor(peer),
            IsHidden = peer.IsHidden,
            AsksState = peer.Said is null,
            Invitation = peer.Invitation,
            Answer = peer.Answer,
            Outcome = peer.Outcome,
        };
        peer.Told = message.Answer is null ? message : message with { Answer = null };
        (peer.IsOwedState, peer.Invitation, peer.Answer, peer.Outcome) = (false, null, null, null);
        output.Send(peer.Id, new NeighbourMessage(0, [], null, null, null) { Sharing = message, IsUrgent = isUrgent });
        MessagesSent++;
    }
}
