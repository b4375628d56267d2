using System.Runtime.CompilerServices;
using IoTRan.Access.Model;
using IoTRan.Radio;

namespace IoTRan.Access.Planning;

/// <summary>Lets each device propose a move to a random channel, or a swap with one of its strongest partners.</summary>
internal sealed class AnnealingSweeper
{
    private const int SwapPartnersPerChannel = 2;

    // A large problem's pairs do not fit the cache. Reading them all for every sweep would take half of the time.
    private const int DevicesPerSweepAhead = 4096;
    private const int MostSweepsAhead = 16;

    // What an accepted move costs, in proposals: a fixed part, and one for so many entries of its row.
    private const int MoveCost = 2;
    private const int EntriesPerProposal = 6;

    // One random number serves a proposal: its low bits pick the threshold, the next the kind, the high half the target.
    private const int Thresholds = 1 << 12;
    private const ulong SwapBit = Thresholds;

    // A rise in W is accepted with probability exp(-rise/temperature), so if it is below an exponential draw.
    private static readonly double[] ExponentialQuantiles =
        [.. Enumerable.Range(0, Thresholds).Select(step => -Math.Log((step + 0.5) / Thresholds))];

    private readonly ConflictTable _table;
    private readonly Random _random;
    private readonly DevicePair[][] _swapPairs;

    // For each sweep ahead: its seed, and the pair that each device would swap.
    private readonly int[] _seeds;
    private readonly DevicePair[][] _drawn;
    private int _next;

    public AnnealingSweeper(ConflictTable table, Random random)
    {
        (_table, _random) = (table, random);
        int partners = SwapPartnersPerChannel * table.Channels;
        _swapPairs = [.. Enumerable.Range(0, table.Devices).Select(device => table.Weights.Strongest(device, partners))];
        _seeds = new int[Math.Clamp(table.Devices / DevicesPerSweepAhead, 1, MostSweepsAhead)];
        _drawn = Array.ConvertAll(_seeds, _ => new DevicePair[table.Devices]);
    }

    /// <summary>Gives the work done, in proposals.</summary>
    public long Sweep(double temperature)
    {
        if (_next == 0)
        {
            DrawAhead();
        }

        long work = Judge(_seeds[_next], _drawn[_next], temperature);
        _next = (_next + 1) % _seeds.Length;
        return work;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawAhead()
    {
        (int[] seeds, DevicePair[][] drawn) = (_seeds, _drawn);
        for (int sweep = 0; sweep < seeds.Length; sweep++)
        {
            seeds[sweep] = _random.Next();
        }

        for (int device = 0; device < _swapPairs.Length; device++)
        {
            DevicePair[] pairs = _swapPairs[device];
            for (int sweep = 0; sweep < seeds.Length && pairs.Length > 0; sweep++)
            {
                drawn[sweep][device] = pairs[Pick(Seeds.Mix(seeds[sweep], device), pairs.Length)];
            }
        }
    }

    // Both kinds are priced by the same steps, since a branch on a coin's toss is mispredicted half of the time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Judge(int seed, DevicePair[] drawn, double temperature)
    {
        ConflictTable table = _table;
        ReadOnlySpan<int> channelOf = table.ChannelOf;
        ReadOnlySpan<double> quantiles = ExponentialQuantiles;
        long work = drawn.Length;
        for (int device = 0; device < drawn.Length; device++)
        {
            (int partner, double weight) = (drawn[device].Second, drawn[device].Weight);
            if (weight == 0)
            {
                continue;
            }

            ulong bits = Seeds.Mix(seed, device);
            int own = channelOf[device];
            int swaps = (int)(bits / SwapBit % 2);
            int other = Pick(bits, table.Channels - 1);
            other += other >= own ? 1 : 0;
            int channel = other + (swaps * (channelOf[partner] - other));
            double change = table[device, channel] - table[device, own]
                + (swaps * (table[partner, own] - table[partner, channel])) - (2 * swaps * weight);
            if (change <= temperature * quantiles[(int)(bits % Thresholds)] && channel != own)
            {
                work += Move(device, channel) + (swaps == 1 ? Move(partner, own) : 0);
            }
        }

        return work;
    }

    private static int Pick(ulong bits, int count) => (int)(((bits >> 32) * (uint)count) >> 32);

    // Gives the work done.
    private int Move(int device, int channel)
    {
        _table.Move(device, channel);
        return MoveCost + (_table.Weights.ShiftCost(device) / EntriesPerProposal);
    }
}
