using System.Runtime.InteropServices;
using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Emulator.Access;

/// <summary>
/// One station's devices. A device sends a packet until it is acknowledged, has had all its tries, or is too late. On
/// each preamble the station listens to the strongest.
/// </summary>
/// <param name="station">Its place among the stations.</param>
/// <param name="devices">All in the world.</param>
/// <param name="downlink">The station's.</param>
/// <param name="seed">The world's.</param>
/// <param name="isWatched">False spares listing the devices heard, which nobody would read.</param>
internal sealed class AccessCell(int station, DeviceStates devices, Downlink downlink, int seed, bool isWatched = true)
{
    private const int None = CellPreambles.None;

    // Later ones draw a preamble, to get away from a bad channel or a stronger partner.
    private const int PlannedTries = 2;

    private static readonly PacketKind[] MostUrgentFirst = [PacketKind.Alarm, PacketKind.Report];

    private readonly EventPopulation _population = devices.Population;
    private readonly Random _choices = Seeds.Stream(seed, RandomStreams.FirstChoices + station);
    private readonly ActivityLog? _log = isWatched ? new ActivityLog(devices.Population.Activity, devices.IdOf) : null;
    private readonly StandardBarring _standardBarring = new();
    private readonly Backlog _backlog = new();
    private readonly List<(WaitingPacket Waiting, int Opening, int Packet)> _tries = [];
    private (int Preambles, int[] Carriers) _plan = (0, []);
    private ChannelSet? _tunedTo;
    private CellPreambles _preambles = new([], []);
    private Contest[] _contests = [];
    private double _barring = 1;
    private bool _isBroadcastDue;
    private long _slot;

    public int Station => station;

    private AccessTally Tally => devices.Tally;

    /// <summary>A device reads the beacon before each try, so only its own preamble waits for an order.</summary>
    public void Apply(AccessUpdate update)
    {
        bool replacesEarlier = update.Whole && _plan.Preambles > 0;
        IEnumerable<string> forgotten = replacesEarlier
            ? devices.Orders.OrderedBy(station).Select(devices.IdOf).Except(update.Moved.Keys)
            : update.Forgotten;
        IEnumerable<(string, int)> orders = update.Moved.Select(moved => (moved.Key, (int)moved.Value))
            .Concat(forgotten.Select(id => (id, None)));
        foreach ((string id, int preamble) in orders)
        {
            if (devices.NumberOf(id) is { } device)
            {
                devices.Orders.Send(station, device, preamble, _slot, downlink, Tally);
            }
        }

        _barring = update.Barring;
        _tunedTo = null;
        _plan = ((int)update.Channels, [.. update.Carriers.Select(channel => (int)channel)]);
    }

    /// <summary>Call it before each round, with the channels that the station may use.</summary>
    public void Tune(ChannelSet held)
    {
        if (!held.Equals(_tunedTo))
        {
            _tunedTo = held;
            _preambles = CellPreambles.Of(_population, held, _plan.Preambles, _plan.Carriers);
            _contests = new Contest[_preambles.ChannelOf.Length];
            _isBroadcastDue = true;
        }

        if (_isBroadcastDue)
        {
            downlink.Broadcast(_slot);
            _isBroadcastDue = false;
        }
    }

    /// <summary>With no plan, by the true load since the last call.</summary>
    public void BarAsLteDoes()
    {
        double factor = _standardBarring.TakeFactor(_contests.Length);
        _isBroadcastDue |= factor != _barring;
        _barring = factor;
    }

    /// <summary>A device has a packet to send, from the coming slot on.</summary>
    public void Wake(int device, PacketKind kind)
    {
        var waiting = new WaitingPacket(device, kind, _slot) { Outcome = PacketOutcome.Barred };
        devices.Packets.Offer(PacketOf(waiting));
        if (devices.Admission.Admits(station, kind, _choices))
        {
            _log?.NoteWake(waiting);
            _backlog.Add(waiting, _slot);
        }
        else
        {
            GiveUp(waiting);
        }
    }

    /// <summary>The first half of a slot: devices send, unless they are barred or have no channel.</summary>
    public void Send(IAccessMedium medium)
    {
        _tries.Clear();
        Array.Clear(_contests);
        _standardBarring.NoteSlot();
        foreach (PacketKind kind in MostUrgentFirst)
        {
            List<WaitingPacket> due = _backlog.DueIn(_slot, kind);
            foreach (ref WaitingPacket waiting in CollectionsMarshal.AsSpan(due))
            {
                Try(ref waiting, medium);
            }

            due.Clear();
        }
    }

