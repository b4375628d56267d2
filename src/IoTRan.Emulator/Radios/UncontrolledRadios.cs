using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Emulator.Radios;

/// <summary>The baselines' stations: the same receivers with no controller, each a <see cref="LoneRadio"/>.</summary>
internal sealed class UncontrolledRadios : IRadios
{
    private readonly World _world;
    private readonly Receivers _receivers;
    private readonly OverlapCounter _overlaps;
    private readonly LoneRadio[] _radios;

    public UncontrolledRadios(World world, Receivers receivers)
    {
        _world = world;
        _receivers = receivers;
        _overlaps = new OverlapCounter(world.Conflicts, ChannelsOf);
        Random choices = Seeds.Stream(world.Seed, RandomStreams.UncontrolledChoices);
        _radios = [.. world.Stations.Select(_ => new LoneRadio(world.Scenario, choices.Next(world.Plan.Bands)))];
    }

    public bool IsExclusive => false;

    public long Overlaps => _overlaps.Count;

    /// <summary>Always empty, as these radios send no reports and get no decisions.</summary>
    public LatencyHistogram VacateTimes { get; } = new();

    public ValueTask MeasureAsync(long round, CancellationToken cancellation)
    {
        foreach ((int station, LoneRadio radio) in _radios.Index().Where(each => !_world.Silenced.Contains(each.Index)))
        {
            ChannelSet before = radio.Held;
            int band = radio.NextBand(watchesHeld: _receivers.HearDevices && round % 2 == 1);
            radio.Sense(band, _receivers.MeasureDbm(station, band));
            _overlaps.NoteGain(station, radio.Held.Except(before));
        }

        return ValueTask.CompletedTask;
    }

    public ChannelSet FreeAt(int station) => _radios[station].Free;

    public ChannelSet ChannelsOf(int station) => _radios[station].Held;
}
