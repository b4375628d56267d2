using Google.Protobuf;
using HdrHistogram;
using IoTRan.Api.V1;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Watching;

/// <summary>A network's counts, its curves and its latest decisions. A keeper stores all but the counts.</summary>
public sealed partial class NetworkJournal(string network, TimeProvider time, ILogger logger)
{
    public const int MostEvents = 10_000;

    private const int SampleMs = 1000;

    // Far longer than a station repeats a change in its summaries.
    private const int RepeatedForMs = 30_000;
    private const int MostDiffusionRounds = 5 * DiffusionSensor.EpochRounds;

    private static readonly JsonParser CommonFields = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    private readonly LongHistogram _latenciesUs = LatencyCounts.NewHistogram();
    private readonly JournalLog _events = new(JournalSeries.Events, MostEvents, kept: null);
    private readonly JournalLog _seconds = new(JournalSeries.Seconds, (int)SecondsKept.TotalSeconds, SecondsKept);
    private readonly JournalLog _minutes = new(JournalSeries.Minutes, (int)MinutesKept.TotalMinutes, MinutesKept);
    private readonly Queue<DiffusionError> _diffusion = [];
    private readonly Dictionary<string, (long Term, long Change)> _newest = [];

    // The fields of a status that the stations know nothing of.
    private readonly GetStatusResponse _counts = new() { Network = network };
    private long _sampleAtMs;
    private long _epochsEnded;
    private uint _changesSinceSample;
    private long _summedUpToMinute;
    private HashSet<DecisionEvent> _heardBeforeRestart = [];

    /// <summary>For how long there is a sample of each second.</summary>
    public static TimeSpan SecondsKept { get; } = TimeSpan.FromHours(1);

    /// <summary>For how long there is one of each minute.</summary>
    public static TimeSpan MinutesKept { get; } = TimeSpan.FromDays(7);

    /// <summary>A crash loses the samples and events of about this long. An orderly stop loses none.</summary>
    public static TimeSpan StoredEvery { get; } = TimeSpan.FromSeconds(5);

    /// <summary>Earlier decisions are those of a network of the same name, which has been deleted.</summary>
    public long SinceUnixMs { get; init; } = long.MinValue;

    // Minutes come before the seconds, whose write deletes those that the minutes were made of.
    internal JournalLog[] Logs => [_events, _minutes, _seconds];

    public void Note(StationSummary summary)
    {
        foreach (ChannelEvent change in summary.Recent.Where(change => change.AtUnixMs >= SinceUnixMs))
        {
            if ((summary.Term, change.Number).CompareTo(_newest.GetValueOrDefault(summary.Id)) > 0)
            {
                _newest[summary.Id] = (summary.Term, change.Number);
                var decision = new DecisionEvent
                {
                    UnixMs = change.AtUnixMs,
                    Station = summary.Id,
                    Reason = change.Reason,
                    Held = (uint)change.Held,
                };
                Add(decision);
            }
        }
    }

    public void Note(LatencyCounts latencies)
    {
        latencies.AddTo(_latenciesUs);
        _counts.LateDecisions += (ulong)latencies.Late;
    }

    public void Note(ReportLosses losses)
    {
        _counts.DroppedReports += (ulong)losses.Dropped;
        foreach ((string reason, long count) in losses.Refused)
        {
            _counts.RefusedReports += (ulong)count;
            _counts.RefusedByReason[reason] = _counts.RefusedByReason.GetValueOrDefault(reason) + (ulong)count;
        }
    }

    public GetStatusResponse StatusOf(StationSummary[] stations)
    {
        GetStatusResponse status = StationTotals.Of(stations);
        ulong skipped = status.DroppedReports;
        status.MergeFrom(_counts);
        status.DroppedReports = skipped + _counts.DroppedReports;
        return status;
    }

    public void SampleIfDue(Func<GetStatusResponse?> readStatus)
    {
        long nowMs = time.MonotonicMs;
        if (nowMs < _sampleAtMs)
        {
            return;
        }

        _counts.ClearLatencyP50Ms();
        _counts.ClearLatencyP99Ms();
        if (_latenciesUs.TotalCount > 0)
        {
            _counts.LatencyP50Ms = Math.Round(_latenciesUs.GetValueAtPercentile(50) / 1000.0, 2);
            _counts.LatencyP99Ms = Math.Round(_latenciesUs.GetValueAtPercentile(99) / 1000.0, 2);
        }

        if (readStatus() is { } status)
        {
            // A sample's figures have the names that they have in a status.
            var sample = CommonFields.Parse<HistorySample>(status.ToString());
            sample.UnixMs = time.UnixMs;
            sample.Changes = _changesSinceSample;
            sample.Seconds = 1;
            TidySamples();
            _seconds.Add(sample.UnixMs, sample);
        }

        _latenciesUs.Reset();
        _changesSinceSample = 0;
        _sampleAtMs = nowMs - (nowMs % SampleMs) + SampleMs;
    }

