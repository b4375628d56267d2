using IoTRan.Access.Barring;
using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Access.Traffic;
using IoTRan.Radio;

namespace IoTRan.Access.Live;

/// <summary>The slow steps of a station's loop. Each makes a new state from an old one, and may run on any thread.</summary>
internal sealed class Replanner(LoopOptions options, CancellationToken cancellation)
{
    private const int EpochsUntilForgotten = 100;

    // A tenth of what a plan from a file gets. More would only fit the noise of one epoch.
    private const long AnnealingPerDevice = 5_000;
    private const long MostAnnealing = 30_000_000;

    // Annealing moves nearly every device, so it must gain more than this share.
    private const double WorthwhileGain = 0.01;

    /// <summary>Learns from the epoch, and replans from the plan in force.</summary>
    public LoopState Learn(LoopState state, Epoch epoch)
    {
        PreambleTable table = WithoutSilent(state, epoch);
        ActivityEstimate known = state.Estimate.For(table, cancellation);
        ActivityTrace trace = epoch.ToTrace(known.Ids());
        BarringPolynomial? hiddenLoad = epoch.IsCensored ? HiddenLoad.Of(epoch) : null;
        double heardShare = hiddenLoad is not null && trace.Activations > 0 ? trace.MeanActive / hiddenLoad.MeanActive : 1;
        var learning = new EpochLearning(known, epoch, trace, Math.Min(1, heardShare), options.Retention(epoch.Slots));
        state = state with
        {
            Table = table,
            Estimate = learning.Learn(cancellation),
            Epochs = state.Epochs + 1,
            IsCensored = epoch.IsCensored,
        };

        int[]? first = state.Stage == PlanStage.Provisional ? FirstPlan(state) : null;
        int[] planned = first ?? Replan(state, trace);
        double barring = BarringRule.Choose(options, hiddenLoad ?? trace.Polynomial(planned), epoch.IsCensored, table.Barring);
        return WithPlan(state, planned, barring) with
        {
            Stage = first is not null ? PlanStage.Greedy : state.Stage,
            Throughput = epoch.IsCensored ? trace.MeanActive : trace.Polynomial(InForce(state)).Throughput(table.Barring),
        };
    }

    /// <summary>Replans with no new activity, as when the number of preambles has changed.</summary>
    public LoopState Adjust(LoopState state)
    {
        state = state with { Estimate = state.Estimate.For(state.Table, cancellation) };
        return WithPlan(state, Descend(state), state.Table.Barring);
    }

    /// <summary>Improves the first plan, whatever that moves.</summary>
    public LoopState Improve(LoopState state)
    {
        if (options.Method != LiveMethod.Anneal)
        {
            return Adjust(state);
        }

        state = state with { Estimate = state.Estimate.For(state.Table, cancellation) };
        PairWeights weights = state.Estimate.Weights;
        int[] inForce = InForce(state);
        long budget = Math.Min(MostAnnealing, AnnealingPerDevice * weights.Devices);
        int[] annealed = Annealer.Improve(weights, state.Table.Channels, inForce, budget, SeedOf(state), cancellation);
        bool isWorthIt = weights.Weight(annealed) < (1 - WorthwhileGain) * weights.Weight(inForce)
            && PaysForItsOrders(state, annealed);
        return isWorthIt
            ? WithPlan(state, Gently(state).Spread(annealed), state.Table.Barring)
            : state with { Estimate = state.Estimate.Packed() };
    }

    private static int SeedOf(LoopState state) => (int)state.Epochs;

    private static int[] InForce(LoopState state) => Array.ConvertAll(state.Estimate.Ids(), id => state.Table.ChannelOf[id]);

    private static LoopState WithPlan(LoopState state, int[] planned, double barring)
    {
        var table = new PreambleTable(state.Table.Channels, barring, state.Estimate.Ids().Zip(planned).ToDictionary());
        int moved = table.MovedSince(state.Table).Count();
        return state with { Table = table, Moved = moved, Estimate = state.Estimate.Packed() };
    }

    // A full table makes room at once, for the devices that are being turned away.
    private static PreambleTable WithoutSilent(LoopState state, Epoch epoch)
    {
        int patience = state.Table.ChannelOf.Count < Newcomers.MostDevices ? EpochsUntilForgotten : 1;
        string[] silent =
        [
            .. state.Estimate.Devices
                .Where(device => device.SilentEpochs >= patience && !epoch.Names(device.Id))
                .Select(device => device.Id),
        ];
        return silent.Length == 0
            ? state.Table
            : state.Table with { ChannelOf = state.Table.ChannelOf.ExceptBy(silent, device => device.Key).ToDictionary() };
    }

    // Null until there is something to plan for, and then for as long as the plan would not be worth sending.
    private int[]? FirstPlan(LoopState state)
    {
        PairWeights weights = state.Estimate.Weights;
        int[]? planned =
            weights.Total > 0 ? Gently(state).Spread(GreedyPlanner.Plan(weights, state.Table.Channels)) : null;
        return planned is not null && PaysForItsOrders(state, planned) ? planned : null;
    }

    // The papers' methods know no price.
    private bool PaysForItsOrders(LoopState state, int[] planned)
    {
        int[] inForce = InForce(state);
        int moved = planned.Zip(inForce).Count(preamble => preamble.First != preamble.Second);
        double gain = state.Estimate.Weights.Weight(inForce) - state.Estimate.Weights.Weight(planned);
        return options.Method != LiveMethod.Anneal || gain >= moved * options.OrderPrice();
    }

    private int[] Replan(LoopState state, ActivityTrace trace)
    {
        var plan = new AccessPlan(Descend(state), state.Table.Channels, state.Table.Barring);
        if (state.IsCensored)
        {
            return FaintDevices.Move(state.Estimate, InForce(state), plan, Seeds.Stream(SeedOf(state)));
        }

        return options.Method == LiveMethod.ExactBcd
            ? BlockDescent.Exact(trace, plan, SeedOf(state), cancellation).ChannelOf
            : plan.ChannelOf;
    }

    private int[] Descend(LoopState state) => options.Method == LiveMethod.Anneal
        ? Gently(state).Replan(InForce(state), options.MovePrice, options.OrderPrice())
        : BlockDescent.Pairwise(state.Estimate.Weights, state.Table.Channels, InForce(state), SeedOf(state), cancellation);

    private GentleReplan Gently(LoopState state) => new(state.Estimate, state.Table.Channels, cancellation);
}
