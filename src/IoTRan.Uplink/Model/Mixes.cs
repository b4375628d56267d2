namespace IoTRan.Uplink.Model;

public static class Mixes
{
    public static OrderShare[] Only(int[] order) => [new OrderShare(order, 1)];

    /// <summary>Each order once, with the largest share first.</summary>
    public static OrderShare[] Merged(IEnumerable<OrderShare> parts)
    {
        var merged = new List<OrderShare>();
        foreach (OrderShare part in parts.Where(part => part.Share > 0))
        {
            if (merged.FindIndex(known => known.Order.SequenceEqual(part.Order)) is >= 0 and int index)
            {
                merged[index] = part with { Share = merged[index].Share + part.Share };
            }
            else
            {
                merged.Add(part);
            }
        }

        return [.. Normalised(merged).OrderByDescending(part => part.Share)];
    }

    /// <summary>Scaled so that the shares sum to 1.</summary>
    public static OrderShare[] Normalised(IReadOnlyList<OrderShare> mix)
    {
        double total = mix.Sum(part => part.Share);
        return [.. mix.Select(part => part with { Share = part.Share / total })];
    }

    public static bool AreAlike(OrderShare[] first, OrderShare[] second) => first.Length == second.Length
        && first.Zip(second).All(pair =>
            Math.Abs(pair.First.Share - pair.Second.Share) < 1e-9 && pair.First.Order.SequenceEqual(pair.Second.Order));
}
