using System.Diagnostics.Metrics;

namespace IoTRan.Grains.Watching;

/// <summary>What a silo counts. Labels are networks and causes, never stations or devices, so they stay few.</summary>
public static class ControllerMetrics
{
    public const string MeterName = "IoTRan";

    private static readonly Meter Meter = new(MeterName);

    public static Histogram<double> LoopLatency { get; } = Meter.CreateHistogram(
        "iotran.loop.latency",
        "s",
        "From a report's arrival at the silo until its station has decided on it.",
        advice: new InstrumentAdvice<double>
        {
            HistogramBucketBoundaries =
                [1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5],
        });

    public static Counter<long> MissedDeadlines { get; } = Meter.CreateCounter<long>(
        "iotran.missed_deadlines",
        description: "Decisions that took over a round, and sensing rounds that went ahead incomplete.");

    public static Counter<long> Reports { get; } =
        Meter.CreateCounter<long>("iotran.reports", description: "Reports accepted.");

    public static Counter<long> RefusedReports { get; } =
        Meter.CreateCounter<long>("iotran.refused_reports", description: "Reports refused, by reason.");

    public static Counter<long> DroppedReports { get; } =
        Meter.CreateCounter<long>("iotran.dropped_reports", description: "Measurements that a newer one replaced.");

    public static Counter<long> ChannelChanges { get; } = Meter.CreateCounter<long>(
        "iotran.channel_changes", description: "Decisions that changed a station's channels.");

    public static KeyValuePair<string, object?> Label(string network) => new("network", network);

    /// <summary>An amount of 0 makes the series exist, so that an alert need not wait for the first fault.</summary>
    public static void CountMissed(string network, string deadline, long amount) =>
        MissedDeadlines.Add(amount, Label(network), new KeyValuePair<string, object?>("deadline", deadline));

    public static void CountRefused(string network, string reason, long amount) =>
        RefusedReports.Add(amount, Label(network), new KeyValuePair<string, object?>("reason", reason));
}
