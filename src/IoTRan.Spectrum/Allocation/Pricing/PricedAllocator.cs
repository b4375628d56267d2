using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// Dual prices or negotiation, live. Runs of the protocol only produce priorities. Beside them, fast allocation keeps
/// to the greedy result for the last finished run's priorities, so the wanted channels stand still during a run and
/// losses mend at once.
/// </summary>
internal sealed class PricedAllocator(AllocationMethod method, int station, int channels) : IAllocator
{
    private readonly SteadyRewards _rewards = new(channels);
    private readonly PriorityPicker _picker = new(station, channels);
    private readonly RunSequence _runs = new(channels, basis => method == AllocationMethod.Dual
        ? new DualNode(basis.Rewards, DualNode.DefaultIterations, demand: basis.Demand)
        : new NegotiationNode(station, basis.Rewards, basis.Neighbours.Length, new(), basis.Demand));

    private IReadOnlyList<AllocationState?>? _heard;
    private PricedState[] _neighbours = [];
    private int[] _neighbourNumbers = [];
    private PricedState? _state;

    public ChannelSet Wanted => _picker.Wanted;

    public AllocationState State => _state ??= new PricedState(method, station, _runs.Progress, _picker.State);

    public bool IsSettled => _runs.IsSettled && _picker.IsSettled;

    public void Adopt(ChannelSet channels) => _picker.Adopt(channels);

    public string WhyDropped(int channel) =>
        _picker.WhyGivenUp(channel) ?? "went to a station that adds more to the total reward";

    public void Step(AllocationInput input, long nowMs)
    {
        if (!ReferenceEquals(input.Neighbours, _heard))
        {
            Listen(input.Neighbours);
        }

        _rewards.Update(input.Available, input.Rewards.Span, nowMs);
        _runs.Step(new RunBasis(_rewards.Values, _neighbourNumbers, input.Demand), _neighbours, nowMs);
        _picker.Step(input, _runs.Priorities, nowMs);
        if (!ReferenceEquals(_state?.Progress, _runs.Progress) || !ReferenceEquals(_state.Picks, _picker.State))
        {
            _state = null;
        }
    }

    private void Listen(IReadOnlyList<AllocationState?> heard)
    {
        // While a change of method or band plan spreads, some neighbours still speak of the old one.
        bool IsOfThisNetwork(PricedState state) => state.Method == method && state.Picks.BestKeys.Length == channels;

        _heard = heard;
        _neighbours = [.. heard.OfType<PricedState>().Where(IsOfThisNetwork)];
        _neighbourNumbers = Array.ConvertAll(_neighbours, state => state.Station);
        Array.Sort(_neighbourNumbers, _neighbours);
        _picker.Listen(Array.ConvertAll(_neighbours, state => state.Picks));
    }
}
