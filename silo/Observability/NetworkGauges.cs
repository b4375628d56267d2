using System.Diagnostics.Metrics;
using IoTRan.Api.V1;
using IoTRan.Grains.Storage;
using IoTRan.Grains.Watching;
using IoTRan.Silo.Operators;

namespace IoTRan.Silo.Observability;

/// <summary>What is wrong with each whole network, as its status says. Every silo gives the same figures.</summary>
internal sealed class NetworkGauges(IGrainFactory grains, IControlStore store, TimeProvider time)
{
    private volatile GetStatusResponse[] _statuses = [];

    public void Publish(Meter meter)
    {
        void Gauge(string name, string description, Func<GetStatusResponse, long> read) => meter.CreateObservableGauge(
            name,
            () => _statuses.Select(each => new Measurement<long>(read(each), ControllerMetrics.Label(each.Network))),
            description: description);

        Gauge("iotran.faults", "The faults in the network's status.", status => status.Faults.Count);
        Gauge("iotran.overloaded_nodes", "Uplink nodes that cannot keep up.", status => status.OverloadedNodes);
        Gauge("iotran.unconfirmed_nodes", "Uplink nodes that have yet to confirm.", status => status.UnconfirmedNodes);
    }

    public async Task RefreshAsync(HttpContext scrape) => _statuses = await NetworkReads.InTimeAsync(
        store, time, network => new StatusCalls(new OperatorCall(network, scrape, grains, time)).GetStatusAsync());
}
