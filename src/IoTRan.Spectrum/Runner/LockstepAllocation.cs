using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;

namespace IoTRan.Spectrum.Runner;

/// <summary>Runs the stations' allocators alone on fixed rewards, in synchronous rounds.</summary>
internal static class LockstepAllocation
{
    private const int RoundMs = 1;

    /// <summary>What each station ends up wanting of the channels that reward it, and in how many rounds.</summary>
    public static (ChannelSet[] Channels, int Rounds) Run(
        NeighbourGraph graph,
        float[][] rewards,
        int demand,
        Func<int, IAllocator> create,
        CancellationToken cancellation = default)
    {
        IAllocator[] allocators = [.. Enumerable.Range(0, graph.Count).Select(create)];
        ChannelSet[] available = Array.ConvertAll(
            rewards, row => ChannelSet.Of(Enumerable.Range(0, row.Length).Where(channel => row[channel] > 0)));
        AllocationState?[][] heard =
            [.. allocators.Select((_, station) => new AllocationState?[graph.NeighboursOf(station).Count])];

        int lastChangeRound = 0;
        bool hasNews = true;
        for (int round = 0; hasNews || !Array.TrueForAll(allocators, allocator => allocator.IsSettled); round++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int station = 0; station < graph.Count; station++)
            {
                ChannelSet own = available[station];
                ChannelSet before = allocators[station].Wanted;
                var input = new AllocationInput(own, own, rewards[station], demand, ChannelSet.Empty, heard[station]);
                allocators[station].Step(input, round * RoundMs);
                lastChangeRound = allocators[station].Wanted.Equals(before) ? lastChangeRound : round;
            }

            hasNews = false;
            for (int station = 0; station < graph.Count; station++)
            {
                AllocationState?[] states = [.. graph.NeighboursOf(station).Select(neighbour => allocators[neighbour].State)];
                if (!states.SequenceEqual(heard[station], ReferenceEqualityComparer.Instance))
                {
                    heard[station] = states;
                    hasNews = true;
                }
            }
        }

        return (Array.ConvertAll(allocators, allocator => allocator.Wanted), lastChangeRound);
    }
}
