using System.Numerics.Tensors;
using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Protocol;

/// <summary>
/// The server's aggregators, for one negotiation. A lost request is sent again, and an aggregator that has restarted
/// is enrolled again. For one that does not answer, the server stands in from its last known rates, so it holds up
/// nobody.
/// </summary>
/// <remarks>
/// The server's side is a procedure over a courier and not a state machine, since its protocols are rounds of request
/// and reply. The server keeps the rates, so an aggregator has nothing to lose in a restart.
/// </remarks>
public sealed class AggregatorGroup
{
    private const int MostLossesInARow = 3;

    private readonly Guid _negotiation;
    private readonly Courier _courier;
    private readonly CancellationToken _cancellation;
    private readonly AggregatorNode?[] _standIns;

    private AggregatorGroup(UplinkProblem problem, Guid negotiation, Courier courier, CancellationToken cancellation)
    {
        (Problem, _negotiation, _courier, _cancellation) = (problem, negotiation, courier, cancellation);
        Objective = problem.ToObjective();
        _standIns = new AggregatorNode?[problem.Aggregators.Length];
    }

    public UplinkProblem Problem { get; }

    public Objective Objective { get; }

    public IEnumerable<string> Unreachable =>
        Problem.Aggregators.Where((_, index) => _standIns[index] is not null).Select(each => each.Id);

    public static async Task<AggregatorGroup> EnrolAsync(
        UplinkProblem known, Guid negotiation, Courier courier, CancellationToken cancellation)
    {
        var group = new AggregatorGroup(known, negotiation, courier, cancellation);
        await group.AskAllAsync(group.Enrolment);
        return group;
    }

    /// <summary>The same negotiation, among some of its aggregators.</summary>
    public AggregatorGroup For(UplinkProblem part)
    {
        var group = new AggregatorGroup(part, _negotiation, _courier, _cancellation);
        HashSet<string> unreachable = [.. Unreachable];
        for (int index = 0; index < part.Aggregators.Length; index++)
        {
            group._standIns[index] = unreachable.Contains(part.Aggregators[index].Id) ? group.StandInFor(index) : null;
        }

        return group;
    }

    public Task<Reply[]> AskAllAsync(Func<int, UplinkRequest> requestFor)
    {
        _cancellation.ThrowIfCancellationRequested();
        return Task.WhenAll(Enumerable.Range(0, _standIns.Length).Select(index => AskAsync(index, requestFor(index))));
    }

    public async Task<Reply> AskAsync(int index, UplinkRequest request)
    {
        string id = Problem.Aggregators[index].Id;
        for (int losses = 0; losses < MostLossesInARow && _standIns[index] is null; losses++)
        {
            _cancellation.ThrowIfCancellationRequested();
            Reply? reply = await _courier(id, _negotiation, request);
            if (reply is { IsForgotten: true } && await _courier(id, _negotiation, Enrolment(index)) is not null)
            {
                reply = await _courier(id, _negotiation, request);
            }

            if (reply is { IsForgotten: false })
            {
                return reply;
            }
        }

        return (_standIns[index] ??= StandInFor(index)).Answer(_negotiation, request);
    }

    /// <summary>What these aggregators add to each class's latency from end to end.</summary>
    public double[] AddedLatenciesS(params ReadOnlySpan<Reply> replies)
    {
        var backlogs = new double[Problem.Traffic.Count];
        foreach (Reply reply in replies)
        {
            TensorPrimitives.Add<double>(backlogs, reply.Backlogs, backlogs);
        }

        return Objective.PerPacket(backlogs);
    }

    private Enrol Enrolment(int index) => new(Problem.Traffic, Problem.Aggregators[index]);

    private AggregatorNode StandInFor(int index)
    {
        var standIn = new AggregatorNode();
        standIn.Answer(_negotiation, Enrolment(index));
        return standIn;
    }
}
