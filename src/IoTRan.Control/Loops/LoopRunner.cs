using System.Runtime.ExceptionServices;
using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Join;
using IoTRan.Radio;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Control.Loops;

/// <summary>
/// Drives all of a network's planning loops for one agent, in one thread. Jobs and writes take no time here, so on a
/// virtual clock the decisions are the same on any machine.
/// </summary>
internal sealed class LoopRunner(LoopNetwork network, TimeProvider time) : IPeers
{
    private const string AgentId = "runner";

    private readonly Dictionary<(string Kind, string Station), (PlanLoop Loop, Subscription Subscription)> _loops = [];
    private readonly Dictionary<string, StationJoin> _joins = [];
    private readonly DeviceOwners _owners = new();
    private readonly LocalCourier _aggregators = new();

    /// <summary>Takes a valid report of any planning loop's.</summary>
    public Task ReportAsync(Report report, CancellationToken cancellation)
    {
        LoopKind kind = LoopKind.Taking(report) ?? throw new ArgumentException("No loop takes it.", nameof(report));
        string receiver = kind.ReceiverOf(report)!;
        string station = kind.StationFor(receiver);
        if (!_loops.TryGetValue((kind.Name, station), out var running))
        {
            PlanLoop loop = kind.Create(new LoopStart(station, time, this));
            loop.Configure(network);
            running = _loops[(kind.Name, station)] = (loop, new Subscription(loop));
        }

        running.Subscription.Follow(receiver);
        running.Subscription.Report(
            new LoopInput(AgentId, [new(report, time.UnixMs)]) { Granted = GrantedTo(station) });
        return SettleAsync(running.Loop, cancellation);
    }

    /// <summary>Where the station's channels go in, and its need for them comes out.</summary>
    public StationJoin JoinOf(string station) =>
        _joins.GetValueOrDefault(station) ?? (_joins[station] = new StationJoin(station, time));

    /// <summary>Does all that is due, and gives what the agent is told. If a job fails, so does this.</summary>
    public async Task<ConnectResponse> StepAsync(CancellationToken cancellation)
    {
        var response = new ConnectResponse();
        foreach (((_, string station), (PlanLoop loop, Subscription subscription)) in _loops)
        {
            subscription.Report(
                new LoopInput(AgentId, []) { Present = subscription.Receivers, Granted = GrantedTo(station) });
            await SettleAsync(loop, cancellation);
            foreach (PlanOrder order in subscription.IsBehind ? subscription.TakeOrders() : [])
            {
                response.MergeFrom(order.Message);
                if (order.Preambles is { } offer)
                {
                    JoinOf(order.Receiver).Offer(offer);
                }

                loop.NoteDelivered(order);
            }
        }

        response.AccessUpdates.AddRange(_joins.Values.Select(join => join.TakeUpdate()).OfType<AccessUpdate>());
        return response;
    }

    Task<OwnerAnswer> IPeers.ClaimDevicesAsync(OwnerReport report, long networkVersion) =>
        Task.FromResult(_owners.Take(report, time.MonotonicMs));

    Task<Reply?> IPeers.AskAggregatorAsync(string aggregator, Guid negotiation, UplinkRequest request) =>
        _aggregators.SendAsync(aggregator, negotiation, request);

    void IPeers.DismissAggregator(string aggregator) => _aggregators.Restart(aggregator);

    private static async Task SettleAsync(PlanLoop loop, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            loop.Step();
            if (loop.Propose() is { } plan)
            {
                loop.Commit(plan);
            }
            else if (!loop.Jobs.TryDequeue(out Job? job))
            {
                return;
            }
            else if (await job.RunAsync((body, token) => body(token), cancellation) is { } failure)
            {
                ExceptionDispatchInfo.Throw(failure);
            }
        }
    }

    private int? GrantedTo(string station) => _joins.GetValueOrDefault(station)?.Granted();
}
