using System.Numerics.Tensors;
using IoTRan.Access.Model;

namespace IoTRan.Access.Planning;

/// <summary>An instant plan: by falling row sum, each device takes the channel where it conflicts least so far.</summary>
public static class GreedyPlanner
{
    public const int Unplaced = -1;

    /// <summary>Ties go to the lowest channel.</summary>
    public static int[] Plan(PairWeights weights, int channels) =>
        Complete(weights, channels, [.. Enumerable.Repeat(Unplaced, weights.Devices)]);

    /// <summary>A copy of the plan in which the <see cref="Unplaced"/> devices have channels too.</summary>
    public static int[] Complete(PairWeights weights, int channels, int[] partial)
    {
        int[] channelOf = [.. partial];
        var buffer = new double[Math.Min(channels, weights.Devices)];
        foreach (int device in weights.DevicesByFallingRowSum().Where(device => partial[device] == Unplaced))
        {
            // Its partners cannot fill more channels than they number, so later channels need no look.
            PairRow row = weights.Row(device);
            Span<double> conflicts = buffer.AsSpan(0, Math.Min(buffer.Length, row.Length + 1));
            conflicts.Clear();
            for (int entry = 0; entry < row.Length; entry++)
            {
                if (channelOf[row.Partners[entry]] is >= 0 and int channel && channel < conflicts.Length)
                {
                    conflicts[channel] += row.Weights[entry];
                }
            }

            channelOf[device] = TensorPrimitives.IndexOfMin<double>(conflicts);
        }

        return channelOf;
    }
}
