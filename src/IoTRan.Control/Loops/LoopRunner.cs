using System.Runtime.ExceptionServices;
using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Control.Join;
using IoTRan.Radio;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Control.Loops;

/// <summary>
/// Drives all of a network's planning loops for one agent, in one thread. A job takes the time that is stated, and a
/// write none, so on a virtual clock the decisions are the same on any machine.
/// </summary>
public sealed class LoopRunner(LoopNetwork network, TimeProvider time, PlanningTime planning) : IPeers
{
    private const string AgentId = "runner";

    private readonly Dictionary<(LoopKind, string Station), (PlanLoop Loop, Subscription Subscription)> _loops = [];
    private readonly Dictionary<string, StationJoin> _joins = [];
    private readonly DeviceOwners _owners = new()
    {
        SilenceMs = Math.Max(DeviceOwners.ShortestSilenceMs, network.Settings?.StaleAfterMs ?? 0),
    };

    private readonly NearbyLoads _loads = NearbyLoads.Of(network);
    private readonly LocalCourier _aggregators = new();
    private readonly PriorityQueue<(TaskCompletionSource Due, Task<Exception?> Job), (long AtMs, long Turn)> _running =
        new();
    private long _jobs;

    /// <summary>Takes valid reports for any of the planning loops, and does what is then due.</summary>
    public async Task ReportAsync(IEnumerable<Report> reports, CancellationToken cancellation)
    {
        foreach (var batch in reports.GroupBy(LoopOf))
        {
            (LoopKind kind, string station) = batch.Key;
            if (!_loops.TryGetValue(batch.Key, out var running))
            {
                PlanLoop loop = kind.Create(new LoopStart(station, time, this));
                loop.Configure(network);
                running = _loops[batch.Key] = (loop, new Subscription(loop));
            }

            TimedReport[] timed = [.. batch.Select(report => new TimedReport(report, time.UnixMs))];
            Array.ForEach(timed, each => running.Subscription.Follow(kind.ReceiverOf(each.Report)!));
            running.Subscription.Report(new LoopInput(AgentId, timed) { Granted = GrantedTo(station) });
            await SettleAsync(running.Loop, cancellation);
        }
    }

    /// <summary>Where the station's channels go in, and its need for them comes out.</summary>
    public StationJoin JoinOf(string station) =>
        _joins.GetValueOrDefault(station) ?? (_joins[station] = new StationJoin(station, time));

    /// <summary>Does all that is due, and gives what the agent is told. If a job fails, so does this.</summary>
    public async Task<ConnectResponse> StepAsync(CancellationToken cancellation)
    {
        while (_running.TryPeek(out var running, out var end) && end.AtMs <= time.MonotonicMs)
        {
            _running.Dequeue();
            running.Due.SetResult();
            await FinishAsync(running.Job);
        }

        var response = new ConnectResponse();
        foreach (((_, string station), (PlanLoop loop, Subscription subscription)) in _loops)
        {
            subscription.Report(
                new LoopInput(AgentId, []) { Present = subscription.Receivers, Granted = GrantedTo(station) });
            await SettleAsync(loop, cancellation);
            if (subscription.IsBehind)
            {
                (PlanOrder[] orders, Action noteDelivered) = subscription.OrdersDue();
                Array.ForEach(orders, order => Deliver(order, response));
                noteDelivered();
            }
        }

        response.AccessUpdates.AddRange(_joins.Values.Select(join => join.TakeUpdate()).OfType<AccessUpdate>());
        return response;
    }

    Task<OwnerAnswer> IPeers.ClaimDevicesAsync(OwnerReport report, long networkVersion) =>
        Task.FromResult(_owners.Take(report, time.MonotonicMs) with
        {
            NearbyLoad = _loads.Exchange(report, time.MonotonicMs),
        });

    Task<Reply?> IPeers.AskAggregatorAsync(string aggregator, Guid negotiation, UplinkRequest request) =>
        _aggregators.SendAsync(aggregator, negotiation, request);

    void IPeers.DismissAggregator(string aggregator) => _aggregators.Restart(aggregator);

    private static (LoopKind Kind, string Station) LoopOf(Report report) => LoopKind.Taking(report) is { } kind
        ? (kind, kind.StationFor(kind.ReceiverOf(report)!))
        : throw new ArgumentException("No planning loop takes this report.", nameof(report));

    private static async Task FinishAsync(Task<Exception?> job)
    {
        if (await job is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    private async Task SettleAsync(PlanLoop loop, CancellationToken cancellation)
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
            else if (planning.MsFor(job.Cost) is > 0 and int durationMs)
            {
                StartFor(durationMs, job, cancellation);
            }
            else
            {
                await FinishAsync(job.RunAsync((body, token) => body(token), cancellation));
            }
        }
    }

    // The job takes its snapshot now, and does its work when its time is up.
    private void StartFor(int durationMs, Job job, CancellationToken cancellation)
    {
        var due = new TaskCompletionSource();
        async Task<Action> ExecuteAsync(JobBody body, CancellationToken token)
        {
            await due.Task;
            return await body(token);
        }

        _running.Enqueue((due, job.RunAsync(ExecuteAsync, cancellation)), (time.MonotonicMs + durationMs, _jobs++));
    }

    private void Deliver(PlanOrder order, ConnectResponse response)
    {
        response.MergeFrom(order.Message);
        if (order.Preambles is { } offer)
        {
            JoinOf(order.Receiver).Offer(offer);
        }
    }

    private int? GrantedTo(string station) => _joins.GetValueOrDefault(station)?.Granted();
}
