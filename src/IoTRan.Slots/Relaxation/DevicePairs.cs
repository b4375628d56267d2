using IoTRan.Slots.Model;
using IoTRan.Slots.Sparse;

namespace IoTRan.Slots.Relaxation;

/// <summary>Another station's device, the number of the pair that it forms with its victim, and what it inflicts (W).</summary>
public readonly record struct Interferer(int Device, int Pair, double Power);

/// <summary>The sparse interference graph: pairs of devices that share a station, or of which one disturbs the other.</summary>
public sealed class DevicePairs
{
    public DevicePairs(SlotProblem problem)
    {
        var pairs = new List<(int First, int Second)>();
        var sameStation = new List<int>();
        Link[][] linksTo = [.. Enumerable.Range(0, problem.StationCount).Select(station => BySender(problem.LinksTo(station)))];
        InterferersOf = new Interferer[problem.DeviceCount][];
        for (int victim = 0; victim < problem.DeviceCount; victim++)
        {
            int station = problem.StationOf(victim);
            foreach (int sibling in problem.DevicesOf(station))
            {
                if (sibling < victim)
                {
                    sameStation.Add(pairs.Count);
                    pairs.Add((sibling, victim));
                }
            }

            Link[] links = linksTo[station];
            InterferersOf[victim] = new Interferer[links.Length];
            for (int index = 0; index < links.Length; index++)
            {
                // Two devices that disturb each other are one pair, which was numbered when the earlier was the victim.
                int sender = links[index].Device;
                int? known = sender < victim ? PairWith(victim, InterferersOf[sender]) : null;
                InterferersOf[victim][index] = new Interferer(sender, known ?? pairs.Count, links[index].Power);
                if (known is null)
                {
                    pairs.Add((sender, victim));
                }
            }
        }

        Pattern = new SparsePattern(problem.DeviceCount, [.. pairs]);
        SameStation = [.. sameStation];
        Budget = problem.Parameters.Headroom;
    }

    public SparsePattern Pattern { get; }

    /// <summary>The numbers of the pairs that share a station (Q).</summary>
    public int[] SameStation { get; }

    /// <summary>For each device, in the order of the interferers' numbers.</summary>
    public Interferer[][] InterferersOf { get; }

    /// <summary>The interference that a device can bear (alpha).</summary>
    public double Budget { get; }

    private static Link[] BySender(ReadOnlySpan<Link> links) => [.. links.ToArray().OrderBy(link => link.Device)];

    private static int? PairWith(int device, Interferer[] interferers)
    {
        int index = interferers.AsSpan().BinarySearch(new ByDevice(device));
        return index < 0 ? null : interferers[index].Pair;
    }

    private readonly struct ByDevice(int device) : IComparable<Interferer>
    {
        public int CompareTo(Interferer other) => device.CompareTo(other.Device);
    }
}
