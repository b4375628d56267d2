using System.Collections.Concurrent;
using IoTRan.Api;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Running;

/// <summary>An added incumbent, in the stations' own units, and the channels that it covers.</summary>
public sealed record AddedIncumbent(double X, double Y, int FirstChannel, int Channels);

/// <summary>One second of a run. Each list has an entry for each contender.</summary>
public sealed record RunSample(long UnixMs, int[] ChannelsHeld, long[] Overlaps);

/// <summary>A run as it stands, with no scoreboards while it warms up. It never changes, so any thread may read it.</summary>
public sealed record RunView(
    IReadOnlyDictionary<string, Scoreboard> Scoreboards, RunSample[] Samples, AddedIncumbent[] Incumbents,
    string[] Silenced)
{
    /// <summary>In the order of a sample's lists.</summary>
    public string[] Contenders { get; init; } = [];
}

/// <summary>Where other threads watch a run and change its world. Their changes are made between rounds.</summary>
public sealed class RunControl
{
    private const int MostSamples = 3600;
    private const int MostIncumbents = 100;
    private const int LossDraws = 200;

    private readonly ConcurrentQueue<Task> _changes = new();
    private volatile RunView _view = new(new Dictionary<string, Scoreboard>(), [], [], []);
    private World? _world;

    public RunView View => _view;

    /// <summary>It covers the channel's band, and is loud enough to be heard by the nearest stations.</summary>
    public Task AddIncumbentAsync(double x, double y, int channel) => ChangeAsync(world =>
    {
        int last = world.Plan.Channels - 1;
        if (channel < 0 || channel > last || !double.IsFinite(x + y) || _view.Incumbents.Length >= MostIncumbents)
        {
            throw new BadInputException(
                $"Give a place, and a channel from 0 to {last}. At most {MostIncumbents} can be added.");
        }

        int band = world.Plan.BandOf(channel);
        Position position = new Site("", x, y, world.Stations[0].InDegrees).ToPosition();
        world.Add(new Incumbent(position, band, Bands: 1, world.Scenario.ThresholdDbm + UsualLossDb(world)));
        var added = new AddedIncumbent(x, y, world.Plan.FirstChannelOf(band), world.Plan.ChannelsIn(band));
        _view = _view with { Incumbents = [.. _view.Incumbents, added] };
    });

    public Task SilenceAsync(string stationId, bool isSilent) => ChangeAsync(world =>
    {
        if (!world.StationById.TryGetValue(stationId, out int station))
        {
            throw new BadInputException($"The demo has no station {UserText.Quote(stationId)}.");
        }

        _ = isSilent ? world.Silenced.Add(station) : world.Silenced.Remove(station);
        _view = _view with { Silenced = [.. world.Silenced.Select(each => world.Stations[each].Id)] };
    });

    public Task UndoAllAsync() => ChangeAsync(world =>
    {
        world.RemoveAddedIncumbents();
        world.Silenced.Clear();
        _view = _view with { Incumbents = [], Silenced = [] };
    });

    /// <summary>Makes the changes that wait. For the world's own thread.</summary>
    public void ApplyChanges(World world)
    {
        _world = world;
        while (_changes.TryDequeue(out Task? change))
        {
            change.RunSynchronously();
        }
    }

    /// <summary>For the world's own thread, once a second.</summary>
    public void Publish(
        long unixMs, World world, Entrant[] entrants, IReadOnlyDictionary<string, Scoreboard> scoreboards)
    {
        int Held(Entrant entrant) => world.Stations.Select((_, each) => entrant.Radios.ChannelsOf(each).Count).Sum();

        var sample = new RunSample(
            unixMs, Array.ConvertAll(entrants, Held), Array.ConvertAll(entrants, entrant => entrant.Radios.Overlaps));
        string[] names = Array.ConvertAll(entrants, entrant => entrant.Name);
        RunSample[] samples = [.. _view.Samples.TakeLast(MostSamples - 1), sample];
        _view = _view with { Scoreboards = scoreboards, Samples = samples, Contenders = names };
    }

    private static double UsualLossDb(World world)
    {
        var propagation = new UrbanMicrocell(Scenario.CarrierHz, Scenario.AntennaHeightM, Scenario.AntennaHeightM);
        Random random = Seeds.Stream(world.Seed);
        return Enumerable.Range(0, LossDraws).Average(_ => propagation.DrawLossDb(2 * world.Scenario.SpacingM, random));
    }

    private Task ChangeAsync(Action<World> change)
    {
        var task = new Task(() => change(_world!), TaskCreationOptions.RunContinuationsAsynchronously);
        _changes.Enqueue(task);
        return task;
    }
}
