using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// Levels with rotating bands. The radio visits every band in turn, so each verdict rests on the station's own samples,
/// follows a report at once, and needs no message.
/// </summary>
internal sealed class LevelSensor(StationSettings settings) : ISensor
{
    private const int MostOnStack = 1024;

    private readonly FlapDamper _damper =
        new(settings.Plan.Channels, settings.ThresholdDbm - LevelEstimator.FreeHeadroomDb);

    private readonly float _freeMw = (float)Decibels.ToLinear(settings.ThresholdDbm - LevelEstimator.FreeHeadroomDb);
    private readonly State[] _states = new State[settings.Plan.Channels];

    // Kept only once it has been asked for whole. The ladder does without, which saves a twentieth of the memory.
    private float[]? _headroomDb;

    private enum State : byte
    {
        Unknown,
        Busy,
        Damped,
        Available,
    }

    public Verdicts Verdicts { get; private set; } = Verdicts.Unknown;

    public ReadOnlyMemory<float> Rewards => _headroomDb ??= [.. Enumerable.Range(0, _states.Length).Select(RewardOf)];

    public long RewardsVersion => Round;

    public LevelEstimator Levels { get; } = new(settings.Plan.Channels, settings.ThresholdDbm, settings.StaleAfterMs);

    public long ReportClockMs { get; private set; }

    public long Round { get; private set; }

    /// <summary>The channels of the last report that agree with their neighbours.</summary>
    public List<ChannelRun> Runs { get; } = [];

    public float RewardOf(int channel) => Levels.IsMeasured(channel) ? Levels.HeadroomDb(channel) : 0;

    public bool IsBusyByPooling(int channel) => _states[channel] == State.Busy
        && Levels.SinceBurstMs(channel) is null && Levels.HeadroomDb(channel) >= LevelEstimator.FreeHeadroomDb;

    public void Report(EnergyReport report, long reportClockMs, long nowMs)
    {
        ForgetStale(nowMs);
        Round++;
        ReportClockMs = reportClockMs;
        Levels.Begin(report);
        Span<float> mw = report.Dbm.Length <= MostOnStack ? stackalloc float[report.Dbm.Length] : new float[report.Dbm.Length];
        for (int offset = 0; offset < mw.Length; offset++)
        {
            mw[offset] = Levels.ToMw(report.Dbm[offset]);
        }

        FindRuns(report.FirstChannel, mw);
        List<int>? changed = null;
        int run = 0;
        for (int offset = 0; offset < report.Dbm.Length; offset++)
        {
            int channel = report.FirstChannel + offset;
            while (run < Runs.Count && Runs[run].First + Runs[run].Count <= channel)
            {
                run++;
            }

            // Pooling only ever makes a channel busy, so it cannot hide a narrow signal.
            bool isInBusyRun = run < Runs.Count && Runs[run].First <= channel && Runs[run].IsBusyAbove(_freeMw);
            State state = Judge(channel, Levels.AddMw(channel, mw[offset], nowMs), isInBusyRun);
            if (state != _states[channel])
            {
                _states[channel] = state;
                (changed ??= []).Add(channel);
            }
        }

        if (changed is not null)
        {
            Publish(changed);
        }
    }

    public void Receive(int neighbour, SensingNews news, long nowMs)
    {
        // News comes only from a neighbour that has yet to hear of a change of method.
    }

    public bool CanAdvance(IReadOnlyList<Neighbour> neighbours, long nowMs) => false;

    public IReadOnlyList<SensingNews> Step(IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        ForgetStale(nowMs);
        return [];
    }

    private void FindRuns(int firstChannel, ReadOnlySpan<float> mw)
    {
        Runs.Clear();
        Span<float> earlierMw = stackalloc float[ChannelRun.MostToPool];
        int end = firstChannel + mw.Length;
        for (int first = firstChannel; end - first >= ChannelRun.LeastToPool; first += ChannelRun.MostToPool)
        {
            int count = Math.Min(ChannelRun.MostToPool, end - first);
            bool hasEarlier = true;
            for (int place = 0; place < count; place++)
            {
                earlierMw[place] = Levels.LastMw(first + place);
                hasEarlier &= Levels.IsMeasured(first + place);
            }

            ChannelRun.Find(first, mw.Slice(first - firstChannel, count), hasEarlier ? earlierMw[..count] : [], Runs);
        }
    }

    private State Judge(int channel, LevelSample sample, bool isInBusyRun)
    {
        _headroomDb?[channel] = Levels.HeadroomDb(channel);
        bool isBetweenBursts = Levels.SinceBurstMs(channel) is not null;
        if (isBetweenBursts || isInBusyRun || IsTooHigh(channel))
        {
            _damper.NoteBusy(channel, sample, isBetweenBursts);
            return State.Busy;
        }

        _damper.NoteFree(channel, Levels.LevelMw(channel), sample);
        return _damper.IsDamped(channel) ? State.Damped : State.Available;
    }

    // Nearly all levels are far below the limit, and are spared the logarithm.
    private bool IsTooHigh(int channel) =>
        Levels.LevelMw(channel) > _freeMw / 2 && Levels.HeadroomDb(channel) < LevelEstimator.FreeHeadroomDb;

    private void Publish(List<int> changed)
    {
        ChannelSet Now(State state) => ChannelSet.Of(changed.Where(channel => _states[channel] == state));

        Verdicts unchanged = Verdicts.Without(ChannelSet.Of(changed));
        ChannelSet available = Now(State.Available);
        Verdicts = new Verdicts(
            Free: unchanged.Free.Union(available).Union(Now(State.Damped)),
            Busy: unchanged.Busy.Union(Now(State.Busy)),
            Available: unchanged.Available.Union(available));
    }

    private void ForgetStale(long nowMs)
    {
        ChannelSet stale = Levels.ForgetStale(nowMs);
        if (stale.IsEmpty)
        {
            return;
        }

        foreach (int channel in stale)
        {
            _states[channel] = State.Unknown;
            _damper.Forget(channel);
        }

        Verdicts = Verdicts.Without(stale);
    }
}
