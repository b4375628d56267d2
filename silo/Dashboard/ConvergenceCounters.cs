using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using IoTRan.Grains.Storage;
using IoTRan.Silo.Operators;

namespace IoTRan.Silo.Dashboard;

/// <summary>Each whole network's convergence, among the dashboard's counters. It is read only while someone looks.</summary>
internal sealed class ConvergenceCounters(IMeterFactory meters, IGrainFactory grains, IControlStore store, TimeProvider time)
{
    private static readonly TimeSpan ReadLimit = TimeSpan.FromSeconds(2);

    // The dashboard shows the instruments of Orleans' own meter only.
    private readonly Meter _meter = meters.Create("Microsoft.Orleans");
    private readonly ConcurrentDictionary<string, Convergence> _latest = [];

    public async Task<Convergence> ReadAsync(string network, HttpContext asking)
    {
        Convergence convergence = await Convergence.ReadAsync(new OperatorCall(network, asking, grains, time));
        if (_latest.TryAdd(network, convergence))
        {
            Publish(network);
        }

        return _latest[network] = convergence;
    }

    public async Task RefreshAsync(HttpContext asking)
    {
        async Task ReadAllAsync()
        {
            IReadOnlyList<string> networks = await store.ListNetworksAsync();
            foreach (string deleted in _latest.Keys.Except(networks))
            {
                _latest[deleted] = new Convergence(new(), [], []);
            }

            await Task.WhenAll(networks.Select(network => ReadAsync(network, asking)));
        }

        await ReadAllAsync().WaitAsync(ReadLimit, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // The dashboard adds tagged values together, so the network goes in the name. A figure that does not exist is left out.
    private void Publish(string network)
    {
        void Gauge(string name, Func<Convergence, double?> read) => _meter.CreateObservableGauge<double>(
            $"iotran-{network}-{name}", () => read(_latest[network]) is { } value ? [new Measurement<double>(value)] : []);

        Gauge("converged", each => each.Status.Converged ? 1 : 0);
        Gauge("settled-share", each => each.SettledShare);
        Gauge("changes-per-round", each => each.Status.ChangesPerRound);
        Gauge("diffusion-error", each => each.Status.HasDiffusionError ? each.Status.DiffusionError : null);
        Gauge("sig-sdp-gap", each => each.SigSdpGaps.LastOrDefault()?[1]);
        Gauge("ma-as-gap", each => each.MaAsGaps.LastOrDefault()?[1]);
        Gauge("rounds", each => each.Status.Rounds);
        Gauge("stations-reporting", each => each.Status.Reporting);
        Gauge("stations-settled", each => each.Status.Settled);
        Gauge("changes-per-second", each => each.Status.ChangesPerSecond);
        Gauge("channels-held", each => each.Status.ChannelsHeld);
        Gauge("neighbour-messages", each => each.Status.NeighbourMessages);
    }
}
