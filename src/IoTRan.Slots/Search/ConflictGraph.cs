using IoTRan.Slots.Model;

namespace IoTRan.Slots.Search;

/// <summary>
/// Two devices conflict if they can never share a slot: they have one station, or one alone overwhelms the other. The
/// edges are read off the problem's links when asked for, because a crowded station would have too many to store.
/// </summary>
internal sealed class ConflictGraph(SlotProblem problem)
{
    private readonly List<int> _neighbours = [];

    public SlotProblem Problem => problem;

    public bool Conflict(int first, int second) => problem.StationOf(first) == problem.StationOf(second)
        || Overwhelms(first, problem.StationOf(second))
        || Overwhelms(second, problem.StationOf(first));

    /// <summary>Each neighbour once. The next call reuses the list.</summary>
    public List<int> NeighboursOf(int device)
    {
        int own = problem.StationOf(device);
        _neighbours.Clear();
        _neighbours.AddRange(problem.DevicesOf(own));
        _neighbours.Remove(device);
        foreach (ref readonly Link link in problem.LinksFrom(device))
        {
            if (!link.IsOverwhelming)
            {
                break;
            }

            _neighbours.AddRange(problem.DevicesOf(link.Station));
        }

        foreach (ref readonly Link link in problem.LinksTo(own))
        {
            if (!link.IsOverwhelming)
            {
                break;
            }

            if (!Overwhelms(device, problem.StationOf(link.Device)))
            {
                _neighbours.Add(link.Device);
            }
        }

        return _neighbours;
    }

    private bool Overwhelms(int device, int station)
    {
        foreach (ref readonly Link link in problem.LinksFrom(device))
        {
            if (link.Station == station || !link.IsOverwhelming)
            {
                return link.IsOverwhelming;
            }
        }

        return false;
    }
}
