using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>Runs the pricing protocols in lockstep, on the very nodes that live stations run.</summary>
internal sealed class PricedPlanner(ChannelProblem problem, int? iterations, CancellationToken cancellation)
{
    private const double LeastScaledReward = 1e-30;

    // A station keeps two numbers for each member of its neighbourhood and channel. With few channels, the time goes
    // to reaching the members instead.
    private const long MostNegotiatedShares = 100_000_000;
    private const int FewestChannelsCounted = 100;

    public ChannelPlan Negotiated()
    {
        long members = problem.Graph.Degrees.Sum(neighbours => neighbours + 1L);
        long mostMembers = MostNegotiatedShares / Math.Max(FewestChannelsCounted, problem.ChannelCount);
        BadInputException.ThrowIf(
            members > mostMembers,
            $"With these channels, the method negotiated takes neighbourhoods of up to {mostMembers} stations in all, "
            + $"and here they have {members}. Give a smaller radius, or use the method degree-greedy.");

        var tuning = new NegotiationTuning { Iterations = iterations ?? NegotiationTuning.DefaultIterations };
        NegotiationNode Node(int station, float[] rewards, int neighbours) =>
            new(station, rewards, neighbours, tuning, problem.Demand);

        return Mended(Run(Node));
    }

    /// <summary>What the stations select at the last prices, clashes and all.</summary>
    public ChannelPlan Dual()
    {
        DualNode[] nodes = RunDual();
        ChannelSet[] channels = Array.ConvertAll(nodes, node => node.Selected);
        return new ChannelPlan(channels, iterations ?? DualNode.DefaultIterations, RoundsOf(nodes));
    }

    public ChannelPlan MendedDual() => Mended(RunDual());

    /// <summary>Hands each node its neighbours' messages, round by round, and yields their answers.</summary>
    public static IEnumerable<float[][]> Exchange(NeighbourGraph graph, IReadOnlyList<IPricingNode> nodes)
    {
        float[][][] heard = [.. nodes.Select((_, station) => new float[graph.NeighboursOf(station).Count][])];
        float[][] sent = [.. nodes.Select(node => node.Opening)];
        for (int round = 0; round < RoundsOf(nodes); round++)
        {
            var next = new float[nodes.Count][];
            for (int station = 0; station < nodes.Count; station++)
            {
                IReadOnlyList<int> neighbours = graph.NeighboursOf(station);
                for (int index = 0; index < neighbours.Count; index++)
                {
                    heard[station][index] = sent[neighbours[index]];
                }

                next[station] = nodes[station].Answer(round, heard[station]);
            }

            sent = next;
            yield return sent;
        }
    }

    private static int RoundsOf(IReadOnlyList<IPricingNode> nodes) => nodes.Count == 0 ? 0 : nodes[0].Rounds;

    private DualNode[] RunDual() =>
        Run((_, rewards, _) => new DualNode(rewards, iterations ?? DualNode.DefaultIterations, demand: problem.Demand));

    private TNode[] Run<TNode>(Func<int, float[], int, TNode> create)
        where TNode : class, IPricingNode
    {
        // Scaling by a power of two changes no result. It only brings any reward within the range of a float.
        int exponent = Math.ILogB(problem.Rewards.SelectMany(row => row).Append(double.Epsilon).Max());
        float Scaled(double reward) => reward > 0 ? (float)Math.Max(Math.ScaleB(reward, -exponent), LeastScaledReward) : 0;
        TNode Node(double[] rewards, int station) =>
            create(station, Array.ConvertAll(rewards, Scaled), problem.Graph.NeighboursOf(station).Count);

        TNode[] nodes = [.. problem.Rewards.Select(Node)];
        foreach (float[][] _ in Exchange(problem.Graph, nodes))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return nodes;
    }

    private ChannelPlan Mended(IReadOnlyList<IPricingNode> nodes)
    {
        double[][] priorities = [.. nodes.Select(node => Array.ConvertAll(node.Priorities(), priority => (double)priority))];
        ChannelPlan plan = GreedyPlanner.ByPriority(problem, priorities, cancellation);
        return plan with { Rounds = RoundsOf(nodes) + plan.Rounds };
    }
}
