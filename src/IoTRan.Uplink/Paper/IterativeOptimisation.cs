using IoTRan.Radio;
using IoTRan.Uplink.Mixing;
using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Paper;

/// <summary>
/// The paper's Algorithm 1, for one node. For each set of classes below all the others it finds how often each should come first,
/// given the best plans for the rest. That is optimal, except at a server with packets of fixed size.
/// </summary>
/// <remarks>
/// The fractions come from Newton's method, since the printed conditions of optimality cannot all hold.
/// </remarks>
public sealed class IterativeOptimisation
{
    public const int MostClasses = 10;

    private const long MostSubproblems = 300_000;

    private readonly QueueNode _queue;
    private readonly Objective _objective;
    private readonly double[] _elsewhereS;
    private readonly double[] _portions;
    private readonly (double[] Loads, double[] ResidualsS) _sums;

    // By set: the classes' latencies from end to end, the fractions with which they come first (alpha), and the orders.
    private readonly double[][] _latenciesS;
    private readonly double[][] _fractions;
    private readonly OrderShare[]?[] _mixes;

    /// <param name="queue">The node.</param>
    /// <param name="objective">The network's.</param>
    /// <param name="elsewhereS">What the other nodes add to each class's latency.</param>
    public IterativeOptimisation(QueueNode queue, Objective objective, double[] elsewhereS)
    {
        (_queue, _objective, _elsewhereS) = (queue, objective, elsewhereS);
        _portions = objective.PerPacket(queue.ArrivalsPerS);
        _sums = queue.SubsetSums(objective.Active);
        _latenciesS = new double[_sums.Loads.Length][];
        _fractions = new double[_sums.Loads.Length][];
        _mixes = new OrderShare[]?[_sums.Loads.Length];
    }

    private int All => _mixes.Length - 1;

    public static void RequireWithinLimit(int classes, int aggregators)
    {
        if (classes > MostClasses || (aggregators + 1L) << classes > MostSubproblems)
        {
            throw new BadInputException(
                $"The method paper takes at most {MostClasses} classes, and nodes times 2^classes up to {MostSubproblems}. "
                + $"There are {classes} classes and {aggregators + 1} nodes. Use the method prices.");
        }
    }

    public OrderShare[] Run()
    {
        (_latenciesS[0], _mixes[0]) = (new double[_elsewhereS.Length], Mixes.Only([]));
        for (int set = 1; set <= All; set++)
        {
            Solve(set);
        }

        return Mixes.Merged(MixOf(All).Select(part => part with { Order = _objective.Completed(part.Order) }));
    }

    private int[] PlacesIn(int set) =>
        [.. Enumerable.Range(0, _objective.Active.Length).Where(place => (set & (1 << place)) != 0)];

    private void Solve(int set)
    {
        int[] places = PlacesIn(set);
        int[] members = Array.ConvertAll(places, place => _objective.Active[place]);
        double[][] columns = Array.ConvertAll(places, place =>
        {
            int first = _objective.Active[place];
            double hereS = _queue.LatencyS(first, _sums.Loads[All ^ set], _sums.ResidualsS[All ^ set]);
            double[] column = [.. _latenciesS[set ^ (1 << place)]];
            column[first] = _elsewhereS[first] + (_portions[first] * hereS);
            return column;
        });
        _fractions[set] = new double[places.Length];
        _fractions[set][0] = 1;
        _latenciesS[set] = new ColumnMix(_objective.Traffic.Classes, members, columns, _fractions[set]).Optimise();
    }

    private OrderShare[] MixOf(int set)
    {
        if (_mixes[set] is { } known)
        {
            return known;
        }

        IEnumerable<OrderShare> StartingWith(int place, double fraction) => MixOf(set ^ (1 << place))
            .Select(rest => new OrderShare([_objective.Active[place], .. rest.Order], fraction * rest.Share));
        IEnumerable<OrderShare> parts = PlacesIn(set).Zip(_fractions[set])
            .Where(first => first.Second > 0)
            .SelectMany(first => StartingWith(first.First, first.Second));

        int[] above = [.. PlacesIn(All ^ set).Select(place => _objective.Active[place])];
        double[] LatenciesOf(OrderShare part)
        {
            double[] latenciesS = _queue.LatenciesS([.. above, .. part.Order]);
            return [.. PlacesIn(set).Select(place => latenciesS[_objective.Active[place]])];
        }

        return _mixes[set] = OrderReduction.WithSameLatencies(parts, int.PopCount(set), LatenciesOf);
    }
}
