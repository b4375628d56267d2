using IoTRan.Slots.Model;

namespace IoTRan.Slots.Search;

/// <summary>Finds the most devices of which no two can share a slot. No valid schedule has fewer slots than that.</summary>
public sealed class CliqueBound
{
    // Tests of a pair. Only crowded networks use them up, and the largest clique found by then is still a bound.
    private const long LeastWork = 20_000_000;
    private const long WorkPerDevice = 2_000;

    private readonly ConflictGraph _graph;
    private readonly CancellationToken _cancellation;
    private readonly List<int> _chosen = [];
    private int[] _largest = [];
    private long _workLeft;

    private CliqueBound(SlotProblem problem, CancellationToken cancellation)
    {
        _graph = new ConflictGraph(problem);
        _cancellation = cancellation;
        _workLeft = LeastWork + (WorkPerDevice * problem.DeviceCount);
    }

    /// <summary>The devices that force the bound, in order.</summary>
    public static int[] Find(SlotProblem problem, CancellationToken cancellation = default)
    {
        var search = new CliqueBound(problem, cancellation);
        for (int station = 0; station < problem.StationCount; station++)
        {
            search.GrowAround(station);
        }

        for (int device = 0; device < problem.DeviceCount && search._workLeft > 0; device++)
        {
            search.SearchBelow(device);
        }

        int[] clique = WithoutTolerant(problem, search._largest);
        Array.Sort(clique);
        return clique;
    }

    // The schedulers go by a station's weakest device. One that cannot turn down bears more, as a bound must allow.
    private static int[] WithoutTolerant(SlotProblem problem, int[] clique)
    {
        var rooms = clique.ToDictionary(device => device, device => SlotMargins.RoomOf(problem, device));
        bool Overloads(int sender, int victim)
        {
            foreach (ref readonly Link link in problem.LinksFrom(sender))
            {
                if (link.Station == problem.StationOf(victim))
                {
                    return link.Power > rooms[victim];
                }
            }

            return false;
        }

        if (rooms.Values.All(room => room == problem.Parameters.Headroom))
        {
            return clique;
        }

        List<int> kept = [];
        foreach (int device in clique.OrderBy(device => rooms[device]))
        {
            bool Conflicts(int other) =>
                problem.StationOf(other) == problem.StationOf(device) || Overloads(device, other)
                || Overloads(other, device);

            if (kept.TrueForAll(Conflicts))
            {
                kept.Add(device);
            }
        }

        int fullest = Enumerable.Range(0, problem.StationCount).MaxBy(station => problem.DevicesOf(station).Length);
        return kept.Count >= problem.LargestCell ? [.. kept] : problem.DevicesOf(fullest).ToArray();
    }

    // A station's devices and those that overwhelm them often make the largest clique, so the exact search can skip
    // most devices.
    private void GrowAround(int station)
    {
        _cancellation.ThrowIfCancellationRequested();
        _chosen.Clear();
        foreach (Link link in _graph.Problem.LinksTo(station))
        {
            if (link.IsOverwhelming && ConflictsOf(link.Device, _chosen) == _chosen.Count)
            {
                _chosen.Add(link.Device);
            }
        }

        _chosen.AddRange(_graph.Problem.DevicesOf(station));
        KeepIfLargest();
    }

    private void SearchBelow(int device)
    {
        List<int> neighbours = _graph.NeighboursOf(device);
        _workLeft -= neighbours.Count;
        _chosen.Clear();
        _chosen.Add(device);
        neighbours.RemoveAll(neighbour => neighbour > device);
        Extend(neighbours);
    }

    /// <summary>Branch and bound, among candidates that all conflict with everyone chosen.</summary>
    private void Extend(List<int> candidates)
    {
        _cancellation.ThrowIfCancellationRequested();
        KeepIfLargest();
        if (_chosen.Count + candidates.Count <= _largest.Length)
        {
            return;
        }

        // A clique has one device of each group at most.
        List<List<int>> groups = IndependentSets(candidates);
        while (_chosen.Count + groups.Count > _largest.Length && _workLeft > 0)
        {
            List<int> last = groups[^1];
            int device = last[^1];
            last.RemoveAt(last.Count - 1);
            if (last.Count == 0)
            {
                groups.RemoveAt(groups.Count - 1);
            }

            _workLeft -= candidates.Count;
            _chosen.Add(device);
            Extend([.. groups.SelectMany(group => group).Where(other => _graph.Conflict(device, other))]);
            _chosen.RemoveAt(_chosen.Count - 1);
        }
    }

    private List<List<int>> IndependentSets(List<int> devices)
    {
        _workLeft -= (long)devices.Count * devices.Count / 2;
        var groups = new List<List<int>>();
        foreach (int device in devices)
        {
            if (groups.Find(group => ConflictsOf(device, group) == 0) is { } independent)
            {
                independent.Add(device);
            }
            else
            {
                groups.Add([device]);
            }
        }

        return groups;
    }

    private int ConflictsOf(int device, List<int> others)
    {
        int conflicts = 0;
        foreach (int other in others)
        {
            conflicts += _graph.Conflict(device, other) ? 1 : 0;
        }

        return conflicts;
    }

    private void KeepIfLargest()
    {
        if (_chosen.Count > _largest.Length)
        {
            _largest = [.. _chosen];
        }
    }
}
