using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Uplink;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Studies.Joined;

/// <summary>The server and its aggregators, with every negotiation made at once.</summary>
internal sealed class OfflineUplink(UplinkProblem declared, UplinkMethod method, IRadioListener listener)
{
    private readonly Dictionary<string, Arrivals> _reports = [];
    private Dictionary<string, NodePlan> _inForce = [];
    private bool _hasNews;

    public void Report(Arrivals arrivals) => (_reports[arrivals.Aggregator], _hasNews) = (arrivals, true);

    public async Task StepAsync(CancellationToken cancellation)
    {
        if (!_hasNews)
        {
            return;
        }

        _hasNews = false;
        UplinkProblem known = declared with { Aggregators = Array.ConvertAll(declared.Aggregators, AsReported) };
        UplinkOutcome plan = await UplinkOutcome.NegotiateAsync(
            known, UplinkOptions.Live(method), Guid.Empty, new LocalCourier().SendAsync, cancellation);

        // Those that give subcarriers up are told first, as they are live.
        Dictionary<string, NodePlan> before = _inForce;
        _inForce = plan.NodesById();
        int? GainOf(NodePlan node) => node.Subcarriers - before.GetValueOrDefault(node.Id)?.Subcarriers;
        foreach (NodePlan node in _inForce.Values.OrderBy(GainOf))
        {
            listener.OnUplink(new UplinkOrders
            {
                Aggregator = node.Id,
                Subcarriers = (uint)(node.Subcarriers ?? 0),
                Orders = { UplinkMessages.ToOrders(plan.Mixes[node.Mix], plan.Classes) },
            });
        }
    }

    private Aggregator AsReported(Aggregator node) => _reports.TryGetValue(node.Id, out Arrivals? report)
        ? report.ToMeasurement().Onto(node, declared.Traffic)
        : node;
}
