using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// Gets a plan out of a dead end, which swaps alone cannot where rewards are nearly equal. A pass anneals the plan, and is then
/// undone in every region where it lost reward, so that luck in one place is not spent on bad luck in another.
/// </summary>
internal sealed class PlanAnnealer(MutablePlan plan)
{
    // A temperature is the loss that a move typically gets away with, as a share of the entering reward.
    private const double FirstTemperature = 0.22;
    private const double LastTemperature = 0.01;

    private const int Draws = 4096;

    // Drawing a logarithm for every move would take longer than the move.
    private static readonly double[] Exponentials =
        [.. Enumerable.Range(0, Draws).Select(draw => -Math.Log((draw + 0.5) / Draws))];

    private readonly List<int> _scratch = [];
    private ulong _random = Seeds.Mix(0, 0);

    public void Anneal(int[] blocks, int sweeps, CancellationToken cancellation)
    {
        bool[] wasHeld = Array.ConvertAll(blocks, plan.IsHeld);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            Sweep(blocks, double.Lerp(FirstTemperature, LastTemperature, (double)sweep / sweeps));
        }

        Sweep(blocks, temperature: 0);
        HashSet<int> changed = [.. blocks.Where((block, index) => plan.IsHeld(block) != wasHeld[index])];
        foreach (int block in blocks.Where(changed.Contains))
        {
            UndoIfWorse(TakeRegion(block, changed));
        }
    }

    private void Sweep(int[] blocks, double temperature)
    {
        foreach (int block in blocks)
        {
            // Knuth's linear congruential generator, whose high bits are the good ones.
            _random = (_random * 6364136223846793005) + 1442695040888963407;
            double leeway = 1 + (temperature * Exponentials[(_random >> 40) % Draws]);

            // Moves between equal rewards always pass, and would all drift one way if every block had its turn in order.
            bool hasTurn = _random >> 62 == 0 || temperature == 0;
            if (plan.CostOf(block) < plan.RewardOf(block) * leeway && !plan.IsHeld(block) && hasTurn)
            {
                _scratch.Clear();
                plan.Force(block, _scratch);
            }
        }
    }

    /// <summary>Moves out of the set all the changes that stand or fall with this one.</summary>
    private List<int> TakeRegion(int first, HashSet<int> changed)
    {
        changed.Remove(first);
        List<int> region = [first];
        for (int index = 0; index < region.Count; index++)
        {
            _scratch.Clear();
            plan.ListCompetitors(region[index], _scratch);
            region.AddRange(_scratch.Where(changed.Remove));
        }

        return region;
    }

    private void UndoIfWorse(List<int> region)
    {
        List<int> entered = region.FindAll(plan.IsHeld);
        List<int> evicted = region.FindAll(block => !plan.IsHeld(block));
        if (entered.Sum(plan.RewardOf) < evicted.Sum(plan.RewardOf))
        {
            entered.ForEach(plan.Remove);
            evicted.ForEach(plan.Add);
        }
    }
}
