using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>A channel's level in one sweep. NaN means that the receiver overflowed.</summary>
internal readonly record struct ChannelLevel(int Channel, float Db);

/// <summary>Turns a stream of hops into channel levels: each channel once a sweep, as soon as its bins are in.</summary>
internal sealed class SweepChanneliser(BandPlan plan, double offsetDb = 0)
{
    /// <summary>A channel of which less was measured is not reported, since a signal could hide in the rest.</summary>
    public const double LeastCoverage = 0.75;

    private const double CoverageTolerance = 1e-4;

    private readonly SweepCounter _sweeps = new();
    private readonly ChannelPower?[] _powers = new ChannelPower?[plan.Channels];
    private readonly List<int> _touched = [];

    public BandPlan Plan => plan;

    public int FinishedSweeps { get; private set; }

    /// <summary>Whether any channel was ever measured well enough to report.</summary>
    public bool CoversAChannel { get; private set; }

    /// <summary>The channels that the first sweep mostly spanned, and yet measured too little of.</summary>
    public List<int> PartlyMeasured { get; } = [];

    /// <summary>The levels that this row completes.</summary>
    public List<ChannelLevel> Add(SweepRow row)
    {
        List<ChannelLevel> levels = _sweeps.Add(row) ? FinishSweep() : [];
        foreach (int channel in plan.ChannelsWithin(row.LowHz, row.HighHz))
        {
            ChannelPower power = _powers[channel] ??= new ChannelPower(plan.Channel(channel).LowHz, plan.Channel(channel).HighHz);
            if (power.IsEmpty)
            {
                _touched.Add(channel);
            }

            power.Add(row);
            if (power.Coverage >= (power.ReachableCoverage ?? 1) - CoverageTolerance)
            {
                Report(channel, power, levels);
            }
        }

        return levels;
    }

    /// <summary>The levels of channels that were waiting for bins that never came. Call it at the end of the input.</summary>
    public List<ChannelLevel> FinishSweep()
    {
        List<ChannelLevel> levels = [];
        _touched.Sort();
        foreach (int channel in _touched)
        {
            Report(channel, _powers[channel]!, levels);
            if (FinishedSweeps == 0 && _powers[channel] is { IsReported: false, Coverage: >= 0.5 - CoverageTolerance })
            {
                PartlyMeasured.Add(channel);
            }

            _powers[channel]!.StartSweep();
        }

        FinishedSweeps++;
        _touched.Clear();
        return levels;
    }

    private void Report(int channel, ChannelPower power, List<ChannelLevel> levels)
    {
        if (power.IsReported || power.Coverage < LeastCoverage - CoverageTolerance || power.IsMostlyMasked)
        {
            return;
        }

        power.IsReported = true;
        CoversAChannel = true;
        if (power.MeanDb is { } meanDb)
        {
            levels.Add(new(channel, (float)(meanDb + offsetDb)));
        }
    }
}
