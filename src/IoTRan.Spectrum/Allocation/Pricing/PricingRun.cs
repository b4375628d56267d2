namespace IoTRan.Spectrum.Allocation;

/// <summary>What a station brings to a run. Once it has changed, the run's result is out of date.</summary>
/// <param name="Rewards">By channel, and 0 where it is not available.</param>
/// <param name="Neighbours">The numbers of those that take part, in rising order.</param>
/// <param name="Demand">The most channels that it takes.</param>
internal sealed record RunBasis(float[] Rewards, int[] Neighbours, int Demand)
{
    public bool Matches(RunBasis other) => Neighbours.SequenceEqual(other.Neighbours)
        && (Rewards == other.Rewards || Rewards.SequenceEqual(other.Rewards))
        && (Demand == other.Demand || !Rewards.AsSpan().ContainsAnyExcept(0));
}

/// <summary>
/// Takes one station through the rounds of one run with no barrier. While messages arrive, that is exactly lockstep. When one is
/// overdue the station goes on with an older one, and a station that has been left behind skips to its neighbours' round.
/// </summary>
internal sealed class PricingRun(long number, RunBasis basis, IPricingNode node, long startMs)
{
    private const int DeadlineMs = 500;

    // A bad link could otherwise cost a deadline in every round.
    private const int MostMissesWaitedFor = 4;

    private readonly float[] _silence = new float[node.Opening.Length];
    private readonly int[] _misses = new int[basis.Neighbours.Length];
    private long _roundBeganAtMs = startMs;
    private int _roundsAnswered;
    private bool _hasSkippedOpening;

    public RunBasis Basis => basis;

    public RunProgress Progress { get; private set; } = new(number, 0, node.Opening, []);

    public bool IsFinished => Progress.Round >= node.Rounds;

    /// <summary>Whether the station took part in enough of the run for its priorities to mean something.</summary>
    public bool IsSound => !_hasSkippedOpening && 2 * _roundsAnswered >= node.Rounds;

    public float[] Priorities() => node.Priorities();

    public void Advance(PricedState[] neighbours, long nowMs)
    {
        var others = new RunProgress?[basis.Neighbours.Length];
        foreach (PricedState neighbour in neighbours)
        {
            int at = Array.BinarySearch(basis.Neighbours, neighbour.Station);
            if (at >= 0 && neighbour.Progress.Run == number)
            {
                others[at] = neighbour.Progress;
            }
        }

        SkipTo((others.Max(other => other?.Round) ?? 0) - 1, nowMs);

        // At most one round with a gap, or a station that hears nobody would race ahead and drag the others along.
        if (!IsFinished && !HaveAllSpoken(others) && StopsWaiting(others, nowMs))
        {
            Answer(others, nowMs);
        }

        while (!IsFinished && HaveAllSpoken(others))
        {
            Answer(others, nowMs);
        }
    }

    private void SkipTo(int round, long nowMs)
    {
        if (round > Progress.Round)
        {
            _hasSkippedOpening |= Progress.Round < IPricingNode.OpeningRounds;
            Progress = new RunProgress(number, round, [], []);
            _roundBeganAtMs = nowMs;
        }
    }

    private bool HasSpoken(RunProgress? other) => other?.Round >= Progress.Round;

    private bool HaveAllSpoken(RunProgress?[] others) => Array.TrueForAll(others, HasSpoken);

    // A neighbour that has missed a deadline is waited for again only once it has caught up.
    private bool StopsWaiting(RunProgress?[] others, long nowMs)
    {
        bool IsAwaited(int index) => !HasSpoken(others[index])
            && (_misses[index] == 0 || (_misses[index] < MostMissesWaitedFor && others[index]?.Round == Progress.Round - 1));

        int[] awaited = [.. Enumerable.Range(0, others.Length).Where(IsAwaited)];
        if (awaited.Length > 0 && nowMs - _roundBeganAtMs < DeadlineMs)
        {
            return false;
        }

        Array.ForEach(awaited, index => _misses[index]++);
        return true;
    }

    private void Answer(RunProgress?[] others, long nowMs)
    {
        float[] message = node.Answer(Progress.Round, Array.ConvertAll(others, MessageFrom));
        int next = Progress.Round + 1;
        Progress = new RunProgress(number, next, next < node.Rounds ? message : [], Progress.Message);
        _roundBeganAtMs = nowMs;
        _roundsAnswered++;
    }

    /// <summary>The neighbour's message of this round, or else its newest of the same kind, or else silence.</summary>
    private float[] MessageFrom(RunProgress? other)
    {
        if (other is null)
        {
            return _silence;
        }

        bool isSameKind = (other.Round - Progress.Round) % 2 == 0;
        (int round, float[] message) = isSameKind ? (other.Round, other.Message) : (other.Round - 1, other.Previous);
        bool fits = round == Progress.Round || round >= IPricingNode.OpeningRounds;
        return fits && message.Length == _silence.Length ? message : _silence;
    }
}
