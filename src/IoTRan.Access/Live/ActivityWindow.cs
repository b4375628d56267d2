namespace IoTRan.Access.Live;

/// <summary>One report of which devices were active. It is never changed once made.</summary>
/// <param name="Slots">Its length, with the empty slots.</param>
/// <param name="IsCensored">Devices that collided or were barred are missing.</param>
/// <param name="Ids">The devices that it names.</param>
/// <param name="Heard">For each slot that was not empty, places in <paramref name="Ids"/>, none of them twice.</param>
/// <param name="Collisions">For the same slots, the preambles on which nobody could be read. 0 if the radio cannot tell.</param>
public sealed record ActivityWindow(long Slots, bool IsCensored, string[] Ids, int[][] Heard, int[] Collisions)
{
    /// <summary>As if no other device had been heard.</summary>
    public ActivityWindow Only(IReadOnlySet<string> devices)
    {
        IEnumerable<string> OwnAmong(int[] places) => places.Select(place => Ids[place]).Where(devices.Contains);

        return Array.TrueForAll(Ids, devices.Contains)
            ? this
            : Of(Slots, IsCensored, Heard.Select((places, slot) => ((long)slot, OwnAmong(places), Collisions[slot])));
    }

    /// <summary>Slots may come in any order, and a slot or a device in it may come more than once.</summary>
    public static ActivityWindow Of(
        long slots, bool isCensored, IEnumerable<(long Slot, IEnumerable<string> Devices, int Collisions)> entries)
    {
        var places = new OrderedDictionary<string, int>();
        List<int> lastSlotOf = [];
        List<int[]> heard = [];
        List<int> collisions = [];
        List<int> devices = [];
        foreach (var slot in entries.GroupBy(entry => entry.Slot))
        {
            devices.Clear();
            foreach (string id in slot.SelectMany(entry => entry.Devices))
            {
                if (places.TryAdd(id, places.Count, out int place))
                {
                    lastSlotOf.Add(-1);
                }

                if (lastSlotOf[place] != heard.Count)
                {
                    lastSlotOf[place] = heard.Count;
                    devices.Add(place);
                }
            }

            heard.Add([.. devices]);
            collisions.Add(slot.Max(entry => entry.Collisions));
        }

        return new ActivityWindow(slots, isCensored, [.. places.Keys], [.. heard], [.. collisions]);
    }
}
