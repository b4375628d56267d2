using IoTRan.Radio;

namespace IoTRan.Spectrum.Sensing;

/// <summary>Each channel's level and history, for as long as its readings are fresh.</summary>
public sealed class LevelEstimator(int channels, double thresholdDbm, int staleAfterMs)
{
    public const float FreeHeadroomDb = 1;

    // An overflowed sample has no level. This much above the threshold is a burst on any background.
    private const double OverflowAboveThresholdDb = 20;

    // A calibration offset could take a level beyond what a float holds in milliwatts.
    private const float FurthestDbm = 300;

    private const int ChannelsPerPage = 32;

    private static readonly float QuietPerFree = (float)Decibels.ToLinear(-QuietRun.QuietBelowFreeDb);

    private readonly float _thresholdMw = (float)Decibels.ToLinear(thresholdDbm);
    private readonly float _freeMw = (float)Decibels.ToLinear(thresholdDbm - FreeHeadroomDb);
    private readonly float _overflowMw = (float)Decibels.ToLinear(thresholdDbm + OverflowAboveThresholdDb);
    private readonly Level[] _levels = new Level[channels];
    private readonly SharedTimes _times = new(channels);

    // A station hears nothing on most channels, so a page is made only when one of its channels needs it.
    private readonly SignalHistory[]?[] _signalPages = new SignalHistory[]?[(channels / ChannelsPerPage) + 1];
    private double _shiftDb;
    private long _lastAheadMs;
    private long _gainedMs;
    private long _nextStaleAtMs = long.MaxValue;
    private long _allStaleAtMs = long.MinValue;

    /// <summary>No channel goes stale before this.</summary>
    public long NextStaleAtMs => _nextStaleAtMs;

    /// <summary>
    /// Null for a calibrated radio. Otherwise the levels are not dBm: they were shifted to put the threshold so far
    /// above the receiver's noise floor.
    /// </summary>
    public float? BusyAboveFloorDb { get; private set; }

    public bool IsMeasured(int channel) => _times[channel].Count > 0;

    public float LevelMw(int channel) => _levels[channel].Mean.Mw;

    public float HeadroomDb(int channel) => (float)(thresholdDbm - Decibels.FromLinear(LevelMw(channel)));

    /// <summary>How many samples the level rests on, with older ones counting less.</summary>
    public float SamplesOf(int channel) => _levels[channel].Mean.Samples;

    /// <inheritdoc cref="SignalHistory.SinceBurstMs"/>
    public int? SinceBurstMs(int channel) => HasSignal(channel) ? SignalOf(channel).SinceBurstMs : null;

    public float LastMw(int channel) => _levels[channel].LastMw;

    public ReadingTimes TimesOf(int channel) => _times[channel];

    /// <summary>When the last sample came, even a stale one. Null if none has.</summary>
    public long? MeasuredAtMs(int channel) =>
        IsMeasured(channel) || _times[channel].MeasuredAtMs != 0 ? _times[channel].MeasuredAtMs : null;

    public bool HasFreshSample(long nowMs) => nowMs < _allStaleAtMs;

    /// <summary>Takes the scale and the pace of the report whose samples come next.</summary>
    public void Begin(EnergyReport report)
    {
        BusyAboveFloorDb = report.Floor?.BusyAboveDb;
        _shiftDb = report.Floor?.OffsetTo(thresholdDbm) ?? 0;
        _gainedMs += Math.Clamp(report.AheadMs - _lastAheadMs, 0, LevelSample.LongestMs);
        _lastAheadMs = report.AheadMs;
    }

    public LevelSample Add(int channel, float dbm, long nowMs) => AddMw(channel, ToMw(dbm), nowMs);

    public LevelSample AddMw(int channel, float mw, long nowMs)
    {
        ReadingTimes before = _times[channel];
        long gapMs = before.Count > 0 ? nowMs + _gainedMs - before.RecordedAtMs : 0;
        var sample = new LevelSample(mw, (int)Math.Clamp(gapMs, 0, LevelSample.LongestMs));
        _levels[channel] = new(LevelAfter(channel, sample), sample.Mw);
        _times.Set(channel, new(before.Count + 1, before.WatchedMs + sample.GapMs, nowMs, nowMs + _gainedMs));
        _allStaleAtMs = nowMs + staleAfterMs;
        _nextStaleAtMs = Math.Min(_nextStaleAtMs, _allStaleAtMs);
        return sample;
    }

