using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Observability;

/// <summary>One stream's way to the metrics and to a recorder.</summary>
internal sealed class StreamTap(NetworkProbes probes)
{
    private const string NoSuchNetwork = "(unknown)";

    private readonly Lock _gate = new();

    // What stands until it is replaced. It may have been sent long before a recording starts, and a replay needs it.
    private readonly Dictionary<(string Sender, Report.ContentOneofCase Kind, uint FirstChannel), Report> _standing = [];
    private Guid? _recording;
    private long _accepted;
    private NetworkProbe? _probe;

    /// <summary>Takes a report that has been checked.</summary>
    public void Note(Report report, NetworkView network)
    {
        if (!ReportChecks.IsFromRadio(report) && report.Arrivals is null)
        {
            return;
        }

        lock (_gate)
        {
            _accepted++;

            // A shared network's scans are rare, and its decisions rest on the last for long.
            if (report is { Activity: null, Delivery: null } && (report.Energy is null || network.IsShared))
            {
                var key = (report.Arrivals?.Aggregator ?? report.Station, report.ContentCase, report.Energy?.FirstChannel ?? 0);
                _standing[key] = report.Arrivals is null ? report : Merged(_standing.GetValueOrDefault(key), report);
            }

            ProbeOf(network)?.Spool.Add(report);
        }
    }

    /// <summary>A replay must start from the channels that the radios are on, not from those that they once reported.</summary>
    public void NoteDecision(string station, ChannelSet channels, NetworkView network)
    {
        if (!network.IsShared)
        {
            return;
        }

        var report = new Report { Station = station, Using = new ChannelsInUse { Channels = { channels.Unsigned() } } };
        lock (_gate)
        {
            _standing[(station, report.ContentCase, 0)] = report;
        }
    }

    /// <summary>Null until the network exists.</summary>
    public NetworkProbe? ProbeOf(NetworkView network) =>
        _probe ??= network.Settings is { } settings ? probes.Of(network.Name, settings.RoundMs) : null;

    /// <summary>Call it several times a second.</summary>
    public void Synchronise(NetworkView network, ReportLosses? losses)
    {
        lock (_gate)
        {
            _probe = network.Settings is { } settings ? probes.Of(network.Name, settings.RoundMs) : _probe;
            string label = _probe?.Network ?? NoSuchNetwork;
            ControllerMetrics.Reports.Add(_accepted, ControllerMetrics.Label(label));
            ControllerMetrics.DroppedReports.Add(losses?.Dropped ?? 0, ControllerMetrics.Label(label));
            _accepted = 0;
            foreach ((string reason, long count) in losses?.Refused ?? [])
            {
                ControllerMetrics.CountRefused(label, reason, count);
            }

            if (_probe?.Spool is { Recording: var recording } spool && recording != _recording)
            {
                _recording = recording;
                foreach (Report report in _standing.Values.OrderBy(report => (report.Using is null, report.Energy is not null)))
                {
                    spool.Add(report);
                }
            }
        }
    }

    // What a report of arrivals leaves out keeps its last value.
    private static Report Merged(Report? earlier, Report later)
    {
        Report merged = earlier?.Clone() ?? new Report();
        merged.MergeFrom(later);
        return merged;
    }
}
