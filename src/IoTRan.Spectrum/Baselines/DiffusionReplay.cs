using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;

namespace IoTRan.Spectrum.Baselines;

/// <summary>What an epoch of diffusion leaves.</summary>
/// <param name="Verdicts">Unknown where no sensor's weight has arrived.</param>
/// <param name="Rewards">By station and channel, a free channel's headroom in dB. 0 where it is not available.</param>
/// <param name="Weights">Each station's last message.</param>
public sealed record DiffusionOutcome(Occupancy Verdicts, double[][] Rewards, DiffusionWeights[] Weights);

/// <summary>Two settings that the paper leaves open. The defaults are those of a live station.</summary>
/// <param name="EpochRounds">The paper's N.</param>
/// <param name="ThresholdInput">The input that a sample at the threshold gives. A smaller one clips less.</param>
public sealed record DiffusionTuning(int EpochRounds = DiffusionSensor.EpochRounds, double ThresholdInput = 1);

/// <summary>Plays a recording's last rounds to the live stations' diffusion filters, in step, as one epoch.</summary>
public sealed class DiffusionReplay
{
    private readonly double _thresholdDbm;
    private readonly int _channels;
    private readonly (int Station, double DistanceM)[][] _neighbours;
    private readonly LevelEstimator[] _levels;
    private readonly DiffusionFilter[] _filters;

    // Relative to the threshold. As on a live station, a sample stands until the next one replaces it.
    private readonly float[][] _energy;

    // Clipping would hide one overflowed sample from the weights, and an overflow always counts as busy.
    private readonly HashSet<(int Station, int Channel)> _overflowed = [];
    private DiffusionWeights[] _sent;

    private DiffusionReplay(SensingProblem problem, double thresholdInput)
    {
        _thresholdDbm = problem.ThresholdDbm;
        _channels = problem.Recording.Channels;
        _neighbours = problem.Neighbours();
        _levels = [.. problem.Positions.Select(_ => new LevelEstimator(_channels, _thresholdDbm, staleAfterMs: int.MaxValue))];
        _filters = Array.ConvertAll(_levels, _ => new DiffusionFilter(_channels, thresholdInput));
        _energy = Array.ConvertAll(_levels, _ => new float[_channels]);
        _sent = [.. _filters.Zip(_levels, (filter, levels) => Message(0, filter, levels.Snapshot()))];
    }

    public static DiffusionOutcome Run(SensingProblem problem, CancellationToken cancellation = default) =>
        Run(problem, new DiffusionTuning(), cancellation);

    public static DiffusionOutcome Run(SensingProblem problem, DiffusionTuning tuning, CancellationToken cancellation)
    {
        var replay = new DiffusionReplay(problem, tuning.ThresholdInput);
        foreach (RecordedRound round in problem.Recording.Last(tuning.EpochRounds).Rounds)
        {
            cancellation.ThrowIfCancellationRequested();
            replay.Play(round);
        }

        return replay.Judge();
    }

    private static DiffusionWeights Message(long round, DiffusionFilter filter, MeasuredLevels levels) =>
        new(round, filter.Weights, filter.Thresholds, levels);

    private void Play(RecordedRound round)
    {
        double thresholdMw = Decibels.ToLinear(_thresholdDbm);
        foreach ((int station, int channel, float dbm) in round.Samples)
        {
            _energy[station][channel] = (float)(_levels[station].AddRound(channel, dbm) / thresholdMw);
            if (EnergyReport.IsOverflow(dbm))
            {
                _overflowed.Add((station, channel));
            }
        }

        _sent = [.. Enumerable.Range(0, _filters.Length).Select(Step)];
    }

    private DiffusionWeights Step(int station)
    {
        MeasuredLevels own = _levels[station].Snapshot();
        (double, DiffusionWeights)[] heard = [.. _neighbours[station].Select(each => (each.DistanceM, _sent[each.Station]))];
        _filters[station].Step(own.Channels, _energy[station], heard);
        return Message(_sent[station].Round + 1, _filters[station], own);
    }

    private DiffusionOutcome Judge()
    {
        List<(int Station, int Channel, bool IsFree)> blocks = [];
        foreach ((int station, DiffusionFilter filter) in _filters.Index())
        {
            for (int channel = 0; channel < _channels; channel++)
            {
                bool isBusy = _overflowed.Contains((station, channel)) || filter.IsBusy(channel);
                if (isBusy || filter.IsKnown(channel))
                {
                    blocks.Add((station, channel, !isBusy));
                }
            }
        }

        var verdicts = Occupancy.Of(_filters.Length, blocks);
        return new DiffusionOutcome(verdicts, [.. verdicts.Free.Select(RewardsOf)], _sent);
    }

    private double[] RewardsOf(ChannelSet free, int station)
    {
        double[] inferredDbm = MeasuredLevels.InferDbm(
            _channels, _neighbours[station].Select(each => (each.DistanceM, _sent[each.Station].Levels)));
        var rewards = new double[_channels];
        foreach (int channel in free)
        {
            rewards[channel] = _filters[station].RewardOf(channel, _thresholdDbm - inferredDbm[channel]);
        }

        return rewards;
    }
}
