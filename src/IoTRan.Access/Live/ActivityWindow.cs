namespace IoTRan.Access.Live;

/// <summary>One report of which devices were active. It is never changed once made.</summary>
/// <param name="Slots">Its length, with the empty slots.</param>
/// <param name="IsCensored">Devices that collided or were barred are missing.</param>
/// <param name="Ids">The devices that it names.</param>
/// <param name="Heard">For each slot that was not empty, places in <paramref name="Ids"/>, none of them twice.</param>
/// <param name="Collisions">For the same slots, the preambles on which nobody could be read. 0 if the radio cannot tell.</param>
public sealed record ActivityWindow(long Slots, bool IsCensored, string[] Ids, int[][] Heard, int[] Collisions)
{
    private const int UsualIds = 200;

    /// <summary>As if no other device had been heard.</summary>
    public ActivityWindow Only(IReadOnlySet<string> devices)
    {
        string[] own = Array.FindAll(Ids, devices.Contains);
        if (own.Length == Ids.Length)
        {
            return this;
        }

        int next = 0;
        int[] placeOf = Array.ConvertAll(Ids, id => next < own.Length && ReferenceEquals(id, own[next]) ? next++ : -1);
        List<int> kept = [];
        int[] OwnAmong(int[] places)
        {
            kept.Clear();
            foreach (int place in places)
            {
                if (placeOf[place] >= 0)
                {
                    kept.Add(placeOf[place]);
                }
            }

            return [.. kept];
        }

        return this with { Ids = own, Heard = Array.ConvertAll(Heard, OwnAmong) };
    }

    /// <summary>Slots may come in any order, and a slot or a device in it may come more than once.</summary>
    public static ActivityWindow Of(
        long slots, bool isCensored, IEnumerable<(long Slot, IEnumerable<string> Devices, int Collisions)> entries)
    {
        var all = entries.ToArray();

        // Radios send them in order, and that must be quick.
        bool isInOrder = all.Zip(all.Skip(1)).All(pair => pair.First.Slot < pair.Second.Slot);
        all = isInOrder ? all : [.. all.GroupBy(entry => entry.Slot).Select(slot =>
            (slot.Key, slot.SelectMany(entry => entry.Devices), slot.Max(entry => entry.Collisions)))];

        var places = new OrderedDictionary<string, int>(Math.Min(UsualIds, all.Sum(entry => entry.Devices.Count())));
        var heard = new int[all.Length][];
        List<int> lastSlotOf = [];
        List<int> devices = [];
        for (int slot = 0; slot < all.Length; slot++)
        {
            devices.Clear();
            foreach (string id in all[slot].Devices)
            {
                if (places.TryAdd(id, places.Count, out int place))
                {
                    lastSlotOf.Add(-1);
                }

                if (lastSlotOf[place] != slot)
                {
                    lastSlotOf[place] = slot;
                    devices.Add(place);
                }
            }

            heard[slot] = [.. devices];
        }

        return new ActivityWindow(slots, isCensored, [.. places.Keys], heard, Array.ConvertAll(all, each => each.Collisions));
    }
}
