using System.Diagnostics.Metrics;
using IoTRan.Grains.Hosting;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Watching;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Silo.Observability;

/// <summary>The state of the stations on this silo, read at each scrape. Summed over the silos, it is the network's.</summary>
internal sealed class StationGauges
{
    public StationGauges(IMeterFactory meters, StationRegistry registry)
    {
        Meter meter = meters.Create(ControllerMetrics.MeterName);
        void Gauge(string name, string description, Func<StationSummary, long> read) => meter.CreateObservableGauge(
            name,
            () => registry.SummariesByNetwork()
                .Select(stations => new Measurement<long>(stations.Sum(read), ControllerMetrics.Label(stations.Key))),
            description: description);

        void SharedGauge(string name, string description, Func<SharingFigures, double> read) =>
            meter.CreateObservableGauge(name, () => SumShared(registry, read), description: description);

        Gauge("iotran.stations", "Stations that are running.", _ => 1);
        Gauge("iotran.silent_stations", "Stations that are not reporting.", station => station.IsReporting ? 0 : 1);
        Gauge("iotran.measuring_stations", "Stations with fresh levels.", station => station.IsMeasuring ? 1 : 0);
        Gauge("iotran.unconfirmed_stations", "Stations that await their radio.", each => each.IsUnconfirmed ? 1 : 0);
        Gauge("iotran.held_back_stations", "Stations that would change if live.", each => each.IsHeldBack ? 1 : 0);
        Gauge("iotran.settled_stations", "Stations with nothing outstanding.", station => station.IsSettled ? 1 : 0);
        Gauge("iotran.recovering_stations", "Stations that wait for old permits.", station => station.IsRecovering ? 1 : 0);
        Gauge("iotran.channels_held", "Channels that the stations hold.", station => station.ChannelsHeld);
        Gauge("iotran.channels_confirmed", "Those that radios have confirmed.", station => station.ChannelsConfirmed);
        Gauge("iotran.channels_wanted", "The demand of the stations on the air.", station => station.ChannelsWanted);

        // Sums rather than means, so that silos add up.
        SharedGauge("iotran.airtime", "The stations' airtime.", figures => figures.Airtime);
        SharedGauge("iotran.expected_lost_airtime", "The same, times expected loss.", each => each.Airtime * each.ExpectedLoss);
        SharedGauge("iotran.moves_planned", "Stations that are to move, or would if live.", each => each.IsMovePlanned ? 1 : 0);
    }

    // An exclusive network has no such series.
    private static IEnumerable<Measurement<double>> SumShared(
        StationRegistry registry, Func<SharingFigures, double> read)
    {
        foreach (IGrouping<string, StationSummary> network in registry.SummariesByNetwork())
        {
            SharingFigures[] figures = [.. network.Select(station => station.Sharing).OfType<SharingFigures>()];
            if (figures.Length > 0)
            {
                yield return new Measurement<double>(figures.Sum(read), ControllerMetrics.Label(network.Key));
            }
        }
    }
}
