using System.Buffers;
using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// For a network that reuses its channels. Every station takes its whole demand, on the free channels that cost least.
/// A channel costs its noise, and more for each neighbour that holds it, by how near that is. A trade must gain a
/// margin, which keeps neighbours from chasing each other.
/// </summary>
/// <remarks>
/// The costs were fitted in the emulated city, on other seeds than those of the results.
/// </remarks>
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

    private static void AddCouplings(AllocationInput input, double[] byChannel)
    {
        double meanM = input.Around.Average(neighbour => (double?)neighbour.DistanceM) ?? 0;
        foreach ((Neighbour neighbour, AllocationState? state) in input.Around.Zip(input.Neighbours))
        {
            // Stations with no positions are all equally near.
            double nearness = meanM > 0 ? Math.Pow(meanM / neighbour.DistanceM, CouplingExponent) : 1;
            double coupling = Math.Min(MostCoupling, UsualCoupling * nearness);
            foreach (int channel in (state as ReuseState)?.Held ?? ChannelSet.Empty)
            {
                // The lengths differ while a new band plan spreads.
                if (channel < byChannel.Length)
                {
                    byChannel[channel] += coupling;
                }
            }
        }
    }

    private ChannelSet Cheapest(AllocationInput input, ChannelSet kept, float marginDb)
    {
        NoiseMap noise = input.Noise!;
        double[] couplings = ArrayPool<double>.Shared.Rent(input.Rewards.Length);
        Array.Clear(couplings);
        AddCouplings(input, couplings);
        double quietestMw = Decibels.ToLinear(noise.QuietestDbm);
        HashSet<int> watched = [.. kept.Select(noise.BandOf)];
        double CostDb(int channel) => couplings[channel] > 0
            ? Decibels.FromLinear(Decibels.ToLinear(noise.DbmOf(channel)) + (couplings[channel] * quietestMw))
            : noise.DbmOf(channel);

        // The dearest is on top, to make way for a cheaper one.
        var chosen = new PriorityQueue<int, (double GainDb, ulong Dislike)>(Math.Min(input.Demand, couplings.Length) + 1);
        void Offer(int channel, double costDb)
        {
            chosen.Enqueue(channel, (-costDb, ~LadderBids.Preference(station, channel)));
            if (chosen.Count > input.Demand)
            {
                chosen.Dequeue();
            }
        }

        double dearestHeldDb = double.NegativeInfinity;
        foreach (int channel in kept)
        {
            // A channel that was kept through a restart has no level yet, and stays until it has one.
            double costDb = double.MaxNumber(CostDb(channel) - marginDb, double.NegativeInfinity);
            dearestHeldDb = Math.Max(dearestHeldDb, costDb);
            Offer(channel, costDb);
        }

        double limitDb = kept.Count < input.Demand || kept.IsEmpty ? double.PositiveInfinity : dearestHeldDb;
        foreach (int channel in input.Available.Except(kept))
        {
            // Its noise is the least that it can cost.
            double noiseDbm = noise.DbmOf(channel);
            bool isOutbid = chosen.Count == input.Demand && chosen.TryPeek(out _, out var dearest)
                && noiseDbm > -dearest.GainDb;
            if (noiseDbm < limitDb && !isOutbid)
            {
                double costDb =
                    CostDb(channel) + (watched.Contains(noise.BandOf(channel)) ? 0 : NewBandErrors * noise.ResolutionDb);
                if (costDb < limitDb)
                {
                    Offer(channel, costDb);
                }
            }
        }

        ArrayPool<double>.Shared.Return(couplings);
        return ChannelSet.Of(chosen.UnorderedItems.Select(each => each.Element));
    }
}
