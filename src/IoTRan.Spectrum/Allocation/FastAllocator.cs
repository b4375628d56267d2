using System.Buffers;
using System.Numerics.Tensors;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// The paper's fast allocation, in the reading that converges: a station picks a channel when no conflicting station that has
/// picked it earns more. It ends on the greedy allocation by reward. Equal rewards go to the older station.
/// A station picks its best channels up to a demand that was stated. With none it takes all that it wins, as in the
/// paper.
/// </summary>
internal sealed class FastAllocator(int station, int channels) : IAllocator
{
    // The picks pass through clashes on their way, so they are wanted only once they have stood still, or taken too long.
    private const int QuietMs = 200;
    private const int LongestUnrestMs = 1500;

    // An iteration reads every neighbour's keys for every channel, so it waits until several neighbours have had their say.
    private const int IterationMs = 45;

    // Rounding alone would otherwise pass a channel back and forth between stations with equal rewards.
    private const float LeastRewardChangeDb = 0.005f;

    // Or fading would have a station hop between channels that are as good as one another.
    private const float WorthMovingDb = 3;

    private readonly float[] _rewards = new float[channels];
    private FastState _state = new([], [], new ulong[channels]);
    private ChannelSet _beyondDemand = ChannelSet.Empty;
    private int _room;
    private AllocationInput? _lastInput;
    private bool _hasNews;
    private long _nextIterationMs = long.MinValue;
    private long _newsAtMs;
    private long? _unrestSinceMs;

    public ChannelSet Wanted { get; private set; } = ChannelSet.Empty;

    public AllocationState State => _state;

    public bool IsSettled => _unrestSinceMs is null;

    /// <summary>By channel: what decides between equal rewards, where the demand leaves a choice.</summary>
    public ReadOnlyMemory<float> TieBreaks { get; set; }

    /// <summary>Null where the rewards are steady already. Otherwise every epoch's fading would start it afresh.</summary>
    public SteadyRewards? Steadying { get; init; }

    public void Adopt(ChannelSet channels) => Wanted = channels;

    public string WhyDropped(int channel) => WhyGivenUp(channel) ?? "went to a station that earns more on it";

    /// <summary>Null unless the station could have kept the channel.</summary>
    public string? WhyGivenUp(int channel) =>
        _beyondDemand.Contains(channel) ? $"not among the best for a demand of {_lastInput?.Demand}" : null;

    public void Step(AllocationInput input, long nowMs)
    {
        int unjudged = Wanted.Intersect(input.Keepable).Except(input.Available).Count;
        int room = input.IsDemandAssumed ? channels : Math.Max(0, input.Demand - unjudged);
        bool hasRivalsNews = !ReferenceEquals(input.Neighbours, _lastInput?.Neighbours);
        _hasNews |= TakeRewards(input, nowMs) || room != _room || hasRivalsNews
            || !input.Available.Equals(_lastInput?.Available)
            || !input.Keepable.Equals(_lastInput?.Keepable);
        (_lastInput, _room) = (input, room);
        FastState before = _state;
        if (_hasNews && nowMs >= _nextIterationMs)
        {
            (_hasNews, _nextIterationMs) = (false, nowMs + IterationMs);
            Iterate(input.Available, [.. input.Neighbours.OfType<FastState>().Where(state => state.BestKeys.Length == channels)]);
        }

        // News of its own that changes no pick, such as a verdict on a channel that it would not take, is no unrest.
        bool isBehind = _unrestSinceMs is null
            && (Wanted.CountShared(input.Available) != _state.Chosen.Length || !Array.TrueForAll(_state.Chosen, Wanted.Contains));
        if (_hasNews || hasRivalsNews || isBehind || !ReferenceEquals(before, _state))
        {
            _newsAtMs = nowMs;
            _unrestSinceMs ??= nowMs;
        }

        Wanted = Wanted.Intersect(input.Keepable);

        // It would give channels up, and get none in their place.
        bool mustWait = input.AreGrantsPaused && Wanted.Count <= _room + unjudged;
        if (!mustWait && _unrestSinceMs is { } sinceMs && (nowMs - _newsAtMs >= QuietMs || nowMs - sinceMs >= LongestUnrestMs))
        {
            ChannelSet adoptedWithNoVerdict = Wanted.Except(input.Available);
            Wanted = ChannelSet.Of(_state.Chosen).Union(adoptedWithNoVerdict);
            _unrestSinceMs = nowMs - _newsAtMs >= QuietMs ? null : nowMs;
        }
    }

