using IoTRan.Emulator.Access;
using IoTRan.Emulator.Scoring;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Tests.Emulator;

internal enum Waking
{
    /// <summary>At random, but only once the last packet must be over, since ns-3's MAC sends one at a time.</summary>
    Spaced,

    /// <summary>At random, even while an earlier packet waits.</summary>
    Overlapping,

    /// <summary>All in one slot, at even intervals.</summary>
    Together,
}

/// <summary>A case that both the emulator and ns-3 can play. The load is the whole cell's new packets a slot.</summary>
internal sealed record SmallCell(int Devices, int Channels, double Load, int Retries, PacketKind Kind)
{
    public Waking Waking { get; init; }

    /// <summary>The devices' mean SNRs are spread evenly between these.</summary>
    public (double Least, double Most) SnrDb { get; init; }

    public bool HasFading { get; init; }

    public double AckLoss { get; init; }

    /// <summary>Of a slot's frames, in ns-3. Otherwise they arrive in random order.</summary>
    public bool IsStrongestFirst { get; init; } = true;

    // Stated here and not read from the emulator, so that a change to its backoff shows.
    public int BackoffSlots => Kind == PacketKind.Alarm ? 2 : 8;

    public double SnrDbOf(int device) => SnrDb.Least + ((SnrDb.Most - SnrDb.Least) * device / (Devices - 1));

    /// <summary>About so many packets, as the devices that wake in each slot.</summary>
    public ILookup<int, int> DrawTraffic(int packets, Random random)
    {
        int slots = (int)(packets / Load);
        return Enumerable.Range(0, Devices)
            .SelectMany(device => WakingSlots(random).TakeWhile(slot => slot < slots).Select(slot => (slot, device)))
            .ToLookup(packet => packet.slot, packet => packet.device);
    }

    public (long Delivered, long Tries) Emulate(ILookup<int, int> traffic, double leastSinr, Random fading)
    {
        double[] means = [.. Enumerable.Range(0, Devices).Select(device => Decibels.ToLinear(SnrDbOf(device)))];
        var cell = new LoneCell(new EventPopulation(Devices) { Retries = Retries }, AckLoss)
        {
            PowerOf = device => HasFading ? RayleighFading.DrawPowerMw(means[device], fading) : means[device],
            LeastSinr = leastSinr,
        };
        int slots = traffic.Max(slot => slot.Key) + Kind.DeadlineSlots();
        var channels = ChannelSet.Of(Enumerable.Range(0, Channels));
        cell.Play(channels, slots, () => traffic[(int)cell.Packets.RoundSlot], Kind);
        return (cell.Packets.Delivered, cell.Sent.Count);
    }

    private IEnumerable<int> WakingSlots(Random random)
    {
        double meanGap = Devices / Load;
        int leastGap = Waking switch
        {
            Waking.Spaced => 1 + (Retries * BackoffSlots),
            Waking.Overlapping => 1,
            _ => (int)Math.Round(meanGap),
        };
        double chance = 1 / (1 + meanGap - leastGap);
        int slot = Waking == Waking.Together ? 0 : random.Next((int)meanGap);
        while (true)
        {
            yield return slot;
            slot += leastGap;
            while (random.NextDouble() >= chance)
            {
                slot++;
            }
        }
    }
}
