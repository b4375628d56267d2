using System.Numerics.Tensors;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// Turns priorities into wanted channels, by feeding them to fast allocation in place of rewards. Until a run has
/// priced a channel, the station takes it only if nobody else can, or keeps it against all if its radio is using it.
/// </summary>
internal sealed class PriorityPicker(int station, int channels)
{
    private static readonly EqualityComparer<FastState> ByValue = EqualityComparer<FastState>.Create((one, other) =>
        ReferenceEquals(one, other) || (one!.Chosen.SequenceEqual(other!.Chosen)
            && one.Keys.SequenceEqual(other.Keys) && one.BestKeys.SequenceEqual(other.BestKeys)));

    private readonly FastAllocator _fast = new(station, channels);
    private readonly float[] _ranks = new float[channels];
    private FastState[] _neighbours = [];
    private float[]? _priorities;
    private long _rankings;
    private ChannelSet _adopted = ChannelSet.Empty;

    public ChannelSet Wanted => _fast.Wanted;

    public FastState State => (FastState)_fast.State;

    public bool IsSettled => _fast.IsSettled;

    public string? WhyGivenUp(int channel) => _fast.WhyGivenUp(channel);

    public void Adopt(ChannelSet adopted)
    {
        _fast.Adopt(adopted);
        _adopted = adopted;
        _priorities = null;

        // A new list makes fast allocation look again, even if nothing else changes.
        _neighbours = _neighbours.ToArray();
    }

    public void Listen(FastState[] neighbours)
    {
        // Every round's message repeats the picks, and from another silo they arrive as a new instance.
        if (!neighbours.AsSpan().SequenceEqual(_neighbours, ByValue))
        {
            _neighbours = neighbours;
        }
    }

    public void Step(AllocationInput input, float[] priorities, long nowMs)
    {
        if (priorities != _priorities || !_adopted.IsSubsetOf(input.Keepable))
        {
            _adopted = ChannelSet.Of(_adopted.Intersect(input.Keepable).Where(channel => priorities[channel] == 0));
            Rank(priorities);
        }

        _fast.TieBreaks = input.Rewards;
        _fast.Step(
            input with
            {
                Rewards = _ranks,
                RewardsVersion = _rankings,
                Neighbours = _neighbours,
                IsDemandAssumed = false,
            },
            nowMs);
    }

    private void Rank(float[] priorities)
    {
        _priorities = priorities;
        _rankings++;
        TensorPrimitives.Max<float>(priorities, Priority.BelowAll, _ranks);
        foreach (int channel in _adopted)
        {
            _ranks[channel] = Priority.AboveAll;
        }
    }
}