    private bool TakeRewards(AllocationInput input, long nowMs)
    {
        float[]? before = Steadying?.Values;
        Steadying?.Update(input.Available, input.Rewards.Span, nowMs);
        if (Steadying is null ? input.RewardsVersion == _lastInput?.RewardsVersion : before == Steadying.Values)
        {
            return false;
        }

        ReadOnlySpan<float> rewards = Steadying is null ? input.Rewards.Span : Steadying.Values;
        bool hasChanged = false;
        for (int channel = 0; channel < channels; channel++)
        {
            if (Math.Abs(rewards[channel] - _rewards[channel]) >= LeastRewardChangeDb)
            {
                _rewards[channel] = rewards[channel];
                hasChanged = true;
            }
        }

        return hasChanged;
    }

    // A positive float's bits order as the float does.
    private ulong KeyOf(int channel) => ((ulong)BitConverter.SingleToUInt32Bits(_rewards[channel]) << 32) | ~(uint)station;

    // A neighbour may still be relaying this station's own key of an earlier reward.
    private bool IsOwn(ulong key) => (uint)key == ~(uint)station;

    private void Iterate(ChannelSet available, FastState[] neighbours)
    {
        ulong[] scratch = ArrayPool<ulong>.Shared.Rent(channels);
        Span<ulong> best = scratch.AsSpan(0, channels);
        best.Clear();
        foreach (FastState neighbour in neighbours)
        {
            TensorPrimitives.Max<ulong>(best, neighbour.BestKeys, best);
        }

        List<int> picks = [];
        for (int channel = 0; channel < best.Length; channel++)
        {
            if ((KeyOf(channel) >= best[channel] || IsOwn(best[channel])) && available.Contains(channel))
            {
                picks.Add(channel);
            }
        }

        int[] chosen = BestOf(picks);
        ulong[] keys = Array.ConvertAll(chosen, KeyOf);

        best.Clear();
        Raise(best, chosen, keys);
        foreach (FastState neighbour in neighbours)
        {
            Raise(best, neighbour.Chosen, neighbour.Keys);
        }

        bool sameChoice = chosen.AsSpan().SequenceEqual(_state.Chosen) && keys.AsSpan().SequenceEqual(_state.Keys);
        if (!sameChoice || !best.SequenceEqual(_state.BestKeys))
        {
            _state = new FastState(chosen, keys, best.ToArray());
        }

        ArrayPool<ulong>.Shared.Return(scratch);
    }

    // A station leaves a channel only for one with a higher key, or to a rival with one, so the picks come to rest.
    private int[] BestOf(List<int> picks)
    {
        if (picks.Count <= _room)
        {
            _beyondDemand = ChannelSet.Empty;
            return [.. picks];
        }

        var picked = ChannelSet.Of(_state.Chosen);
        ChannelSet own = Wanted.Union(picked);
        var best = ChannelSet.Of(picks
            .OrderByDescending(channel => (double)_rewards[channel] + (own.Contains(channel) ? WorthMovingDb : 0))
            .ThenByDescending(picked.Contains)
            .ThenByDescending(channel => TieBreaks.IsEmpty ? 0 : TieBreaks.Span[channel])
            .Take(_room));
        _beyondDemand = ChannelSet.Of(picks).Except(best);
        return [.. best];
    }

    private static void Raise(Span<ulong> best, int[] chosen, ulong[] keys)
    {
        for (int index = 0; index < chosen.Length; index++)
        {
            best[chosen[index]] = Math.Max(best[chosen[index]], keys[index]);
        }
    }
}
