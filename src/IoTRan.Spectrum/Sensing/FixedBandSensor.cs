using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// Levels for a radio that cannot retune. The channels that it measures are judged by its own levels alone, and the others by
/// the levels of the neighbours that measure them.
/// </summary>
internal sealed class FixedBandSensor(StationSettings settings) : ISensor
{
    // One decibel.
    private const float LeastSharedRatio = 1.26f;

    private readonly LevelSensor _own = new(settings);
    private readonly FlapDamper _damper =
        new(settings.Plan.Channels, settings.ThresholdDbm - MeasuredLevels.InferredFreeHeadroomDb);

    private readonly Dictionary<int, (MeasuredLevels Levels, long AtMs)> _heard = [];
    private readonly float[] _rewards = new float[settings.Plan.Channels];
    private Verdicts _inferred = Verdicts.Unknown;
    private MeasuredLevels _shared = new([], []);
    private long _sharedAtMs;
    private long? _inferredAtMs;
    private bool _hasNews;

    public Verdicts Verdicts { get; private set; } = Verdicts.Unknown;

    public ReadOnlyMemory<float> Rewards => _rewards;

    public long RewardsVersion { get; private set; }

    public LevelEstimator Levels => _own.Levels;

    public long ReportClockMs => _own.ReportClockMs;

    public long Round => _own.Round;

    public void Report(EnergyReport report, long reportClockMs, long nowMs)
    {
        _own.Report(report, reportClockMs, nowMs);
        _own.Rewards.Slice(report.FirstChannel, report.Dbm.Length).CopyTo(_rewards.AsMemory(report.FirstChannel));
        _hasNews = true;
        Combine();
    }

    public void Receive(int neighbour, SensingNews news, long nowMs)
    {
        // The channels differ while a new band plan spreads.
        if (news is SharedLevels { Levels: var levels } && levels.Channels.LastOrDefault() < settings.Plan.Channels)
        {
            _heard[neighbour] = (levels, nowMs);
            _hasNews = true;
        }
    }

    public bool CanAdvance(IReadOnlyList<Neighbour> neighbours, long nowMs) => _hasNews;

    public IReadOnlyList<SensingNews> Step(IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        Verdicts ownBefore = _own.Verdicts;
        _own.Step(neighbours, nowMs);
        foreach (int neighbour in _heard.Keys.Where(neighbour => nowMs - _heard[neighbour].AtMs >= settings.StaleAfterMs))
        {
            _hasNews |= _heard.Remove(neighbour);
        }

        if (!_hasNews && ownBefore == _own.Verdicts)
        {
            return [];
        }

        // What the neighbours sense is no ground to transmit once the station's own radio is silent.
        _hasNews = false;
        _inferred = Levels.HasFreshSample(nowMs) ? Infer(neighbours, nowMs) : Verdicts.Unknown;
        Combine();
        return Share(nowMs);
    }

    private void Combine()
    {
        RewardsVersion++;
        Verdicts own = _own.Verdicts;
        Verdicts rest = _inferred.Without(own.Free).Without(own.Busy);
        Verdicts = new Verdicts(own.Free.Union(rest.Free), own.Busy.Union(rest.Busy), own.Available.Union(rest.Available));
    }

    private Verdicts Infer(IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        int gapMs = (int)Math.Min(nowMs - (_inferredAtMs ?? nowMs), LevelSample.LongestMs);
        _inferredAtMs = nowMs;
        double[] inferredDbm = MeasuredLevels.InferDbm(
            settings.Plan.Channels,
            neighbours.Where(each => _heard.ContainsKey(each.Number))
                .Select(each => (each.DistanceM, _heard[each.Number].Levels)));
        List<int> free = [];
        List<int> busy = [];
        for (int channel = 0; channel < inferredDbm.Length; channel++)
        {
            if (Levels.IsMeasured(channel) || double.IsNaN(inferredDbm[channel]))
            {
                continue;
            }

            _rewards[channel] = (float)(settings.ThresholdDbm - inferredDbm[channel]);
            var sample = new LevelSample((float)Decibels.ToLinear(inferredDbm[channel]), gapMs);
            if (_rewards[channel] >= MeasuredLevels.InferredFreeHeadroomDb)
            {
                _damper.NoteFree(channel, sample.Mw, sample);
                free.Add(channel);
            }
            else
            {
                _damper.NoteBusy(channel, sample);
                busy.Add(channel);
            }
        }

        return new Verdicts(ChannelSet.Of(free), ChannelSet.Of(busy), ChannelSet.Of(free.Where(each => !_damper.IsDamped(each))));
    }

    // Levels go out when one has moved by a decibel, and often enough besides that they stay fresh.
    private SensingNews[] Share(long nowMs)
    {
        MeasuredLevels levels = Levels.SnapshotWithBursts();
        bool hasMoved = !levels.Channels.AsSpan().SequenceEqual(_shared.Channels)
            || levels.Mw.Zip(_shared.Mw)
                .Any(pair => Math.Max(pair.First / pair.Second, pair.Second / pair.First) >= LeastSharedRatio);
        if (!hasMoved && (levels.Channels.Length == 0 || nowMs - _sharedAtMs < settings.StaleAfterMs / 3))
        {
            return [];
        }

        (_shared, _sharedAtMs) = (levels, nowMs);
        return [new SharedLevels(levels)];
    }
}
