using IoTRan.Slots.Model;
using IoTRan.Slots.Rounding;

namespace IoTRan.Slots.Relaxation;

/// <summary>
/// The two halves of the paper's online loop. A slow solve of a snapshot publishes this, and it is then rounded against the
/// network as it is by then. Nothing in it changes once it is published.
/// </summary>
/// <param name="SlotCount">The fewest slots with which the snapshot was rounded (Z).</param>
/// <param name="Vectors">By device id, since devices' numbers shift as others come and go (V).</param>
public sealed record PublishedRelaxation(int SlotCount, IReadOnlyDictionary<string, double[]> Vectors)
{
    public static PublishedRelaxation Solve(
        SlotProblem snapshot, RelaxationOptions options, CancellationToken cancellation = default)
    {
        Trial best = SigSdp.Solve(snapshot, options, slotCount: null, cancellation);
        return new PublishedRelaxation(best.Schedule.SlotCount, snapshot.DeviceIds.Zip(best.Vectors).ToDictionary());
    }

    /// <summary>
    /// The paper keeps the published number of slots, and sends a device that fits in none into a random one. That schedule is
    /// invalid, so this adds slots instead. With the solve's options, an unchanged network gets the schedule that the solve
    /// found.
    /// </summary>
    public SlotSchedule Round(SlotProblem current, RelaxationOptions options, CancellationToken cancellation = default)
    {
        if (current.DeviceCount == 0)
        {
            return new SlotSchedule(SlotCount: 0, []);
        }

        // A newcomer's vector has no length, so it goes last and leans to a random slot.
        var newcomer = new double[Vectors.Values.FirstOrDefault()?.Length ?? 0];
        double[][] vectors = [.. current.DeviceIds.Select(id => Vectors.GetValueOrDefault(id, newcomer))];
        Trial Try(int slots) => VectorRounding.Round(current, vectors, slots, options.Rounding, options.Seed, cancellation);

        int fewest = Math.Max(SlotCount, SlotBounds.Lower(current));
        return SlotCountSearch.Between(fewest, SlotBounds.Upper(current), start: fewest, Try).Schedule;
    }
}
