using IoTRan.Radio;

namespace IoTRan.Emulator.Scoring;

/// <summary>
/// Follows one contender's packets from the devices to the server, and counts the harm that they do. A packet that
/// arrives after its deadline is lost. Those that arose in the warm-up do not count.
/// </summary>
/// <param name="stations">How many there are.</param>
/// <param name="slotsPerRound">Stations pass on what they have decoded as each of these ends.</param>
public sealed class PacketTally(int stations, int slotsPerRound)
{
    /// <summary>For a packet whose device has been given no station.</summary>
    public const int NoStation = -1;

    // With fewer packets, a station's share says more of chance than of the controller.
    private const int LeastPacketsToJudge = 100;

    private readonly long[] _endedAt = new long[stations];
    private readonly long[] _deliveredAt = new long[stations];
    private DeadlineTally _deadlines = new(slotsPerRound);
    private long _ended;
    private long _countedFromSlot;
    private (long Sent, long Harmful, double SumOfInr, long IncumbentSlots) _harm;

    /// <summary>Without one, a packet is delivered as soon as it is decoded.</summary>
    public bool HasUplink { get; init; }

    /// <summary>The first slot of this round, counted from the start.</summary>
    public long RoundSlot { get; private set; }

    /// <summary>By slot of this round, what waits for the aggregators to take it.</summary>
    public List<DevicePacket>[] Decoded { get; } =
        [.. Enumerable.Range(0, slotsPerRound).Select(_ => new List<DevicePacket>())];

    public long Offered { get; private set; }

    public long Delivered { get; private set; }

    /// <summary>Those that wait at a device or in the uplink.</summary>
    public long Queued => Offered - _ended;

    /// <summary>The share lost or late, of those that arose longer ago than any deadline.</summary>
    public double? Lost => _deadlines.Lost;

    /// <summary>The same for each class that has had packets, by its name.</summary>
    public Dictionary<string, double> LostByClass => _deadlines.LostByClass;

    /// <summary>The least share of its packets that any station got to the server.</summary>
    public double? WorstStationShare => Share.Worst(_deliveredAt, _endedAt, LeastPacketsToJudge);

    /// <summary>What an incumbent that is on receives from all devices, over its noise, in the mean.</summary>
    /// <remarks>Incumbents that have gone leave rounding errors in the sum, even when none is left on.</remarks>
    public double? IncumbentInrDb => _harm is { SumOfInr: > 0, IncumbentSlots: > 0 }
        ? Decibels.FromLinear(_harm.SumOfInr / _harm.IncumbentSlots)
        : null;

    /// <summary>The share of the tries that reached an incumbent on their channel above the threshold.</summary>
    public double? HarmfulShare => Share.Of(_harm.Harmful, _harm.Sent);

    public void EndRound()
    {
        RoundSlot += slotsPerRound;
        _deadlines.EndRound(RoundSlot);
    }

    public void Offer(DevicePacket packet)
    {
        Offered++;
        _deadlines.Offer(packet);
    }

    public void Decode(DevicePacket packet, long slot)
    {
        if (HasUplink)
        {
            Decoded[slot - RoundSlot].Add(packet);
        }
        else
        {
            Deliver(packet, atSlot: slot + 1);
        }
    }

    public void Deliver(DevicePacket packet, double atSlot) =>
        End(packet, isDelivered: atSlot - packet.BornSlot <= packet.Kind.DeadlineSlots());

    public void Lose(DevicePacket packet) => End(packet, isDelivered: false);

    public void NoteSlot(int incumbentsOn) => _harm.IncumbentSlots += incumbentsOn;

    public void NoteSent(double sumOfInr, bool isHarmful)
    {
        _harm.Sent++;
        _harm.Harmful += isHarmful ? 1 : 0;
        _harm.SumOfInr += sumOfInr;
    }

    /// <summary>Call it between rounds.</summary>
    public void Clear()
    {
        Array.Clear(_endedAt);
        Array.Clear(_deliveredAt);
        _deadlines = new DeadlineTally(slotsPerRound);
        _countedFromSlot = RoundSlot;
        Offered = Delivered = _ended = 0;
        _harm = default;
    }

    private void End(DevicePacket packet, bool isDelivered)
    {
        if (packet.BornSlot < _countedFromSlot)
        {
            return;
        }

        _ended++;
        if (isDelivered)
        {
            Delivered++;
            _deadlines.DeliverInTime(packet);
        }

        if (packet.Station != NoStation)
        {
            _endedAt[packet.Station]++;
            _deliveredAt[packet.Station] += isDelivered ? 1 : 0;
        }
    }
}
