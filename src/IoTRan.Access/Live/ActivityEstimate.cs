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

    /// <summary>The estimate for the devices of a plan. Those it knows keep their order, and new ones come last.</summary>
    public ActivityEstimate For(PreambleTable plan, CancellationToken cancellation)
    {
        int[] kept = [.. Enumerable.Range(0, Devices.Length).Where(device => plan.ChannelOf.ContainsKey(Devices[device].Id))];
        if (kept.Length == Devices.Length && kept.Length == plan.ChannelOf.Count)
        {
            return this;
        }

        DeviceHistory[] devices =
            [.. kept.Select(device => Devices[device]), .. plan.ChannelOf.Keys.Except(Ids()).Select(id => new DeviceHistory(id))];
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
