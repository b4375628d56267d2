namespace IoTRan.Radio;

/// <summary>Who is whose neighbour. Stations are named by their index.</summary>
public sealed class NeighbourGraph
{
    /// <summary>The work for a station grows with the square of its neighbours.</summary>
    public const int MostNeighbours = 500;

    /// <summary>As many as the largest live network has.</summary>
    public const int MostPairs = 20_000 * 256 / 2;

    private readonly int[][] _neighbours;

    /// <exception cref="BadInputException">The stations crowd beyond the limits.</exception>
    public NeighbourGraph(IReadOnlyList<Position> positions, double radiusM)
    {
        BadInputException Crowded(string problem) => new(
            $"Within {radiusM} m, {problem}, which is the limit. "
            + "Give a smaller radius, and check that x and y are metres, not degrees.");

        List<int>[] found = [.. positions.Select(_ => new List<int>())];
        int pairs = 0;
        foreach ((int first, int second) in PairsWithin(positions, radiusM))
        {
            found[first].Add(second);
            found[second].Add(first);
            if (Math.Max(found[first].Count, found[second].Count) > MostNeighbours)
            {
                throw Crowded($"a station has more than {MostNeighbours} neighbours");
            }

            if (++pairs > MostPairs)
            {
                throw Crowded($"there are more than {MostPairs} pairs of neighbours");
            }
        }

        _neighbours = [.. found.Select(list => list.Order().ToArray())];
    }

    /// <summary>From a list of links, each of which works both ways.</summary>
    public NeighbourGraph(int stations, IEnumerable<(int First, int Second)> links)
    {
        ILookup<int, int> linked = links
            .Where(link => link.First != link.Second)
            .SelectMany(link => new[] { link, (First: link.Second, Second: link.First) })
            .ToLookup(link => link.First, link => link.Second);
        _neighbours = [.. Enumerable.Range(0, stations).Select(station => linked[station].Distinct().Order().ToArray())];
    }

    public int Count => _neighbours.Length;

    /// <summary>By station, how many neighbours it has.</summary>
    public IEnumerable<int> Degrees => _neighbours.Select(neighbours => neighbours.Length);

    /// <summary>Each pair once, as it is found.</summary>
    public static IEnumerable<(int First, int Second)> PairsWithin(IReadOnlyList<Position> positions, double radiusM)
    {
        // Stations exactly one radius apart are neighbours, whatever rounding did to their coordinates.
        double reachM = radiusM * (1 + 1e-12);
        int[] byX = [.. Enumerable.Range(0, positions.Count).OrderBy(station => positions[station].X)];
        for (int left = 0; left < byX.Length; left++)
        {
            Position here = positions[byX[left]];
            for (int right = left + 1; right < byX.Length && positions[byX[right]].X - here.X <= reachM; right++)
            {
                if (here.SquaredDistanceM2(positions[byX[right]]) <= reachM * reachM)
                {
                    yield return (byX[left], byX[right]);
                }
            }
        }
    }

    /// <summary>In rising order, without the station itself.</summary>
    public IReadOnlyList<int> NeighboursOf(int station) => _neighbours[station];

    /// <summary>The stations that must not share a channel with this one: its neighbours and theirs, in rising order.</summary>
    public int[] ConflictsOf(int station)
    {
        // In a crowd each is met hundreds of times, so a hash set would be slow.
        var isListed = new bool[Count];
        isListed[station] = true;
        List<int> conflicts = [];
        foreach (int centre in _neighbours[station].Append(station))
        {
            foreach (int other in _neighbours[centre])
            {
                if (!isListed[other])
                {
                    isListed[other] = true;
                    conflicts.Add(other);
                }
            }
        }

        conflicts.Sort();
        return [.. conflicts];
    }
}
