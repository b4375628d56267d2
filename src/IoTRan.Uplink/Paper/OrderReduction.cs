using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace IoTRan.Uplink.Paper;

/// <summary>
/// Fractions multiply out to as many as R! orders, but R + 1 of them always give the same latencies (Caratheodory).
/// </summary>
internal static class OrderReduction
{
    public static OrderShare[] WithSameLatencies(
        IEnumerable<OrderShare> parts, int classes, Func<OrderShare, double[]> latenciesOf)
    {
        var kept = new List<OrderShare>();
        foreach (OrderShare part in parts)
        {
            kept.Add(part);
            if (kept.Count > classes + 1)
            {
                DropOne(kept, latenciesOf);
            }
        }

        return [.. kept];
    }

    // Shifts share along a direction that changes neither a latency nor the sum, until one order has none.
    private static void DropOne(List<OrderShare> parts, Func<OrderShare, double[]> latenciesOf)
    {
        Matrix<double> columns = Matrix<double>.Build.DenseOfColumns(parts.Select(part => latenciesOf(part).Append(1)));
        Vector<double> direction = columns.NormalizeRows(2).Transpose().QR(QRMethod.Full).Q.Column(parts.Count - 1);
        int emptied = Enumerable.Range(0, parts.Count).Where(index => direction[index] > 0)
            .MinBy(index => parts[index].Share / direction[index]);
        double length = parts[emptied].Share / direction[emptied];
        for (int index = 0; index < parts.Count; index++)
        {
            parts[index] = parts[index] with { Share = Math.Max(0, parts[index].Share - (length * direction[index])) };
        }

        parts.RemoveAt(emptied);
    }
}
