namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// Lets one station onto a channel, evicts the holders in its way, and refills the room that they leave, best reward
/// first. A maximal plan stays maximal.
/// </summary>
internal sealed class Swap(MutablePlan plan)
{
    // A gain that is only rounding could be undone by the next swap, for ever.
    private const double LeastGainShare = 1e-12;

    private readonly List<int> _evicted = [];
    private readonly List<int> _entered = [];
    private readonly List<int> _freed = [];

    /// <summary>Gives the change in the reward. The block must not be held.</summary>
    public double Make(int block)
    {
        _evicted.Clear();
        _entered.Clear();
        _freed.Clear();
        plan.Force(block, _evicted);
        _entered.Add(block);
        _evicted.ForEach(evicted => plan.ListCompetitors(evicted, _freed));
        _freed.RemoveAll(other => !plan.IsOpen(other));
        _freed.Sort((left, right) => (-plan.RewardOf(left), left).CompareTo((-plan.RewardOf(right), right)));
        foreach (int other in _freed.Where(plan.IsOpen))
        {
            plan.Add(other);
            _entered.Add(other);
        }

        double won = _entered.Sum(plan.RewardOf);
        double lost = _evicted.Sum(plan.RewardOf);
        return won > lost * (1 + LeastGainShare) ? won - lost : Math.Min(0, won - lost);
    }

    public void Undo()
    {
        _entered.ForEach(plan.Remove);
        _evicted.ForEach(plan.Add);
    }
}
