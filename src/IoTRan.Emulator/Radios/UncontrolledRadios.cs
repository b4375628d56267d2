using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Radios;

/// <summary>
/// The baseline: the same receivers with no controller. Each goes round the bands, believes its last sample of a
/// channel, keeps its channels while they look free, and replaces the others with those that sounded quietest.
/// </summary>
internal sealed class UncontrolledRadios : IRadios
{
    private readonly World _world;
    private readonly Random _fading;
    private readonly ConflictCounter _conflicts;
    private readonly int[] _firstBands;
    private readonly float[][] _lastDbm;
    private readonly ChannelSet[] _free;
    private readonly ChannelSet[] _held;

    public UncontrolledRadios(World world)
    {
        _world = world;
        _fading = Seeds.Stream(world.Seed, RandomStreams.Fading);
        Random choices = Seeds.Stream(world.Seed, RandomStreams.UncontrolledChoices);
        _conflicts = new ConflictCounter(world.Conflicts, ChannelsOf);
        _firstBands = [.. world.Stations.Select(_ => choices.Next(world.Plan.Bands))];
        _lastDbm = [.. world.Stations.Select(_ => new float[world.Plan.Channels])];
        _free = [.. world.Stations.Select(_ => ChannelSet.Empty)];
        _held = [.. _free];
        ChooseAsLongAgo(choices);
    }

    public long Conflicts => _conflicts.Count;

    /// <summary>Always empty, as these radios send no reports and get no decisions.</summary>
    public LatencyHistogram VacateTimes { get; } = new();

    public ValueTask MeasureAsync(long round, CancellationToken cancellation)
    {
        for (int station = 0; station < _held.Length; station++)
        {
            if (!_world.Silenced.Contains(station))
            {
                int band = (int)((_firstBands[station] + round) % _world.Plan.Bands);
                Sense(station, band, _world.MeasureDbm(station, band, _fading));
                ChooseChannels(station);
            }
        }

        return ValueTask.CompletedTask;
    }

    public ChannelSet FreeAt(int station) => _free[station];

    public ChannelSet ChannelsOf(int station) => _held[station];

    // Such a radio keeps a channel for hours, so its choice is old. A fresh one at the start would flatter it.
    private void ChooseAsLongAgo(Random random)
    {
        double[][] meanMw = _world.DrawEarlierMeansMw(random);
        for (int station = 0; station < _held.Length; station++)
        {
            for (int band = 0; band < _world.Plan.Bands; band++)
            {
                float SampleDbm(int _) =>
                    (float)Decibels.FromLinear(RayleighFading.DrawPowerMw(meanMw[band][station], random));
                Sense(station, band, [.. Enumerable.Range(0, _world.Plan.ChannelsIn(band)).Select(SampleDbm)]);
            }

            ChooseChannels(station);
        }
    }

    private void Sense(int station, int band, float[] levelsDbm)
    {
        int first = _world.Plan.FirstChannelOf(band);
        levelsDbm.CopyTo(_lastDbm[station], first);
        IEnumerable<int> channels = Enumerable.Range(first, levelsDbm.Length);
        IEnumerable<int> quiet = channels.Where(channel => _lastDbm[station][channel] <= _world.Scenario.ThresholdDbm);
        _free[station] = _free[station].Except(ChannelSet.Of(channels)).Union(ChannelSet.Of(quiet));
    }

    private void ChooseChannels(int station)
    {
        ChannelSet kept = _held[station].Intersect(_free[station]);
        ChannelSet gained = ChannelSet.Empty;
        if (kept.Count < _world.Scenario.Demand)
        {
            IEnumerable<int> candidates = _free[station].Except(kept).Except(_world.Scenario.Reserved);
            gained = ChannelSet.Of(
                candidates.OrderBy(channel => _lastDbm[station][channel]).Take(_world.Scenario.Demand - kept.Count));
        }

        _held[station] = kept.Union(gained);
        _conflicts.NoteGain(station, gained);
    }
}
