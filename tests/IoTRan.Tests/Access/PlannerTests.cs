using IoTRan.Access.Baselines;
using IoTRan.Access.Bounds;
using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Access.Traffic;
using IoTRan.Exact.Access;
using IoTRan.Radio;
using IoTRan.Radio.Traffic;

namespace IoTRan.Tests.Access;

public sealed class PlannerTests
{
    private const double Rounding = 1e-9;

    private static readonly TimeSpan NoHurry = TimeSpan.FromMinutes(5);

    public static TheoryData<int> SomeSeeds => [.. Enumerable.Range(1, 12)];

    [Fact]
    public void GreedyAndMerging_GiveThePlansWorkedOutByHand()
    {
        Assert.Equal([0, 1, 0, 1], GreedyPlanner.Plan(Examples.NeedsASwap, 2));
        Assert.Equal([0, 1, 0, 1], ClusterMerging.Mmpc(Examples.NeedsASwap, 2));
        Assert.Equal([0, 1, 0, 1], ClusterMerging.Mspc(Examples.NeedsASwap, 2));
        Assert.Equal([0, 0, 0, 1], ClusterMerging.Mmpc(Examples.MisleadsMerging, 2));
        Assert.Equal([0, 0, 1, 0], ClusterMerging.Mspc(Examples.MisleadsMerging, 2));
        Assert.Equal([0, 1, 0, 1], SubsetOptimum.Plan(Examples.MisleadsMerging, 2));
    }

    [Fact]
    public void ASwap_LeavesAPlanThatNoMoveImproves()
    {
        (PairWeights weights, int[] stuck) = (Examples.NeedsASwap, [0, 1, 1, 0]);
        double Replanned(MoveCost cost) => weights.Weight(PricedDescent.Replan(weights, new double[4], 2, stuck, cost));

        Assert.Equal(stuck, BlockDescent.Pairwise(weights, 2, stuck, seed: 1));
        Assert.Equal(-0.13, weights.Weight([0, 1, 0, 1]) - weights.Weight(stuck), Rounding);
        Assert.Equal(0.12, Replanned(new MoveCost(_ => 0.064)), Rounding);
        Assert.Equal(0.25, Replanned(new MoveCost(_ => 0.066)), Rounding);
        Assert.Equal(0.25, Replanned(new MoveCost(_ => 0, MostMoves: 1)), Rounding);
    }

    [Fact]
    public void TheSpectralBound_IsThatWorkedOutByHand()
    {
        var bound = new SpectralBound(Examples.NeedsASwap);

        Assert.Equal((-0.355863, 0.104137), (Math.Round(bound.LeastEigenvalue, 6), Math.Round(bound.For(2), 6)));
    }

    [Theory]
    [MemberData(nameof(SomeSeeds))]
    public void ExactMethodsAndAnnealing_MatchTryingEveryPlan_AndNoBoundIsAbove(int seed)
    {
        (PairWeights weights, int channels) = (Examples.RandomWeights(devices: 7, seed), 2 + (seed / 5));
        double least = Examples.LeastWeight(weights, channels);

        Assert.Equal(least, weights.Weight(SubsetOptimum.Plan(weights, channels)), Rounding);
        Assert.Equal(least, weights.Weight(Annealer.Plan(weights, channels, seed)), Rounding);
        foreach (Formulation formulation in Enum.GetValues<Formulation>())
        {
            MethodPlan solved = new ChannelScheduling(formulation, NoHurry).Plan(weights, channels);
            Assert.Equal(least, weights.Weight(solved.ChannelOf!), 1e-6);
            Assert.Equal((true, 0), (solved.Proof!.IsFinished, solved.Proof.Gap));
        }

        Assert.InRange(new SpectralBound(weights).For(channels), 0, least + Rounding);
        Assert.InRange(LowerBounds.ByCounting(weights, channels), 0, least + Rounding);
        Assert.InRange(SemidefiniteBound.For(weights, channels), 0, least + Rounding);
    }

    [Fact]
    public void AProgramOutOfTime_GivesAPlanAndClaimsNoOptimum()
    {
        PairWeights weights = AlarmTraffic.Scatter(30, Seeds.Stream(1)).ToPairWeights();

        MethodPlan solved = new ChannelScheduling(Formulation.Printed, TimeSpan.FromMilliseconds(200)).Plan(weights, 6);

        Assert.Equal((false, weights.Weight(solved.ChannelOf!)), (solved.Proof!.IsFinished, solved.Proof.Objective));
        Assert.InRange(solved.Proof.Objective, 0, weights.Weight(GreedyPlanner.Plan(weights, 6)));
        Assert.InRange(solved.Proof.Gap, 0.1, 1);
    }