    /// <summary>For rounds with no times: each is one look, and only the mean is kept. Returns milliwatts.</summary>
    public float AddRound(int channel, float dbm)
    {
        var sample = new LevelSample(ToMw(dbm), LevelSample.LookMs);
        ReadingTimes before = _times[channel];
        _levels[channel] = new(_levels[channel].Mean.With(sample), sample.Mw);
        _times.Set(channel, new(before.Count + 1, before.WatchedMs + sample.GapMs, MeasuredAtMs: 0, RecordedAtMs: 0));
        return sample.Mw;
    }

    /// <summary>Forgets the channels whose last sample has gone stale, and returns them.</summary>
    public ChannelSet ForgetStale(long nowMs)
    {
        if (nowMs < _nextStaleAtMs)
        {
            return ChannelSet.Empty;
        }

        List<int> stale = [];
        _nextStaleAtMs = long.MaxValue;
        for (int channel = 0; channel < channels; channel++)
        {
            if (!IsMeasured(channel))
            {
                continue;
            }

            long staleAtMs = _times[channel].MeasuredAtMs + staleAfterMs;
            if (staleAtMs > nowMs)
            {
                _nextStaleAtMs = Math.Min(_nextStaleAtMs, staleAtMs);
                continue;
            }

            _levels[channel] = default;
            _signalPages[channel / ChannelsPerPage]?[channel % ChannelsPerPage] = default;
            _times.Set(channel, new(Count: 0, WatchedMs: 0, _times[channel].MeasuredAtMs, RecordedAtMs: 0));
            stale.Add(channel);
        }

        return ChannelSet.Of(stale);
    }

    public MeasuredLevels Snapshot() => Snapshot(LevelMw);

    /// <summary>A channel between bursts is raised to the threshold, so nobody infers that it is free.</summary>
    public MeasuredLevels SnapshotWithBursts() => Snapshot(
        channel => SinceBurstMs(channel) is null ? LevelMw(channel) : Math.Max(LevelMw(channel), _thresholdMw));

    private MeasuredLevels Snapshot(Func<int, float> mwOf)
    {
        List<int> measured = [];
        for (int channel = 0; channel < channels; channel++)
        {
            if (IsMeasured(channel))
            {
                measured.Add(channel);
            }
        }

        return new MeasuredLevels([.. measured], [.. measured.Select(mwOf)]);
    }

    private bool HasSignal(int channel) =>
        _signalPages[channel / ChannelsPerPage] is { } page && page[channel % ChannelsPerPage].HasBegun;

    private ref SignalHistory SignalOf(int channel)
    {
        SignalHistory[] page = _signalPages[channel / ChannelsPerPage] ??= new SignalHistory[ChannelsPerPage];
        return ref page[channel % ChannelsPerPage];
    }

    private PowerMean LevelAfter(int channel, LevelSample sample)
    {
        PowerMean before = _levels[channel].Mean;
        PowerMean level = before.With(sample);
        float quietMw = QuietPerFree * _freeMw;
        if (!HasSignal(channel))
        {
            if (sample.Mw <= _thresholdMw && level.Mw <= quietMw)
            {
                return level;
            }

            ReadingTimes times = _times[channel];
            SignalOf(channel) = new SignalHistory(QuietRun.Of(before, times.Count, times.WatchedMs));
        }

        return SignalOf(channel).Add(sample, _thresholdMw, _freeMw, quietMw) ?? level;
    }

    /// <summary>On the scale of the report that was last begun.</summary>
    public float ToMw(float dbm) => EnergyReport.IsOverflow(dbm)
        ? _overflowMw
        : (float)Decibels.ToLinear(Math.Clamp(dbm + _shiftDb, -FurthestDbm, FurthestDbm));

    private readonly record struct Level(PowerMean Mean, float LastMw);
}
