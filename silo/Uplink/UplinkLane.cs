using IoTRan.Api.V1;
using IoTRan.Control.Uplink;
using IoTRan.Grains;
using IoTRan.Grains.Uplink;
using IoTRan.Silo.Radios;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Silo.Uplink;

/// <summary>All that one node has measured on this stream, and what else there is to say of it.</summary>
internal sealed record NodeReport(NodeNote Note, Measurement Measured);

/// <summary>
/// Takes one stream's measurements to the aggregators and its confirmations to the server, and brings orders back.
/// </summary>
internal sealed class UplinkLane(LaneContext context, string agentId) : PollingLane<NodeReport>(context)
{
    private IServerGrain Server => Context.Grains.GetGrain<IServerGrain>(Context.Network().Name);

    /// <summary>Takes a report that has been checked.</summary>
    public void Add(Report report)
    {
        string node = report.Arrivals?.Aggregator ?? report.UplinkConfirmation.Aggregator;
        Add(node, (last, isSent) =>
        {
            // The last confirmation is kept, for a server that has restarted.
            NodeNote note = last is null || isSent ? new NodeNote(node, Confirmed: last?.Note.Confirmed) : last.Note;
            Measurement measured = last?.Measured ?? Measurement.None;
            return report switch
            {
                { Arrivals: { } arrivals } =>
                    new(note with { HasReported = true, IsLeaving = false }, measured.Then(arrivals.ToMeasurement())),
                { UplinkConfirmation.Leaving: true } => new(note with { IsLeaving = true }, measured),
                _ => new(note with { Confirmed = ToConfirmed(report.UplinkConfirmation) }, measured),
            };
        });
    }

    protected override NodeReport AsRepeat(NodeReport report) =>
        report with { Note = report.Note with { HasReported = !report.Measured.IsEmpty } };

    protected override async Task<ReportCount> SendAsync(NodeReport[] reports)
    {
        NetworkView network = Context.Network();
        Task MeasureAsync(NodeReport report) => report.Note.Node == UplinkOutcome.ServerId
            ? Server.Measure(report.Note.Node, report.Measured)
            : new AggregatorKey(network.Name, report.Note.Node).GrainIn(Context.Grains).Measure(report.Measured);

        await Server.Follow(network.Version);
        Task measuring =
            Task.WhenAll(reports.Where(each => each.Note.HasReported && !each.Measured.IsEmpty).Select(MeasureAsync));

        // An aggregator's grain that is away must not hold up the others' confirmations.
        await measuring.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ReportCount count = await Server.Note(agentId, Array.ConvertAll(reports, report => report.Note));
        await measuring;
        return count;
    }

    protected override async Task<(long, ReportCount, IEnumerable<(string, long)>)> WatchAsync(PlanWatch known)
    {
        UplinkNews news = await Server.Watch(known);
        foreach (NodeOrders orders in news.Nodes)
        {
            Context.Outbox.AddPlan(
                (typeof(UplinkOrders), orders.Node), () => new() { UplinkOrders = { ToMessage(orders, news) } });
        }

        return (news.Revision, news.Settled, news.Nodes.Select(orders => (orders.Node, orders.Version)));
    }

    private static Confirmed ToConfirmed(UplinkConfirmation confirmation) =>
        new((long)confirmation.Version, (int)confirmation.Subcarriers);

    private static UplinkOrders ToMessage(NodeOrders orders, UplinkNews news)
    {
        var message = new UplinkOrders
        {
            Aggregator = orders.Node,
            Version = (ulong)orders.Version,
            Orders = { orders.Mix is { } mix ? UplinkMessages.ToOrders(news.Mixes[mix], news.Classes) : [] },
            Overload = orders.Overload ?? "",
        };
        if (orders.Subcarriers is { } count)
        {
            message.Subcarriers = (uint)count;
        }

        return message;
    }
}
