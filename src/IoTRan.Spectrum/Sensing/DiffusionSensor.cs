using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// The paper's diffusion sensing, in epochs and with no global barrier. A round takes one report and the neighbours' weights
/// of the round before. Past a deadline it goes ahead with what there is, holding each channel's last sample while that is fresh.
/// </summary>
public sealed class DiffusionSensor(StationSettings settings) : ISensor
{
    public const int EpochRounds = 20;

    private const int DeadlineRounds = 2;
    private const int LongestWaitRounds = 4;
    private const int MostWaitingReports = 256;

    private readonly double _thresholdMw = Decibels.ToLinear(settings.ThresholdDbm);
    private readonly DiffusionFilter _filter = new(settings.Plan.Channels);
    private readonly DiffusionProgress _progress = new(settings.Plan.Channels);
    private readonly EpochDamper _damper = new(settings.Plan.Channels);
    private readonly WeightsInbox _inbox = new();
    private readonly Queue<(EnergyReport Report, long ClockMs, long ArrivedAtMs)> _waiting = new();
    private readonly float[] _energy = new float[settings.Plan.Channels];
    private readonly Dictionary<int, long> _overflowRounds = [];
    private List<(double DistanceM, DiffusionWeights Last)> _lastHeard = [];
    private long? _deadlineMs;
    private long _roundAtMs;
    private bool _radioIsLate;
    private int _roundsWithSamples;
    private long _roundsWithReport;
    private long _reportsTaken;

    public Verdicts Verdicts { get; private set; } = Verdicts.Unknown;

    public ReadOnlyMemory<float> Rewards { get; private set; } = new float[settings.Plan.Channels];

    public long RewardsVersion { get; private set; }

    public LevelEstimator Levels { get; } = new(settings.Plan.Channels, settings.ThresholdDbm, settings.StaleAfterMs);

    public long ReportClockMs { get; private set; }

    public long Round { get; private set; }

    public long SkippedReports => _reportsTaken - _roundsWithReport;

    public IReadOnlyList<float> Weights => _filter.Weights;

    public IReadOnlyList<float> Thresholds => _filter.Thresholds;

    /// <inheritdoc cref="DiffusionProgress.LastEpoch"/>
    public float[]? EpochErrors => _progress.LastEpoch;

    public long MissedDeadlines { get; private set; }

    public bool IsSettled { get; private set; } = true;

    public bool IsReporting(long nowMs) => _waiting.Count > 0 || Levels.HasFreshSample(nowMs);

    public void Report(EnergyReport report, long reportClockMs, long nowMs)
    {
        _waiting.Enqueue((report, reportClockMs, nowMs));
        _radioIsLate = false;
        MarkOverflows(report, reportClockMs);
        if (_waiting.Count > MostWaitingReports)
        {
            TakeReport();
        }
    }

    public void Receive(int neighbour, SensingNews news, long nowMs)
    {
        // The lengths differ while a new band plan spreads.
        if (news is DiffusionWeights weights && weights.Weights.Length == settings.Plan.Channels)
        {
            _inbox.Add(neighbour, weights);
        }
    }

    public bool CanAdvance(IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        // A station whose radio is late keeps step with its neighbours instead, so that they never wait for it twice.
        if (_waiting.Count == 0 && !(_radioIsLate && _inbox.NewestRound(neighbours) > Round))
        {
            return false;
        }

        // Stations that each ran ahead on a backlog, then caught up with one another, would drive the round number away.
        return _inbox.CoverageOf(neighbours, Round) switch
        {
            RoundCoverage.Complete => true,
            RoundCoverage.AllButLaggards => nowMs - _roundAtMs >= 3L * settings.RoundMs / 4,
            _ => false,
        };
    }

    public IReadOnlyList<SensingNews> Step(IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        // A radio that outruns its neighbours must not build up a delay: its old reports get no round of their own.
        while (_waiting.Count > 1 && nowMs - _waiting.Peek().ArrivedAtMs > LongestWaitRounds * (long)settings.RoundMs)
        {
            TakeReport();
        }

        ChannelSet stale = Levels.ForgetStale(nowMs);
        foreach (int channel in stale)
        {
            _filter.Forget(channel);
        }

        List<DiffusionWeights> finished = [];
        while (IsRoundDue(neighbours, nowMs))
        {
            finished.Add(DoRound(neighbours, nowMs));
        }

        // What the neighbours sense is no ground to transmit once the station's own radio is silent.
        if (!IsReporting(nowMs))
        {
            Verdicts = Verdicts.Unknown;
        }
        else if (!stale.IsEmpty)
        {
            Verdicts = Verdicts.Without(stale);
        }

        IsSettled = !IsReporting(nowMs) || (_waiting.Count <= 1 && !(Verdicts.Free.IsEmpty && Verdicts.Busy.IsEmpty));
        return finished;
    }

