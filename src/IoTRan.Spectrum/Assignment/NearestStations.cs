using System.Runtime.CompilerServices;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Assignment;

internal static class NearestStations
{
    /// <summary>The indices of up to <paramref name="count"/> positions, nearest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] To(Position here, Position[] positions, int count)
    {
        var farthestFirst = new PriorityQueue<int, double>(Math.Min(count, positions.Length));
        double admitsBelowM2 = double.PositiveInfinity;
        for (int station = 0; station < positions.Length; station++)
        {
            double distanceM2 = here.SquaredDistanceM2(positions[station]);
            if (farthestFirst.Count < count)
            {
                farthestFirst.Enqueue(station, -distanceM2);
            }
            else if (distanceM2 < admitsBelowM2)
            {
                farthestFirst.EnqueueDequeue(station, -distanceM2);
                admitsBelowM2 = here.SquaredDistanceM2(positions[farthestFirst.Peek()]);
            }
        }

        var nearest = new int[farthestFirst.Count];
        for (int rank = nearest.Length - 1; rank >= 0; rank--)
        {
            nearest[rank] = farthestFirst.Dequeue();
        }

        return nearest;
    }
}
