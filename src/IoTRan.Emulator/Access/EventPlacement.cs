using System.Runtime.InteropServices;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Access;

/// <summary>Where the event-driven devices stand, which station each belongs to, and how loud it is anywhere.</summary>
internal sealed class EventPlacement
{
    private const double PowerDbm = 14;
    private const double HeightM = 1.5;

    // In spacings of the stations, so about 150 cells count. Those beyond are far below the noise.
    private const double Reach = 7;

    // A device considers so many stations. Beside the strongest, they must be heard this far above the noise.
    private const int MostChoices = 4;
    private const double LeastSnrDb = 8;

    private readonly UrbanMicrocell _propagation = new(Scenario.CarrierHz, Scenario.AntennaHeightM, HeightM);
    private readonly (double X, double Y, double Z)[] _stations;
    private readonly Shadowing[] _aroundStation;
    private readonly double _reachM2;
    private readonly LinkEnd[] _devices;
    private readonly StationChoice[][] _choices;
    private readonly (int Station, float Mw)[] _homes;
    private readonly int[][] _devicesOf;

    // By station, another cell, and that cell's device. A row is made when it is first needed.
    private readonly Dictionary<int, (int First, float[] Mw)>[] _fromOtherCells;

    /// <summary>A device falls near a random station, and joins that or the neighbour that hears it best.</summary>
    public EventPlacement(World world, int devices, CancellationToken cancellation)
    {
        Random links = Seeds.Stream(world.Seed, RandomStreams.LinksToStations);
        _stations = Array.ConvertAll(world.Links.Stations, end => (end.Position.X, end.Position.Y, end.Position.Z));
        _aroundStation = Array.ConvertAll(world.Links.Stations, end => new Shadowing(end, links));
        _fromOtherCells = Array.ConvertAll(_stations, _ => new Dictionary<int, (int, float[])>());
        _reachM2 = Math.Pow(Reach * world.Scenario.SpacingM, 2);
        Random random = Seeds.Stream(world.Seed, RandomStreams.EventPlaces);
        var placed = new (StationChoice[] Choices, LinkEnd End)[devices];
        for (int device = 0; device < devices; device++)
        {
            cancellation.ThrowIfCancellationRequested();
            placed[device] = Place(world, random);
        }

        // Numbered cell by cell, so that what a slot reads of them lies together in memory.
        placed = [.. placed.OrderBy(device => device.Choices[0].Station)];
        _devices = Array.ConvertAll(placed, device => device.End);
        _choices = Array.ConvertAll(placed, device => device.Choices[..]);
        _homes = [.. _choices.Select((choices, device) => HomeOf(choices[0].Station, device))];
        ILookup<int, int> members = Enumerable.Range(0, devices).ToLookup(device => _homes[device].Station);
        _devicesOf = [.. _stations.Select((_, station) => members[station].ToArray())];
        Exposure = new IncumbentExposure(world, this, cancellation);
    }

    public IncumbentExposure Exposure { get; }

    public ReadOnlySpan<LinkEnd> Devices => _devices;

    public int[] DevicesOf(int station) => _devicesOf[station];

    /// <summary>Its strongest stations, in falling order.</summary>
    public StationChoice[] ChoicesOf(int device) => _choices[device];

    public bool IsInReach(int station, int cell)
    {
        ref readonly var here = ref _stations[station];
        ref readonly var there = ref _stations[cell];
        (double x, double y, double z) = (here.X - there.X, here.Y - there.Y, here.Z - there.Z);
        return (x * x) + (y * y) + (z * z) <= _reachM2;
    }

    public double MeanMwAt(int station, int device)
    {
        (int cell, float homeMw) = _homes[device];
        if (cell == station)
        {
            return homeMw;
        }

        ref var row = ref CollectionsMarshal.GetValueRefOrAddDefault(_fromOtherCells[station], cell, out bool exists);
        if (!exists)
        {
            row = RowOf(station, cell);
        }

        return row.Mw[device - row.First];
    }

    public double MeanMwAt(Shadowing receiver, int device) =>
        Decibels.ToLinear(PowerDbm - receiver.LossDb(_propagation, _devices[device]));

    private (int First, float[] Mw) RowOf(int station, int cell) => (
        _devicesOf[cell][0],
        Array.ConvertAll(_devicesOf[cell], device => (float)MeanMwAt(_aroundStation[station], device)));

    private (int Station, float Mw) HomeOf(int station, int device) =>
        (station, (float)MeanMwAt(_aroundStation[station], device));

    private (StationChoice[] Choices, LinkEnd End) Place(World world, Random random)
    {
        int anchor = random.Next(_stations.Length);
        Site place = Layout.Around(world.Stations[anchor], world.Scenario, random);
        LinkEnd end = world.Links.Terrain.EndAt(place.ToPosition());
        double budgetDb = PowerDbm - world.Scenario.NoiseDbm;
        StationChoice ChoiceOf(int station) =>
            new(station, (float)(budgetDb - _aroundStation[station].LossDb(_propagation, end)));
        IEnumerable<StationChoice> strongest = world.Graph.NeighboursOf(anchor).Append(anchor).Select(ChoiceOf)
            .OrderByDescending(choice => choice.SnrDb)
            .Take(MostChoices);
        return ([.. strongest.Where((choice, rank) => rank == 0 || choice.SnrDb >= LeastSnrDb)], end);
    }
}
