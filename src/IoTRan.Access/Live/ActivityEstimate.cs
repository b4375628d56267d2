using IoTRan.Access.Model;

namespace IoTRan.Access.Live;

/// <summary>
/// What a station has learned of how its devices wake together: a mean over the slots, in which older ones count less. It is
/// never changed once made.
/// </summary>
public sealed record ActivityEstimate(DeviceHistory[] Devices, PairWeights Weights)
{
    /// <summary>Nothing is known of these devices' activity, but their places came from this many epochs.</summary>
    public static ActivityEstimate Blank(IReadOnlyCollection<string> ids, long epochs) =>
        new([.. ids.Select(id => new DeviceHistory(id, epochs))], SparseWeights.FromPairs(ids.Count, []));

    public string[] Ids() => Array.ConvertAll(Devices, device => device.Id);

    /// <summary>For keeping until the next epoch. These weights are most of the memory of a city's stations.</summary>
    public ActivityEstimate Packed() => Weights is DenseWeights dense ? this with { Weights = new PackedWeights(dense) } : this;

    /// <summary>
    /// The estimate for the devices of a plan, ready to plan from. Those it knows keep their order, and new ones come last.
    /// </summary>
    public ActivityEstimate For(PreambleTable plan, CancellationToken cancellation)
    {
        int[] kept = [.. Enumerable.Range(0, Devices.Length).Where(device => plan.ChannelOf.ContainsKey(Devices[device].Id))];
        if (kept.Length == Devices.Length && kept.Length == plan.ChannelOf.Count && Weights is not PackedWeights)
        {
            return this;
        }

        DeviceHistory[] devices =
            [.. kept.Select(device => Devices[device]), .. plan.ChannelOf.Keys.Except(Ids()).Select(id => new DeviceHistory(id))];
        if (Weights is PackedWeights packed && devices.Length <= RowBuilder.MostDenseDevices)
        {
            return new ActivityEstimate(devices, packed.Unpack(kept, devices.Length));
        }

        int[] numberOf = [.. Enumerable.Range(0, Devices.Length).Select(device => Array.BinarySearch(kept, device))];
        void CopyRow(int device, RowBuilder builder)
        {
            PairRow row = device < kept.Length ? Weights.Row(kept[device]) : default;
            for (int entry = 0; entry < row.Length; entry++)
            {
                int partner = numberOf[row.Partners[entry]];
                builder.Add(partner, partner >= 0 ? row.Weights[entry] : 0);
            }
        }

        return new ActivityEstimate(devices, RowBuilder.Build(devices.Length, plan.Channels, CopyRow, cancellation));
    }
}