    [Theory]
    [MemberData(nameof(SomeSeeds))]
    public void BothDescents_EndWhereNoMoveOrFactorGains(int seed)
    {
        ActivityTrace trace = new GroupTraffic(18, 3, WakeChance: 0.5).DrawTrace(60, Seeds.Stream(seed));
        PairWeights weights = trace.ToPairWeights();
        int[] start = BlockDescent.RandomPlan(18, channels: 3, seed);
        static IEnumerable<int[]> Moves(int[] plan) => Enumerable.Range(0, 3 * 18).Select(move => plan.With(move / 3, move % 3));

        int[] pairwise = BlockDescent.Pairwise(weights, 3, start, seed);
        AccessPlan exact = BlockDescent.Exact(trace, new AccessPlan(start, 3), seed);

        double reached = trace.Polynomial(exact.ChannelOf).Throughput(exact.Barring);
        Assert.Equal(weights.Weight(pairwise), Moves(pairwise).Min(weights.Weight), Rounding);
        Assert.Equal(reached, Moves(exact.ChannelOf).Max(plan => trace.Polynomial(plan).Throughput(exact.Barring)), Rounding);
        Assert.All(
            Enumerable.Range(1, 100),
            percent => Assert.InRange(trace.Polynomial(exact.ChannelOf).Throughput(percent / 100.0), 0, reached + Rounding));
    }

    [Theory]
    [MemberData(nameof(SomeSeeds))]
    public void PricedDescent_EndsWhereNoMoveOrSwapPays(int seed)
    {
        PairWeights weights = Examples.RandomWeights(devices: 14, seed);
        int[] inForce = BlockDescent.RandomPlan(14, channels: 3, seed);
        double[] background = [.. inForce.Select((_, device) => device / 30.0)];
        var whole =
            DenseWeights.FromFunction(14, (first, second) => weights[first, second] + (background[first] * background[second]));
        double Cost(int[] plan) => whole.Weight(plan) + (0.2 * plan.Zip(inForce).Count(each => each.First != each.Second));

        int[] next = PricedDescent.Replan(weights, background, 3, inForce, new MoveCost(_ => 0.2));

        IEnumerable<int[]> moves = Enumerable.Range(0, 3 * 14).Select(move => next.With(move / 3, move % 3));
        IEnumerable<int[]> swaps =
            weights.Pairs().Select(pair => next.With(pair.First, next[pair.Second]).With(pair.Second, next[pair.First]));
        Assert.Equal(Cost(next), moves.Concat(swaps).Append(inForce).Min(Cost), 1e-7);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void KMedoids_FindsClustersOfStrangers(bool spreadsSeeds)
    {
        var weights = DenseWeights.FromFunction(6, (first, second) => first % 2 == second % 2 ? 0.001 * (first + second) : 0.5);

        int found = Enumerable.Range(1, 20).Count(seed => weights.Weight(KMedoids.Plan(weights, 2, spreadsSeeds, seed)) < 0.1);

        // Plain seeding can draw both medoids from one cluster.
        Assert.InRange(found, spreadsSeeds ? 20 : 10, 20);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(5, 1)]
    [InlineData(5, 5)]
    [InlineData(5, 9)]
    public void EveryPlanner_CopesWithNoWeightsAndWithSpareChannels(int devices, int channels)
    {
        foreach (double weight in new[] { 0, 0.1 })
        {
            var weights = DenseWeights.FromFunction(devices, (_, _) => weight);
            int[][] plans =
            [
                GreedyPlanner.Plan(weights, channels), Annealer.Plan(weights, channels, 1), SubsetOptimum.Plan(weights, channels),
                ClusterMerging.Mmpc(weights, channels), ClusterMerging.Mspc(weights, channels),
                KMedoids.Plan(weights, channels, false, 1), KMedoids.Plan(weights, channels, true, 1),
                BlockDescent.Pairwise(weights, channels, new int[devices], 1),
                new ChannelScheduling(Formulation.Strengthened, NoHurry).Plan(weights, channels).ChannelOf!,
            ];

            Assert.All(plans, plan => Assert.Empty(new AccessPlan(plan, channels).Faults(devices)));
            Assert.All(plans, plan => Assert.Equal(new LowerBounds(weights).Tight(channels), weights.Weight(plan), Rounding));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(0.5)]
    [InlineData(100)]
    public void TheFewestChannels_AreThoseThatTryingEachFinds(double target)
    {
        PairWeights weights = Examples.RandomWeights(devices: 10, seed: 2);
        int[] PlanFor(int channels) => SubsetOptimum.Plan(weights, channels);

        int found = FewestChannels.Search(weights, target, mostChannels: 10, PlanFor)!.Channels;

        Assert.Equal(Enumerable.Range(1, 10).First(channels => weights.Weight(PlanFor(channels)) / channels <= target), found);
        Assert.Equal(found, FewestChannels.ProvenLeast(found, target, new LowerBounds(weights).Quick));
        Assert.Equal(1, FewestChannels.ProvenLeast(found, target, boundFor: _ => 0));
    }

    [Fact]
    public void AShortTrace_DoesNotPileDevicesOnOneChannel()
    {
        ActivityTrace trace =
            ActivityTrace.Of(60, [.. Enumerable.Range(0, 30).Select(slot => new[] { 2 * slot, (2 * slot) + 1 })]);
        PairWeights weights = trace.ToPairWeights();

        int[] plan = new AccessMethods(new(weights, trace), new(), CancellationToken.None).Run(6).ChannelOf!;

        Assert.Equal(0, weights.Weight(plan));
        Assert.Equal([10, 10, 10, 10, 10, 10], plan.CountBy(channel => channel).Select(channel => channel.Value));
    }
}
