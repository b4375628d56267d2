using Google.Protobuf;
using HdrHistogram;
using IoTRan.Api.V1;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Stations;
using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Watching;

/// <summary>A network's counts, its last hour's figures and its latest decisions. It is not stored.</summary>
public sealed partial class NetworkJournal(string network, TimeProvider time, ILogger logger)
{
    public const int MostEvents = 10_000;

    private const int MostSamples = 3600;
    private const int SampleMs = 1000;
    private const int MostDiffusionRounds = 5 * DiffusionSensor.EpochRounds;

    private static readonly JsonParser CommonFields = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    private readonly LongHistogram _latenciesUs = LatencyCounts.NewHistogram();
    private readonly Queue<HistorySample> _samples = [];
    private readonly Queue<DiffusionError> _diffusion = [];
    private readonly Queue<DecisionEvent> _events = [];
    private readonly Dictionary<string, (long Term, long Change)> _newest = [];

    // The fields of a status that the stations know nothing of.
    private readonly GetStatusResponse _counts = new() { Network = network };
    private long _sampleAtMs;
    private long _epochsEnded;
    private uint _changesSinceSample;

    public void Note(StationSummary summary)
    {
        foreach (ChannelEvent change in summary.Recent)
        {
            if ((summary.Term, change.Number).CompareTo(_newest.GetValueOrDefault(summary.Id)) > 0)
            {
                _newest[summary.Id] = (summary.Term, change.Number);
                _changesSinceSample++;
                var decision = new DecisionEvent
                {
                    UnixMs = change.AtUnixMs,
                    Station = summary.Id,
                    Reason = change.Reason,
                    Held = (uint)change.Held,
                };
                _events.Enqueue(decision, MostEvents);
                LogDecision(network, summary.Id, change.Held, change.Reason);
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
            _samples.Enqueue(sample, MostSamples);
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

    public GetHistoryResponse History(long afterUnixMs) =>
        new() { Samples = { _samples.Where(sample => sample.UnixMs > afterUnixMs) }, Diffusion = { _diffusion } };

    /// <summary>Newest first.</summary>
    public ListEventsResponse Events(string? station, int most)
    {
        IEnumerable<DecisionEvent> latest = _events.Reverse().Where(each => station is null || each.Station == station);
        return new() { Events = { latest.Take(most).OrderByDescending(each => each.UnixMs) } };
    }

    [LoggerMessage(Level = LogLevel.Debug, Message = "Station {Station} of {Network} now holds {Held}: {Reason}")]
    private partial void LogDecision(string network, string station, int held, string reason);
}
