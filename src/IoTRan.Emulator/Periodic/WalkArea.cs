using IoTRan.Radio;

namespace IoTRan.Emulator.Periodic;

/// <summary>Where periodic devices can be: a square around each station, on a plane in metres.</summary>
public sealed class WalkArea
{
    private readonly double _sideM;
    private readonly ILookup<(long, long), Site> _stationsByCell;

    public WalkArea(IReadOnlyList<Site> stations, double sideM)
    {
        _sideM = sideM;
        Stations = stations[0].InDegrees ? Regions.Flatten(stations) : stations;
        _stationsByCell = Stations.ToLookup(station => CellOf(station.X, station.Y));
    }

    public IReadOnlyList<Site> Stations { get; }

    public (double X, double Y) RandomPoint(Random random)
    {
        Site anchor = Stations[random.Next(Stations.Count)];
        return (anchor.X + ((random.NextDouble() - 0.5) * _sideM), anchor.Y + ((random.NextDouble() - 0.5) * _sideM));
    }

    public bool Contains(double x, double y)
    {
        (long west, long south) = CellOf(x - (_sideM / 2), y - (_sideM / 2));
        for (int corner = 0; corner < 4; corner++)
        {
            foreach (Site station in _stationsByCell[(west + (corner % 2), south + (corner / 2))])
            {
                if (Math.Max(Math.Abs(station.X - x), Math.Abs(station.Y - y)) <= _sideM / 2)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private (long, long) CellOf(double x, double y) => ((long)Math.Floor(x / _sideM), (long)Math.Floor(y / _sideM));
}
