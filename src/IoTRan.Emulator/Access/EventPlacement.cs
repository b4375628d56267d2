using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Access;

/// <summary>Where the event-driven devices stand, which station each belongs to, and how loud it is anywhere.</summary>
internal sealed class EventPlacement
{
    private const double PowerDbm = 14;
    private const double HeightM = 1.5;

    private readonly UrbanMicrocell _propagation = new(Scenario.CarrierHz, Scenario.AntennaHeightM, HeightM);
    private readonly Position[] _stations;
    private readonly Position[] _devices;

    // The order in which each device was placed, which names its links.
    private readonly int[] _draws;
    private readonly double[] _homeMw;
    private readonly int[][] _devicesOf;
    private readonly int _stationLinks;
    private readonly int _incumbentLinks;

    /// <summary>A device falls near a random station, and joins that or the neighbour that hears it best.</summary>
    public EventPlacement(World world, int devices, CancellationToken cancellation)
    {
        _stations = [.. world.Stations.Select(site => site.ToPosition())];
        _stationLinks = (int)Seeds.Mix(world.Seed, RandomStreams.LinksToStations);
        _incumbentLinks = (int)Seeds.Mix(world.Seed, RandomStreams.LinksToIncumbents);
        Random random = Seeds.Stream(world.Seed, RandomStreams.EventPlaces);
        var placed = new (int Home, Position Place, int Draw)[devices];
        for (int draw = 0; draw < devices; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            int anchor = random.Next(_stations.Length);
            Position place = Layout.Around(world.Stations[anchor], world.Scenario, random).ToPosition();
            double HeardMw(int station) => MeanMw(place, draw, _stations[station], _stationLinks + station);
            placed[draw] = (world.Graph.NeighboursOf(anchor).Append(anchor).MaxBy(HeardMw), place, draw);
        }

        // Numbered cell by cell, so that what a slot reads of them lies together in memory.
        placed = [.. placed.OrderBy(device => device.Home)];
        _devices = Array.ConvertAll(placed, device => device.Place);
        _draws = Array.ConvertAll(placed, device => device.Draw);
        _homeMw = [.. placed.Select((device, number) => MeanMwAt(device.Home, number))];
        ILookup<int, int> members = Enumerable.Range(0, devices).ToLookup(device => placed[device].Home);
        _devicesOf = [.. _stations.Select((_, station) => members[station].ToArray())];
        Exposure = new IncumbentExposure(world, this, cancellation);
    }

    public IncumbentExposure Exposure { get; }

    public ReadOnlySpan<Position> Positions => _devices;

    public int[] DevicesOf(int station) => _devicesOf[station];

    public double MeanMwAtHome(int device) => _homeMw[device];

    public double MeanMwAt(int station, int device) =>
        MeanMw(_devices[device], _draws[device], _stations[station], _stationLinks + station);

    public double MeanMwAt(Position incumbent, int number, int device) =>
        MeanMw(_devices[device], _draws[device], incumbent, _incumbentLinks + number);

    private double MeanMw(Position device, int draw, Position receiver, int link) =>
        Decibels.ToLinear(PowerDbm - _propagation.LossDb(device.DistanceM(receiver), Seeds.Mix(link, draw)));
}
