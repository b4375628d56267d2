using System.Diagnostics.Metrics;
using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;
using IoTRan.Grains.Storage;
using IoTRan.Grains.Watching;
using Label = System.Collections.Generic.KeyValuePair<string, object?>;

namespace IoTRan.Silo.Observability;

/// <summary>Each network's LoRaWAN health, summed over its feeds. Every silo gives the same figures.</summary>
internal sealed class LorawanGauges
{
    private readonly IGrainFactory _grains;
    private readonly IControlStore _store;
    private readonly TimeProvider _time;
    private readonly Meter _meter;
    private volatile (string Network, FeedHealth[] Feeds)[] _networks = [];

    public LorawanGauges(IGrainFactory grains, IControlStore store, TimeProvider time, IMeterFactory meters)
    {
        (_grains, _store, _time, _meter) = (grains, store, time, meters.Create(ControllerMetrics.MeterName));
        ByRate("frames_expected", "Frames sent in the feeds' window, by their counters.", rate => rate.FramesExpected);
        ByRate("frames_received", "Those of them that a gateway heard.", rate => rate.FramesReceived);
        ByRate("airtime_seconds", "The time on air of those received.", rate => rate.AirtimeS);
        Sum("last_hour_frames_expected", "Frames sent in the last hour.",
            health => health.LastHour?.FramesExpected ?? 0);
        Sum("last_hour_frames_received", "Those of them that a gateway heard.",
            health => health.LastHour?.FramesReceived ?? 0);
        Sum("devices", "Devices heard in the feeds' window.", health => health.DeviceCount);
        Publish("margin_db", "The mean SNR margin of the frames received.", MeanMargin);
        Publish("report_age_seconds", "The age of the oldest feed's report.",
            feeds => [(feeds.Max(feed => feed.AgeMs) / 1e3, [])]);
        Publish("findings", "Devices, gateways or periods to look at.", feeds =>
            from kind in FindingKind.All
            let found = feeds.SelectMany(feed => feed.Health.Findings).Where(finding => finding.Kind == kind.Name)
            select (found.Sum(finding => (double)finding.Count), new Label[] { new("kind", kind.Name) }));
    }

    public async Task RefreshAsync()
    {
        async Task<(string Network, FeedHealth[] Feeds)> ReadAsync(string network) =>
            (network, [.. (await _grains.GetGrain<ILorawanHealthGrain>(network).Read()).Feeds]);

        _networks =
            [.. (await NetworkReads.InTimeAsync(_store, _time, ReadAsync)).Where(each => each.Feeds.Length > 0)];
    }

    private static IEnumerable<(double, Label[])> MeanMargin(FeedHealth[] feeds)
    {
        LorawanHealth[] known = [.. feeds.Select(feed => feed.Health).Where(health => health.MarginDb is not null)];
        double frames = known.Sum(health => (double)health.FramesReceived);
        return frames == 0 ? [] : [(known.Sum(health => health.MarginDb.Value * health.FramesReceived) / frames, [])];
    }

    // The labels are never a feed's own words, so that no agent can make them up.
    private void ByRate(string name, string description, Func<SpreadingFactorHealth, double> read) =>
        Publish(name, description, feeds =>
            from rate in feeds.SelectMany(feed => feed.Health.SpreadingFactors)
            group read(rate) by rate.SpreadingFactor is > 0 and <= DataRate.MostSpreadingFactor
                ? $"{rate.SpreadingFactor}"
                : "none"
            into values
            select (values.Sum(), new Label[] { new("spreading_factor", values.Key) }));

    private void Sum(string name, string description, Func<LorawanHealth, double> read) =>
        Publish(name, description, feeds => [(feeds.Sum(feed => read(feed.Health)), [])]);

    private void Publish(
        string name, string description, Func<FeedHealth[], IEnumerable<(double Value, Label[] Labels)>> read) =>
        _meter.CreateObservableGauge(
            $"iotran.lorawan.{name}",
            () => from each in _networks
                  from figure in read(each.Feeds)
                  select new Measurement<double>(
                      figure.Value, [ControllerMetrics.Label(each.Network), .. figure.Labels]),
            description: description);
}
