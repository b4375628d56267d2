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

    private const short OutOfReach = -1;

    // A device considers so many stations. Beside the strongest, they must be heard this far above the noise.
    private const int MostChoices = 4;
    private const double LeastSnrDb = 8;

    private readonly UrbanMicrocell _propagation = new(Scenario.CarrierHz, Scenario.AntennaHeightM, HeightM);
    private readonly (double X, double Y, double Z)[] _stations;
    private readonly Shadowing[] _aroundStation;
    private readonly LinkEnd[] _devices;
    private readonly (int Station, float Mw)[] _homes;
    private readonly int[][] _devicesOf;

    // By cell and station: the station's place among those in reach of that cell, or OutOfReach.
    private readonly short[][] _reachOf;

    // By cell, the place of a station in its reach, and the cell's device. A row is 0 until it is first needed.
    private readonly (int FirstDevice, int Devices, float[] Mw)[] _heardFrom;

    /// <summary>A device falls near a random station, and joins that or the neighbour that hears it best.</summary>
    public EventPlacement(World world, int devices, CancellationToken cancellation)
    {
        Random links = Seeds.Stream(world.Seed, RandomStreams.LinksToStations);
        _stations = Array.ConvertAll(world.Links.Stations, end => (end.Position.X, end.Position.Y, end.Position.Z));
        _aroundStation = Array.ConvertAll(world.Links.Stations, end => new Shadowing(end, links));
        _reachOf = Array.ConvertAll(_stations, cell => PlacesInReach(cell, Reach * world.Scenario.SpacingM));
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
        Choices = new StationChoices([.. placed.Select(device => device.Choices)]);
        _homes = [.. placed.Select((each, device) => HomeAt(each.Choices[0].Station, device))];
        ILookup<int, int> members = Enumerable.Range(0, devices).ToLookup(device => _homes[device].Station);
        _devicesOf = [.. _stations.Select((_, station) => members[station].ToArray())];
        _heardFrom = [.. _devicesOf.Zip(
            _reachOf, (own, reach) => (own.FirstOrDefault(), own.Length, new float[own.Length * (reach.Max() + 1)]))];
        Exposure = new IncumbentExposure(world, this, cancellation);
    }

    public StationChoices Choices { get; }

    public IncumbentExposure Exposure { get; }

    public ReadOnlySpan<LinkEnd> Devices => _devices;

    public int[] DevicesOf(int station) => _devicesOf[station];

    public bool IsInReach(int station, int cell) => _reachOf[station][cell] != OutOfReach;

    public void PrefetchHome(int device) => Prefetch.Of(in _homes[device]);

    public int HomeOf(int device) => _homes[device].Station;

    public double MeanMwAt(int station, int device) =>
        _homes[device].Station == station ? _homes[device].Mw : MeanMwAt(station, device, _homes[device].Station);

    /// <summary>Quicker, for a caller who knows the cell that the device was placed in.</summary>
    public float MeanMwAt(int station, int device, int home)
    {
        int place = _reachOf[home][station];
        if (place == OutOfReach)
        {
            return (float)MeanMwAt(_aroundStation[station], device);
        }

        (int first, int devices, float[] mw) = _heardFrom[home];
        int index = (place * devices) + device - first;
        if (mw[index] == 0)
        {
            for (int each = 0; each < devices; each++)
            {
                mw[(place * devices) + each] = (float)MeanMwAt(_aroundStation[station], first + each);
            }
        }

        return mw[index];
    }

    public void PrefetchMeanMwAt(int station, int device, int home)
    {
        if (_reachOf[station][home] != OutOfReach)
        {
            (int first, int devices, float[] mw) = _heardFrom[home];
            Prefetch.Of(in mw[(_reachOf[home][station] * devices) + device - first]);
        }
    }

    public double MeanMwAt(Shadowing receiver, int device) =>
        Decibels.ToLinear(PowerDbm - receiver.LossDb(_propagation, _devices[device]));

    private short[] PlacesInReach((double X, double Y, double Z) here, double reachM)
    {
        short found = 0;
        return Array.ConvertAll(_stations, there =>
        {
            (double x, double y, double z) = (here.X - there.X, here.Y - there.Y, here.Z - there.Z);
            return (x * x) + (y * y) + (z * z) <= reachM * reachM ? found++ : OutOfReach;
        });
    }

    private (int Station, float Mw) HomeAt(int station, int device) =>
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
