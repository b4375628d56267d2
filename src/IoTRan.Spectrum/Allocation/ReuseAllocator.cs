using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// For a network that reuses its channels. Every station takes its whole demand, on the free channels that cost least.
/// A channel costs its noise, and more for each neighbour that holds it, by how near that is. A trade must gain a
/// margin, which keeps neighbours from chasing each other.
/// </summary>
internal sealed class ReuseAllocator(int station) : IAllocator
{
    // What a neighbour's devices add to the quietest noise from the mean distance, how that falls off, and the most.
    private const double UsualCoupling = 0.25;
    private const double CouplingExponent = 2.5;
    private const double MostCoupling = 8;

    // In errors of a level: what a trade must gain, and what it costs to have one more band to watch.
    private const float WorthTradingErrors = 5;
    private const float NewBandErrors = 3;

    // Each review comes after between one and two of these, so that neighbours seldom trade at the same moment.
    private const int ReviewMs = 1000;

    private ReuseState _state = new(ChannelSet.Empty);
    private (ChannelSet Available, int Demand) _reviewed = (ChannelSet.Empty, 0);
    private float _noisiestDbm;
    private long _reviewAtMs = long.MinValue;

    public ChannelSet Wanted => _state.Held;

    public AllocationState State => _state;

    public bool IsSettled => true;

    public void Adopt(ChannelSet channels) => _state = channels.Equals(Wanted) ? _state : new ReuseState(channels);

    public string WhyDropped(int channel) => _reviewed.Demand > 0 && Wanted.Count >= _reviewed.Demand
        ? $"not among the {_reviewed.Demand} quietest"
        : "no longer wanted";

    public void Step(AllocationInput input, long nowMs)
    {
        NoiseMap noise = input.Noise!;
        ChannelSet kept = Wanted.Intersect(input.Keepable);
        float marginDb = WorthTradingErrors * noise.ResolutionDb;
        bool isOff = kept.Count != input.Demand && (kept != Wanted || _reviewed != (input.Available, input.Demand));
        bool isDue = input.MayTrade && (nowMs >= _reviewAtMs || NoisiestDbm(kept, noise) > _noisiestDbm + marginDb);
        if (!isOff && !isDue)
        {
            Adopt(kept);
            return;
        }

        Adopt(Cheapest(input, kept, input.MayTrade ? marginDb : float.PositiveInfinity));
        _reviewed = (input.Available, input.Demand);
        _noisiestDbm = NoisiestDbm(Wanted, noise);
        _reviewAtMs = nowMs + ReviewMs + (long)(Seeds.Mix(station, (int)nowMs) % ReviewMs);
    }

    private static float NoisiestDbm(ChannelSet channels, NoiseMap noise)
    {
        float noisiestDbm = float.NegativeInfinity;
        foreach (int channel in channels)
        {
            noisiestDbm = float.MaxNumber(noisiestDbm, noise.DbmOf(channel));
        }

        return noisiestDbm;
    }

    private static Dictionary<int, double> CouplingByChannel(AllocationInput input)
    {
        Dictionary<int, double> couplings = [];
        double meanM = input.Around.Average(neighbour => (double?)neighbour.DistanceM) ?? 0;
        foreach ((Neighbour neighbour, AllocationState? state) in input.Around.Zip(input.Neighbours))
        {
            // Stations with no positions are all equally near.
            double nearness = meanM > 0 ? Math.Pow(meanM / neighbour.DistanceM, CouplingExponent) : 1;
            double coupling = Math.Min(MostCoupling, UsualCoupling * nearness);
            foreach (int channel in (state as ReuseState)?.Held ?? ChannelSet.Empty)
            {
                couplings[channel] = couplings.GetValueOrDefault(channel) + coupling;
            }
        }

        return couplings;
    }

    private ChannelSet Cheapest(AllocationInput input, ChannelSet kept, float marginDb)
    {
        NoiseMap noise = input.Noise!;
        Dictionary<int, double> couplings = CouplingByChannel(input);
        double quietestMw = Decibels.ToLinear(noise.QuietestDbm);
        HashSet<int> watched = [.. kept.Select(noise.BandOf)];

        // A channel that was kept through a restart has no level yet, and stays until it has one.
        double CostDb(int channel) => couplings.TryGetValue(channel, out double coupling)
            ? Decibels.FromLinear(Decibels.ToLinear(noise.DbmOf(channel)) + (coupling * quietestMw))
            : noise.DbmOf(channel);
        double HeldCostDb(int channel) => double.MaxNumber(CostDb(channel) - marginDb, double.NegativeInfinity);
        double NewCostDb(int channel) =>
            CostDb(channel) + (watched.Contains(noise.BandOf(channel)) ? 0 : NewBandErrors * noise.ResolutionDb);

        (int Channel, double CostDb)[] held = [.. kept.Select(channel => (channel, HeldCostDb(channel)))];
        double limitDb =
            kept.Count < input.Demand || kept.IsEmpty ? double.PositiveInfinity : held.Max(each => each.CostDb);
        IEnumerable<(int Channel, double CostDb)> cheaper = input.Available.Except(kept)
            .Where(channel => noise.DbmOf(channel) < limitDb)
            .Select(channel => (Channel: channel, CostDb: NewCostDb(channel)))
            .Where(each => each.CostDb < limitDb);
        return ChannelSet.Of(held.Concat(cheaper)
            .OrderBy(each => (each.CostDb, LadderBids.Preference(station, each.Channel)))
            .Take(input.Demand)
            .Select(each => each.Channel));
    }
}