    private static long EpochOf(long round) => (round - 1) / EpochRounds;

    private bool IsRoundDue(IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        if (!IsReporting(nowMs) && _inbox.NewestRound(neighbours) <= Round)
        {
            _deadlineMs = null;
            return false;
        }

        _deadlineMs ??= nowMs + (DeadlineRounds * (long)settings.RoundMs);
        if (nowMs >= _deadlineMs)
        {
            _radioIsLate = _waiting.Count == 0;
            MissedDeadlines++;
            return true;
        }

        return CanAdvance(neighbours, nowMs);
    }

    private DiffusionWeights DoRound(IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        long before = Round;
        Round = Math.Max(before + 1, _inbox.NewestRound(neighbours));
        _roundAtMs = nowMs;
        _deadlineMs = nowMs + (DeadlineRounds * (long)settings.RoundMs);
        if (EpochOf(Round) != EpochOf(before))
        {
            // Catching up can jump over the end of an epoch, and its verdicts are due all the same.
            if (before % EpochRounds != 0)
            {
                EndEpoch();
            }

            _filter.Restart();
            _inbox.KeepOnly(neighbours);
            _roundsWithSamples = 0;
        }

        // The rounds that were jumped use up their reports too.
        _roundsWithReport += Math.Min(1, _waiting.Count);
        for (long round = before; round < Round && _waiting.Count > 0; round++)
        {
            TakeReport();
        }

        MeasuredLevels own = Levels.Snapshot();
        _lastHeard = _inbox.Within(neighbours, first: (EpochOf(Round) * EpochRounds) + 1, last: Round - 1);
        _filter.Step(own.Channels, _energy, _lastHeard);
        _progress.NoteRound(Round, _filter);
        _roundsWithSamples = own.Channels.Length > 0 ? _roundsWithSamples + 1 : 0;
        if (Round % EpochRounds == 0)
        {
            EndEpoch();
        }

        return new DiffusionWeights(Round, _filter.Weights, _filter.Thresholds, own) { FollowsJump = Round > before + 1 };
    }

    // A station that missed most of the epoch has seen too little to judge by, and its older verdicts no longer hold.
    private void EndEpoch()
    {
        _progress.EndEpoch(_filter);
        if (_roundsWithSamples < EpochRounds / 2)
        {
            Verdicts = Verdicts.Unknown;
            return;
        }

        Judge(MeasuredLevels.InferDbm(settings.Plan.Channels, _lastHeard.Select(each => (each.DistanceM, each.Last.Levels))));
    }

    private void TakeReport()
    {
        (EnergyReport report, long clockMs, long arrivedAtMs) = _waiting.Dequeue();
        ReportClockMs = clockMs;
        _reportsTaken++;
        Levels.Begin(report);
        for (int offset = 0; offset < report.Dbm.Length; offset++)
        {
            int channel = report.FirstChannel + offset;
            _energy[channel] = (float)(Levels.Add(channel, report.Dbm[offset], arrivedAtMs).Mw / _thresholdMw);
        }
    }

    // Clipping would hide one overflowed sample from the weights, and an overflow counts as busy without waiting for a round.
    private void MarkOverflows(EnergyReport report, long reportClockMs)
    {
        if (!Array.Exists(report.Dbm, EnergyReport.IsOverflow))
        {
            return;
        }

        var busy = ChannelSet.Of(Enumerable.Range(report.FirstChannel, report.Dbm.Length)
            .Where(channel => EnergyReport.IsOverflow(report.Dbm[channel - report.FirstChannel])));
        foreach (int channel in busy)
        {
            _overflowRounds[channel] = Round + _waiting.Count;
        }

        ReportClockMs = reportClockMs;
        Verdicts = Verdicts.Without(busy) with { Busy = Verdicts.Busy.Union(busy) };
    }

    private void Judge(double[] inferredDbm)
    {
        List<int> free = [];
        List<int> busy = [];
        List<int> available = [];
        var rewards = new float[settings.Plan.Channels];
        for (int channel = 0; channel < rewards.Length; channel++)
        {
            bool overflowed = _overflowRounds.TryGetValue(channel, out long round) && round > Round - EpochRounds;
            if (overflowed || _filter.IsBusy(channel))
            {
                busy.Add(channel);
            }
            else if (_filter.IsKnown(channel))
            {
                free.Add(channel);
                rewards[channel] = (float)_filter.RewardOf(channel, settings.ThresholdDbm - inferredDbm[channel]);
            }

            if (_damper.Admits(channel, isFree: rewards[channel] > 0))
            {
                available.Add(channel);
            }
        }

        Rewards = rewards;
        RewardsVersion++;
        Verdicts = new Verdicts(ChannelSet.Of(free), ChannelSet.Of(busy), ChannelSet.Of(available));
    }
}
