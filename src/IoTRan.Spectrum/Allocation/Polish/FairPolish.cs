using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// Lets the rewards decide all that the demand leaves open. A swap may serve more stations, or raise the reward, but
/// for no number of channels does it leave fewer stations that hold so many.
/// </summary>
internal sealed class FairPolish(ChannelProblem problem, ChannelSet[] channels, CancellationToken cancellation)
{
    // Effort is counted in swaps tried and not in time, so that a problem has the same result on every machine.
    private const int MostRandomSwaps = 100_000;
    private const int RandomSwapsPerBlock = 200;
    private const int MostPasses = 20;

    // The loss that a random swap may make at first, as a share of the entering reward.
    private const double FirstLeeway = 0.5;

    private readonly MutablePlan _plan = new(problem, channels);
    private readonly int[] _servedBefore = new int[problem.MostChannelsEach];

    public ChannelSet[] Improve()
    {
        var swap = new Swap(_plan);
        int[] bestFirst = [.. _plan.Available.OrderByDescending(_plan.RewardOf)];
        Climb(swap, bestFirst);
        (ChannelSet[] climbed, double reward) = (_plan.Channels, Reward());
        int served = _plan.Available.Count(_plan.IsHeld);

        // Rivals that stand in one another's way come apart only by way of a worse plan.
        var random = SplitMix.Stream(seed: 0, stream: 0);
        int swaps = (int)Math.Min(MostRandomSwaps, (long)RandomSwapsPerBlock * bestFirst.Length);
        for (int left = swaps; left > 0; left--)
        {
            int block = bestFirst[random.Next(bestFirst.Length)];
            Try(swap, block, leastGain: -FirstLeeway * left / swaps * random.NextDouble() * _plan.RewardOf(block));
        }

        Climb(swap, bestFirst);
        bool isBetter = _plan.Available.Count(_plan.IsHeld) > served || Reward() > reward;
        return isBetter ? _plan.Channels : climbed;
    }

    private double Reward() => _plan.Available.Where(_plan.IsHeld).Sum(_plan.RewardOf);

    private void Climb(Swap swap, int[] blocks)
    {
        bool hasGained = true;
        for (int pass = 0; pass < MostPasses && hasGained; pass++)
        {
            hasGained = false;
            foreach (int block in blocks.Where(_plan.IsWanted))
            {
                hasGained |= Try(swap, block, leastGain: 0);
            }
        }
    }

    private bool Try(Swap swap, int block, double leastGain)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_plan.IsHeld(block))
        {
            return false;
        }

        _plan.StationsByRung.CopyTo(_servedBefore);
        double gain = swap.Make(block);
        (bool servesMore, bool servesFewer) = (false, false);
        for (int rung = 0; rung < _servedBefore.Length; rung++)
        {
            servesMore |= _plan.StationsByRung[rung] > _servedBefore[rung];
            servesFewer |= _plan.StationsByRung[rung] < _servedBefore[rung];
        }

        bool isKept = !servesFewer && (servesMore || gain > leastGain);
        if (!isKept)
        {
            swap.Undo();
        }

        return isKept;
    }
}
