using IoTRan.Radio;

namespace IoTRan.Emulator.Scoring;

/// <summary>In falling order of urgency.</summary>
public enum PacketKind
{
    Alarm,
    Periodic,
    Report,
}

/// <summary>Follows one contender's packets from the devices to the server, and counts the harm that they do.</summary>
/// <param name="stations">How many there are.</param>
/// <param name="slotsPerRound">Stations pass on what they have decoded as each of these ends.</param>
public sealed class PacketTally(int stations, int slotsPerRound)
{
    // With fewer packets, a station's share says more of chance than of the controller.
    private const int LeastPacketsToJudge = 100;

    private readonly long[] _offered = new long[stations];
    private readonly long[] _delivered = new long[stations];
    private long _offeredAtNoStation;
    private (long Sent, long Harmful, double SumOfInr, long IncumbentSlots) _harm;

    /// <summary>Without one, a packet is delivered as soon as it is decoded.</summary>
    public bool HasUplink { get; init; }

    /// <summary>By slot of this round, what waits for the aggregators to take it.</summary>
    public List<(int Station, PacketKind Class)>[] Decoded { get; } =
        [.. Enumerable.Range(0, slotsPerRound).Select(_ => new List<(int, PacketKind)>())];

    public long Offered => _offered.Sum() + _offeredAtNoStation;

    public long Delivered => _delivered.Sum();

    /// <summary>The least share of its packets that any station got to the server.</summary>
    public double? WorstStationShare => Share.Worst(_delivered, _offered, LeastPacketsToJudge);

    /// <summary>What an incumbent that is on receives from all devices, over its noise, in the mean.</summary>
    /// <remarks>Incumbents that have gone leave rounding errors in the sum, even when none is left on.</remarks>
    public double? IncumbentInrDb =>
        _harm is { SumOfInr: > 0, IncumbentSlots: > 0 } ? Decibels.FromLinear(_harm.SumOfInr / _harm.IncumbentSlots) : null;

    /// <summary>The share of the packets sent that reached an incumbent on their channel above the threshold.</summary>
    public double? HarmfulShare => Share.Of(_harm.Harmful, _harm.Sent);

    public void Offer(int station) => _offered[station]++;

    public void OfferAtNoStation() => _offeredAtNoStation++;

    public void Decode(int station, PacketKind kind, int slot)
    {
        if (HasUplink)
        {
            Decoded[slot].Add((station, kind));
        }
        else
        {
            Deliver(station);
        }
    }

    public void Deliver(int station) => _delivered[station]++;

    public void NoteSlot(int incumbentsOn) => _harm.IncumbentSlots += incumbentsOn;

    public void NoteSent(double sumOfInr, bool isHarmful)
    {
        _harm.Sent++;
        _harm.Harmful += isHarmful ? 1 : 0;
        _harm.SumOfInr += sumOfInr;
    }

    public void Clear()
    {
        Array.Clear(_offered);
        Array.Clear(_delivered);
        (_offeredAtNoStation, _harm) = (0, default);
    }
}
