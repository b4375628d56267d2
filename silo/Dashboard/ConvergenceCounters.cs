using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Security.Claims;
using IoTRan.Api.V1;
using IoTRan.Grains.Storage;
using IoTRan.Silo.Observability;
using IoTRan.WebConsole.Convergence;
using IoTRan.WebConsole.Live;

namespace IoTRan.Silo.Dashboard;

/// <summary>
/// Each whole network's convergence, among the dashboard's counters. It is read only while someone looks.
/// </summary>
internal sealed class ConvergenceCounters(
    IMeterFactory meters, IOperatorCalls calls, IControlStore store, TimeProvider time)
{
    // The dashboard shows the instruments of Orleans' own meter only.
    private readonly Meter _meter = meters.Create("Microsoft.Orleans");
    private readonly ConcurrentDictionary<string, bool> _published = [];
    private volatile Dictionary<string, NetworkConvergence> _latest = [];

    public async Task RefreshAsync(ClaimsPrincipal user)
    {
        var silo = new OperatorService.OperatorServiceClient(calls.As(user));
        NetworkConvergence[] all =
            await NetworkReads.InTimeAsync(store, time, network => NetworkConvergence.ReadAsync(silo, network));
        _latest = all.ToDictionary(each => each.Status.Network);
        foreach (string network in all.Select(each => each.Status.Network).Where(name => _published.TryAdd(name, true)))
        {
            Publish(network);
        }
    }

    // The dashboard adds tagged values together, so the network goes in the name. A figure that does not exist is left
    // out.
    private void Publish(string network)
    {
        void Gauge(string name, Func<NetworkConvergence, double?> read) => _meter.CreateObservableGauge<double>(
            $"iotran-{network}-{name}",
            () => _latest.GetValueOrDefault(network) is { } latest && read(latest) is { } value ? [new(value)] : []);

        Gauge("converged", each => each.Status.Converged ? 1 : 0);
        Gauge("settled-share", each => each.SettledShare);
        Gauge("changes-per-round", each => each.Status.ChangesPerRound);
        Gauge("diffusion-error", each => each.DiffusionError);
        Gauge("sig-sdp-gap", each => each.SigSdpGap);
        Gauge("ma-as-gap", each => each.MaAsGap);
        Gauge("rounds", each => each.Status.Rounds);
        Gauge("stations-reporting", each => each.Status.Reporting);
        Gauge("stations-settled", each => each.Status.Settled);
        Gauge("changes-per-second", each => each.Status.ChangesPerSecond);
        Gauge("channels-held", each => each.Status.ChannelsHeld);
        Gauge("neighbour-messages", each => each.Status.NeighbourMessages);
    }
}