    /// <summary>Keeps an epoch's descent, once most stations have ended that epoch.</summary>
    public void NoteEpochs(IEnumerable<StationSummary> summaries)
    {
        StationSummary[] diffusing = [.. summaries.Where(each => each.EpochErrors is not null).OrderBy(each => each.Round)];
        long ended = diffusing.Length > 0 ? diffusing[diffusing.Length / 2].Round / DiffusionSensor.EpochRounds : _epochsEnded;
        if (ended < _epochsEnded)
        {
            _diffusion.Clear();
        }

        for (int round = 0; round < DiffusionSensor.EpochRounds && ended != _epochsEnded && ended > 0; round++)
        {
            if (StationTotals.DiffusionErrorAt(diffusing, round) is { } error)
            {
                long number = ((ended - 1) * DiffusionSensor.EpochRounds) + round + 1;
                _diffusion.Enqueue(new DiffusionError { Round = (ulong)number, Error = error }, MostDiffusionRounds);
            }
        }

        _epochsEnded = ended;
    }

    /// <summary>The minutes reach up to the first of the seconds.</summary>
    public GetHistoryResponse History(long afterUnixMs)
    {
        long firstSecondMs = _seconds.Entries.FirstOrDefault()?.UnixMs ?? long.MaxValue;
        IEnumerable<HistorySample> samples = _minutes.Entries
            .TakeWhile(minute => minute.UnixMs < firstSecondMs)
            .Concat(_seconds.Entries)
            .Where(entry => entry.UnixMs > afterUnixMs)
            .Select(ToSample);
        return new() { Samples = { samples }, Diffusion = { _diffusion } };
    }

    /// <summary>Newest first: one station's, or with null everyone's, that have the text in their reason.</summary>
    public ListEventsResponse Events(string? station, int most, string text = "")
    {
        IEnumerable<DecisionEvent> latest = _events.Entries.Reverse()
            .Select(ToEvent)
            .Where(each => station is null || each.Station == station)
            .Where(each => each.Reason.Contains(text, StringComparison.OrdinalIgnoreCase));
        return new() { Events = { latest.Take(most).OrderByDescending(each => each.UnixMs) } };
    }

    /// <summary>Takes in what earlier coordinators stored. Nothing of this one's must have been stored yet.</summary>
    internal void Restore(IReadOnlyDictionary<JournalSeries, JournalEntry[]> stored)
    {
        Array.ForEach(Logs, log => log.Restore(stored[log.Series]));

        // Stations that have outlived the last coordinator tell this one their latest changes again.
        long sinceUnixMs = time.UnixMs - RepeatedForMs;
        _heardBeforeRestart =
            [.. stored[JournalSeries.Events].Where(each => each.UnixMs > sinceUnixMs).Select(ToEvent)];
        _summedUpToMinute = _minutes.Entries.LastOrDefault() is { } last ? MinuteOf(last.UnixMs) + 1 : 0;
        TidySamples();
    }

    private static long MinuteOf(long unixMs) => unixMs / TimeSpan.MillisecondsPerMinute;

    private static HistorySample ToSample(JournalEntry entry) => HistorySample.Parser.ParseFrom(entry.Bytes);

    private static DecisionEvent ToEvent(JournalEntry entry) => DecisionEvent.Parser.ParseFrom(entry.Bytes);

    private void Add(DecisionEvent decision)
    {
        if (!_heardBeforeRestart.Remove(decision))
        {
            _changesSinceSample++;
            _events.Add(decision.UnixMs, decision);
            LogDecision(network, decision.Station, decision.Held, decision.Reason);
        }
    }

    // Sums up the minutes that are over, those before a restart too, and only then lets their seconds go.
    private void TidySamples()
    {
        (long nowUnixMs, long fromMinute) = (time.UnixMs, _summedUpToMinute);
        if (MinuteOf(nowUnixMs) > fromMinute)
        {
            _summedUpToMinute = MinuteOf(nowUnixMs);
            IEnumerable<HistorySample> minutes = _seconds.Entries
                .GroupBy(second => MinuteOf(second.UnixMs))
                .Where(minute => minute.Key >= fromMinute && minute.Key < _summedUpToMinute)
                .Select(minute => MinuteSamples.Of([.. minute.Select(ToSample)]));
            foreach (HistorySample minute in minutes)
            {
                _minutes.Add(minute.UnixMs, minute);
            }
        }

        _seconds.DropExpired(nowUnixMs);
        _minutes.DropExpired(nowUnixMs);
    }

    [LoggerMessage(Level = LogLevel.Debug, Message = "Station {Station} of {Network} now holds {Held}: {Reason}")]
    private partial void LogDecision(string network, string station, uint held, string reason);
}
