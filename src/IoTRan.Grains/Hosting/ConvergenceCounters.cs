using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using IoTRan.Api.V1;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Watching;

namespace IoTRan.Grains.Hosting;

/// <summary>
/// Shows how each network's stations on this silo are doing, on the Orleans dashboard under Silos, then Counters.
/// </summary>
internal sealed class ConvergenceCounters(IMeterFactory meters)
{
    // The dashboard shows the instruments of Orleans' own meter only.
    private readonly Meter _meter = meters.Create("Microsoft.Orleans");
    private readonly ConcurrentDictionary<string, GetStatusResponse> _totals = new();

    public void Update(ILookup<string, StationSummary> summariesByNetwork)
    {
        foreach (string network in summariesByNetwork.Select(summaries => summaries.Key).Union(_totals.Keys))
        {
            bool isNew = !_totals.ContainsKey(network);
            _totals[network] = StationTotals.Of([.. summariesByNetwork[network]]);
            if (isNew)
            {
                Publish(network);
            }
        }
    }

    // The dashboard adds tagged values together, so the network goes in the name.
    private void Publish(string network)
    {
        void Gauge(string name, Func<GetStatusResponse, double> read) =>
            _meter.CreateObservableGauge($"iotran-{network}-{name}", () => read(_totals[network]));

        Gauge("rounds", totals => totals.Rounds);
        Gauge("stations-reporting", totals => totals.Reporting);
        Gauge("stations-settled", totals => totals.Settled);
        Gauge("changes-per-second", totals => totals.ChangesPerSecond);
        Gauge("channels-held", totals => totals.ChannelsHeld);
        Gauge("neighbour-messages", totals => totals.NeighbourMessages);
    }
}
