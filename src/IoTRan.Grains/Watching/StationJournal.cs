using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;
using Decision = IoTRan.Spectrum.Permits.Decision;

namespace IoTRan.Grains.Watching;

/// <summary>A change of a station's channels: its number in the activation, its cause, and how many are held.</summary>
public sealed record ChannelEvent(long Number, long AtUnixMs, string Reason, int Held);

/// <summary>What one activation of a station has done lately, for those who watch it.</summary>
internal sealed class StationJournal(string network, IStationNode node, TimeProvider time)
{
    // Summaries are posted four times a second, so a change outlasts several lost ones.
    private const int RecentMs = 2000;
    private const int MostRecent = 32;
    private const int MostDecisions = 10;
    private const int MostRounds = 5 * DiffusionSensor.EpochRounds;

    // Every channel's weights are large, so they are kept only while somebody is looking.
    private const int WatchedForMs = 10_000;

    // Those that told the radio something new.
    private readonly Queue<(Stamp Stamp, SentDecision Shown)> _decisions = [];
    private readonly Queue<(long Round, float[] Weights, float[] Thresholds)> _rounds = [];
    private (int FirstChannel, int Channels, long AtMs)? _lastMeasurement;
    private (long Changes, long Skipped, long Missed) _counted;
    private ChannelSet? _lastTold;
    private Stamp _confirmed;
    private ulong _issuedCount;
    private ulong _confirmedCount;
    private long _watchedUntilMs = long.MinValue;
    private long _lastRound;

    public ChannelEvent[] Recent { get; private set; } = [];

    public bool HasMeasured => _lastMeasurement is not null;

    public void Note(RadioReport report)
    {
        _lastMeasurement = report switch
        {
            { Energy: { } energy } => (energy.FirstChannel, energy.Dbm.Length, time.MonotonicMs),
            { Scan: [var first, ..] scan } => (first.Channel, scan.Length, time.MonotonicMs),
            _ => _lastMeasurement,
        };
        if (report.Confirmation?.Stamp is not { } stamp || stamp.Term != node.Term.Number || !stamp.IsAfter(_confirmed))
        {
            return;
        }

        _confirmed = stamp;
        _confirmedCount++;
        foreach ((Stamp sent, SentDecision shown) in _decisions)
        {
            if (!shown.HasConfirmedAfterMs && !sent.IsAfter(stamp))
            {
                shown.ConfirmedAfterMs = time.UnixMs - shown.UnixMs;
            }
        }
    }

    public void Note(Decision decision)
    {
        _issuedCount++;
        if (!decision.Keep && !decision.Channels.Equals(_lastTold))
        {
            var shown = new SentDecision
            {
                UnixMs = time.UnixMs,
                Term = (ulong)decision.Stamp.Term,
                Seq = (ulong)decision.Stamp.Seq,
                Channels = { decision.Channels.Unsigned() },
                Reason = decision.Reason,
            };
            _decisions.Enqueue((decision.Stamp, shown), MostDecisions);
            _lastTold = decision.Channels;
        }
    }

    public void NoteStep()
    {
        if (node.Changes != _counted.Changes)
        {
            var change = new ChannelEvent(node.Changes, time.UnixMs, node.Reason, node.Channels.Count);
            Recent = [.. Recent.TakeLast(MostRecent - 1), change];
        }
        else if (Recent.Length > 0 && time.UnixMs - Recent[0].AtUnixMs > RecentMs)
        {
            Recent = Recent[1..];
        }

        Count();
        KeepWeights();
    }

    /// <summary>Adds the past to the present. A channel's weights start when they are first asked for.</summary>
    public GetStationResponse AddTo(GetStationResponse present, int channel)
    {
        _watchedUntilMs = time.MonotonicMs + WatchedForMs;
        KeepWeights();
        IEnumerable<DiffusionRound> weights = _rounds
            .Where(each => channel < each.Weights.Length)
            .Select(each => new DiffusionRound
            {
                Round = (ulong)each.Round,
                Weight = each.Weights[channel],
                Threshold = each.Thresholds[channel],
            });
        return new GetStationResponse(present)
        {
            DecisionsIssued = _issuedCount,
            DecisionsConfirmed = _confirmedCount,
            Decisions = { _decisions.Reverse().Select(each => each.Shown.Clone()) },
            Diffusion = node is StationNode { Sensor: DiffusionSensor },
            Weights = { weights },
            LastReport = _lastMeasurement is var (first, count, atMs)
                ? new() { AgeMs = (ulong)(time.MonotonicMs - atMs), FirstChannel = (uint)first, Channels = (uint)count }
                : null,
        };
    }

    // A new sensor, after a change of settings, counts from 0 again.
    private void Count()
    {
        ISensor? sensor = (node as StationNode)?.Sensor;
        (long Changes, long Skipped, long Missed) now =
            (node.Changes, sensor?.SkippedReports ?? 0, sensor?.MissedDeadlines ?? 0);
        if (now != _counted)
        {
            KeyValuePair<string, object?> label = ControllerMetrics.Label(network);
            ControllerMetrics.ChannelChanges.Add(now.Changes - _counted.Changes, label);
            ControllerMetrics.DroppedReports.Add(Math.Max(0, now.Skipped - _counted.Skipped), label);
            ControllerMetrics.CountMissed(network, "sensing", Math.Max(0, now.Missed - _counted.Missed));
            _counted = now;
        }
    }

    private void KeepWeights()
    {
        if (node is not StationNode { Sensor: DiffusionSensor sensor } || time.MonotonicMs >= _watchedUntilMs)
        {
            _rounds.Clear();
        }
        else if (sensor.Round != _lastRound)
        {
            _lastRound = sensor.Round;
            _rounds.Enqueue((sensor.Round, [.. sensor.Weights], [.. sensor.Thresholds]), MostRounds);
        }
    }
}
