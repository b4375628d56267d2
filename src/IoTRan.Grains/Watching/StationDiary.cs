using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Watching;

/// <summary>One change of a station's channels: its number within the activation, its cause, and how many it left.</summary>
internal sealed record ChannelEvent(long Number, long AtUnixMs, string Reason, int Held);

/// <summary>A decision that told the radio something new, and how long its confirmation took, if that has come.</summary>
internal sealed record IssuedDecision(Stamp Stamp, long AtUnixMs, ChannelSet Channels, string Reason, long? ConfirmedAfterMs);

/// <summary>One channel's diffusion weight in one round, and the weight above which it counts as busy.</summary>
internal sealed record RoundWeight(long Round, float Weight, float Threshold);

/// <summary>What one activation of a station has done lately, for those who watch it.</summary>
internal sealed class StationDiary(string network, IStationNode node)
{
    // Summaries are posted four times a second, so a change outlasts several lost ones.
    private const int RecentMs = 2000;
    private const int MostRecent = 32;
    private const int MostDecisions = 10;
    private const int MostRounds = 5 * DiffusionSensor.EpochRounds;

    // Every channel's weights are large, so they are kept only while somebody is looking.
    private const int WatchedForMs = 10_000;

    private readonly List<IssuedDecision> _decisions = [];
    private readonly Queue<(long Round, float[] Weights, float[] Thresholds)> _rounds = [];
    private (long Changes, long Skipped, long Missed) _counted;
    private Stamp _confirmed;
    private long _watchedUntilMs;
    private long _lastRound;

    public ChannelEvent[] Recent { get; private set; } = [];

    /// <summary>Renewals and repeats included.</summary>
    public long Issued { get; private set; }

    public long Confirmed { get; private set; }

    /// <summary>The last measurement, and when it came.</summary>
    public (int FirstChannel, int Channels, long AtMs)? LastReport { get; private set; }

    /// <summary>Newest first.</summary>
    public IssuedDecision[] Decisions => [.. Enumerable.Reverse(_decisions)];

    public void Note(RadioReport report, long nowMs)
    {
        LastReport = report switch
        {
            { Energy: { } energy } => (energy.FirstChannel, energy.Dbm.Length, nowMs),
            { Scan: [var first, ..] scan } => (first.Channel, scan.Length, nowMs),
            _ => LastReport,
        };
        if (report.Confirmation?.Stamp is not { } stamp || stamp.Term != node.Term.Number || !stamp.IsAfter(_confirmed))
        {
            return;
        }

        (_confirmed, Confirmed) = (stamp, Confirmed + 1);
        for (int index = 0; index < _decisions.Count; index++)
        {
            if (_decisions[index] is { ConfirmedAfterMs: null } decision && !decision.Stamp.IsAfter(stamp))
            {
                _decisions[index] = decision with { ConfirmedAfterMs = UnixTime.NowMs - decision.AtUnixMs };
            }
        }
    }

    public void Note(Decision decision)
    {
        Issued++;
        if (!decision.Keep && !decision.Channels.Equals(_decisions.LastOrDefault()?.Channels))
        {
            _decisions.Add(new IssuedDecision(decision.Stamp, UnixTime.NowMs, decision.Channels, decision.Reason, null));
            _decisions.RemoveRange(0, Math.Max(0, _decisions.Count - MostDecisions));
        }
    }

    public void NoteStep(long nowMs)
    {
        if (node.Changes != _counted.Changes)
        {
            Recent = [.. Recent.TakeLast(MostRecent - 1), new(node.Changes, UnixTime.NowMs, node.Reason, node.Channels.Count)];
        }
        else if (Recent.Length > 0 && UnixTime.NowMs - Recent[0].AtUnixMs > RecentMs)
        {
            Recent = Recent[1..];
        }

        Count();
        KeepWeights(nowMs);
    }

    /// <summary>The rounds since it was first asked. Empty unless the station senses by diffusion.</summary>
    public RoundWeight[] WatchWeights(int channel, long nowMs)
    {
        _watchedUntilMs = nowMs + WatchedForMs;
        KeepWeights(nowMs);
        return
        [
            .. _rounds.Where(each => channel < each.Weights.Length)
                .Select(each => new RoundWeight(each.Round, each.Weights[channel], each.Thresholds[channel])),
        ];
    }

    // A new sensor, after a change of settings, counts from 0 again.
    private void Count()
    {
        ISensor? sensor = (node as StationNode)?.Sensor;
        (long Changes, long Skipped, long Missed) now = (node.Changes, sensor?.SkippedReports ?? 0, sensor?.MissedDeadlines ?? 0);
        if (now != _counted)
        {
            ControllerMetrics.ChannelChanges.Add(now.Changes - _counted.Changes, ControllerMetrics.Label(network));
            ControllerMetrics.DroppedReports.Add(Math.Max(0, now.Skipped - _counted.Skipped), ControllerMetrics.Label(network));
            ControllerMetrics.CountMissed(network, "sensing", Math.Max(0, now.Missed - _counted.Missed));
            _counted = now;
        }
    }

    private void KeepWeights(long nowMs)
    {
        if (nowMs >= _watchedUntilMs || node is not StationNode { Sensor: DiffusionSensor sensor })
        {
            _rounds.Clear();
        }
        else if (sensor.Round != _lastRound)
        {
            _lastRound = sensor.Round;
            _rounds.Enqueue((sensor.Round, [.. sensor.Weights], [.. sensor.Thresholds]));
            if (_rounds.Count > MostRounds)
            {
                _rounds.Dequeue();
            }
        }
    }
}