    /// <summary>The second half: the station reads and acknowledges what it can.</summary>
    public void Listen(IAccessMedium medium)
    {
        foreach (ref var each in CollectionsMarshal.AsSpan(_tries))
        {
            medium.PrepareToRead(each.Packet);
            devices.PrefetchReading(each.Waiting.Device);
        }

        foreach (ref var each in CollectionsMarshal.AsSpan(_tries))
        {
            PacketOutcome outcome = Receive(_contests[each.Opening], each.Packet, medium);
            if (outcome == PacketOutcome.Decoded && each.Waiting.Outcome != PacketOutcome.Decoded)
            {
                _log?.NoteDecoded(each.Waiting);
                devices.Packets.Decode(PacketOf(each.Waiting), _slot);
                Tally.Count(each.Waiting.Device, outcome);
            }

            NoteOutcome(ref each.Waiting, outcome);
            if (outcome != PacketOutcome.Decoded || downlink.Loses())
            {
                Postpone(each.Waiting, Backlog.DrawBackoffSlots(each.Waiting.Kind, _choices));
            }
        }

        _slot++;
        _log?.EndSlot();
    }

    /// <summary>What the station has seen since it was last asked. Null if it is not watched.</summary>
    public Activity? TakeWindow() => _log?.TakeWindow();

    private static void NoteOutcome(ref WaitingPacket waiting, PacketOutcome outcome) =>
        waiting.Outcome = waiting.Outcome == PacketOutcome.Decoded ? waiting.Outcome : outcome;

    private DevicePacket PacketOf(in WaitingPacket waiting) => new(station, waiting.Kind, waiting.BornSlot);

    private void Try(ref WaitingPacket waiting, IAccessMedium medium)
    {
        int device = waiting.Device;
        if (devices.FreeFromSlot[device] > _slot)
        {
            Postpone(waiting, slots: 1);
            return;
        }

        // As LTE spares emergency calls. Where all packets are alarms, that would leave no barring at all.
        bool isExempt = waiting.Kind == PacketKind.Alarm && _population.Traffic == TrafficKind.Mixed;
        _standardBarring.NoteContender(isExempt);
        Tally.EnergyMj[device] += DeviceEnergy.ListenMj;
        if (_contests.Length == 0 || (!isExempt && _barring < 1 && _choices.NextDouble() >= _barring))
        {
            NoteOutcome(ref waiting, _contests.Length == 0 ? PacketOutcome.NoChannel : PacketOutcome.Barred);
            Postpone(waiting, Backlog.DrawBackoffSlots(waiting.Kind, _choices));
            return;
        }

        int opening = OpeningFor(waiting);
        (int packet, double powerMw) = medium.Send(station, device, _preambles.ChannelOf[opening]);
        _contests[opening] = _contests[opening].With(packet, powerMw);
        devices.FreeFromSlot[device] = _slot + 1;
        waiting.Tries++;
        Tally.Tries++;
        Tally.EnergyMj[device] += DeviceEnergy.SendMj;
        _tries.Add((waiting, opening, packet));
    }

    // A device with no preamble, or one whose channel has been withdrawn, draws among those that are left.
    private int OpeningFor(in WaitingPacket waiting)
    {
        int preamble = waiting.Tries < PlannedTries ? devices.Orders.PreambleOf(waiting.Device, station, _slot) : None;
        bool isPlanned = preamble != None && preamble < _preambles.OpeningOf.Length;
        int opening = isPlanned ? _preambles.OpeningOf[preamble] : None;
        return opening != None ? opening : _choices.Next(_contests.Length);
    }

    private PacketOutcome Receive(in Contest contest, int packet, IAccessMedium medium)
    {
        if (packet != contest.Strongest)
        {
            return PacketOutcome.Collided;
        }

        bool isAlone = contest.Senders == 1;
        if ((isAlone || _population.HasCapture) && medium.TryRead(packet, contest.RivalsMw))
        {
            return PacketOutcome.Decoded;
        }

        if (!isAlone)
        {
            _log?.NoteCollision();
        }

        return isAlone ? PacketOutcome.Drowned : PacketOutcome.Collided;
    }

    private void Postpone(in WaitingPacket waiting, int slots)
    {
        long dueSlot = _slot + slots;
        if (waiting.Tries <= _population.Retries && dueSlot - waiting.BornSlot < waiting.Kind.DeadlineSlots())
        {
            _backlog.Add(waiting, dueSlot);
        }
        else if (waiting.Outcome != PacketOutcome.Decoded)
        {
            GiveUp(waiting);
        }
    }

    private void GiveUp(in WaitingPacket waiting)
    {
        devices.Packets.Lose(PacketOf(waiting));
        Tally.Count(waiting.Device, waiting.Outcome);
    }

    /// <summary>The packets of one slot on one opening.</summary>
    private readonly record struct Contest(int Senders, int Strongest, double StrongestMw, double RivalsMw)
    {
        public Contest With(int packet, double powerMw) => Senders == 0 || powerMw > StrongestMw
            ? new(Senders + 1, packet, powerMw, RivalsMw + StrongestMw)
            : new(Senders + 1, Strongest, StrongestMw, RivalsMw + powerMw);
    }
}
