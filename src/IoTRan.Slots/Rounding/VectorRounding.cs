using System.Numerics.Tensors;
using IoTRan.Slots.Model;
using IoTRan.Slots.Search;

namespace IoTRan.Slots.Rounding;

/// <summary>
/// Gives each slot a random direction. The devices, longest vector first, each take the slot that their vector points to most
/// of those where they fit.
/// </summary>
public static class VectorRounding
{
    /// <summary>
    /// The attempt that leaves out the fewest devices. Of those that place them all, the one of least penalty.
    /// </summary>
    public static Trial Round(
        SlotProblem problem, double[][] vectors, int slots, RoundingEffort effort, int seed, CancellationToken cancellation)
    {
        int dimensions = vectors.Length == 0 ? 0 : vectors[0].Length;
        double[] lengths = Array.ConvertAll(vectors, vector => TensorPrimitives.Norm<double>(vector));
        int[] order = [.. Enumerable.Range(0, vectors.Length).OrderByDescending(device => lengths[device])];

        // A vector of no length likes all slots equally, and such devices would crowd into the first.
        Random missing = RandomStreams.MissingVectors(seed, slots);
        double[][] nonZeroVectors =
            [.. vectors.Select((vector, device) => lengths[device] > 0 ? vector : missing.NextDirection(dimensions))];

        Random random = RandomStreams.SlotDirections(seed, slots);
        var table = new SlotTable(problem, slots);
        var best = (Schedule: table.ToSchedule(), Unplaced: vectors.Length, Penalty: double.PositiveInfinity);
        for (int attempt = 0, candidates = 0; attempt < effort.Attempts && candidates < effort.Candidates; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[][] directions = [.. Enumerable.Range(0, slots).Select(_ => random.NextDirection(dimensions))];
            int unplaced = Attempt(table, order, nonZeroVectors, directions, giveUpAt: Math.Max(1, best.Unplaced));
            double penalty = unplaced == 0 ? TotalPenalty(table) : double.PositiveInfinity;
            candidates += unplaced == 0 ? 1 : 0;
            if (unplaced < best.Unplaced || penalty < best.Penalty)
            {
                best = (table.ToSchedule(), unplaced, penalty);
            }
        }

        return new Trial(best.Schedule, vectors);
    }

    private static int Attempt(SlotTable table, int[] order, double[][] vectors, double[][] directions, int giveUpAt)
    {
        table.Clear();
        var preferences = new double[directions.Length];
        int unplaced = 0;
        foreach (int device in order)
        {
            for (int slot = 0; slot < preferences.Length; slot++)
            {
                preferences[slot] = TensorPrimitives.Dot<double>(vectors[device], directions[slot]);
            }

            if (!table.TryPlace(device, preferences) && ++unplaced == giveUpAt)
            {
                break;
            }
        }

        return unplaced;
    }

    private static double TotalPenalty(SlotTable table) => Enumerable.Range(0, table.Problem.DeviceCount)
        .Select(device => table.Load(table.Problem.StationOf(device), table.SlotOf(device)))
        .Sum(load => (double)InterferencePenalty.Of(occupants: 1, load));
}
