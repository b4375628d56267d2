using IoTRan.Slots.Model;

namespace IoTRan.Slots.Rounding;

/// <summary>The paper's bounds on the fewest slots of a valid schedule.</summary>
public static class SlotBounds
{
    /// <summary>The paper's eigenvalue bound comes to the number of devices on the fullest station.</summary>
    public static int Lower(SlotProblem problem) => problem.LargestCell;

    /// <summary>
    /// One more than the most neighbours of any device (Omega + 1). Some slot then holds no neighbour of the device that is
    /// being placed, so no rounding can fail.
    /// </summary>
    public static int Upper(SlotProblem problem)
    {
        int upper = 0;
        var lastHeard = new int[problem.StationCount];
        Array.Fill(lastHeard, -1);
        for (int device = 0; device < problem.DeviceCount; device++)
        {
            int withNeighbours = problem.DevicesOf(problem.StationOf(device)).Length;
            foreach (Link link in problem.LinksFrom(device))
            {
                lastHeard[link.Station] = device;
                withNeighbours += problem.DevicesOf(link.Station).Length;
            }

            foreach (Link link in problem.LinksTo(problem.StationOf(device)))
            {
                bool isCounted = lastHeard[problem.StationOf(link.Device)] == device;
                withNeighbours += isCounted ? 0 : 1;
            }

            upper = Math.Max(upper, withNeighbours);
        }

        return upper;
    }
}
