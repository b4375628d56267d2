using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Formats;

/// <summary>Gathers one station's uplinks into slots, and hands those on once no more can fall into them.</summary>
internal sealed class ActivityWindows(TimeSpan slotLength, Func<Transmission, string> deviceOf)
{
    // Short windows let the station replan in between, as it would have had they come live.
    private const int WindowSlots = 1000;
    private const int MostUplinksPerWindow = 10_000;

    // For messages that overtake each other on the way.
    private static readonly TimeSpan LateAllowance = TimeSpan.FromSeconds(2);

    // So that an outage, or one wrong clock, does not thin out all that the station has learned.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromHours(1);

    private readonly SortedDictionary<long, OpenSlot> _open = [];
    private long? _lastSlot;

    public int OpenUplinks => _open.Values.Sum(slot => slot.Uplinks.Count);

    /// <param name="transmission">What was heard.</param>
    /// <param name="time">When, by the message.</param>
    /// <param name="now">By the reader's own clock. Null for a recording.</param>
    public void Add(Transmission transmission, DateTime time, DateTime? now)
    {
        long slot = TimeSlots.Of(time, slotLength);
        (_open.GetValueOrDefault(slot) ?? (_open[slot] = new OpenSlot(now, []))).Uplinks.Add(transmission);
    }

    /// <summary>The slots that have ended by the latest message's time, or that have been open for their whole length.</summary>
    public List<Activity> TakeEnded(DateTime latest, DateTime? now)
    {
        long current = TimeSlots.Of(latest - LateAllowance, slotLength);
        return Take(
            [.. _open.Keys.Where(slot => slot < current || now - _open[slot].Since > slotLength + LateAllowance)]);
    }

    public List<Activity> TakeAll() => Take([.. _open.Keys]);

    private List<Activity> Take(long[] slots)
    {
        List<Activity> windows = [];
        int uplinks = 0;
        foreach (long slot in slots)
        {
            if (windows is [] or [.., { Slots: >= WindowSlots }] || uplinks >= MostUplinksPerWindow)
            {
                // A gateway tells only of the uplinks that it could decode.
                windows.Add(new Activity { Censored = true });
                uplinks = 0;
            }

            // A slot that comes late follows the last one, and so still shows which devices sent together.
            long longestStep = Math.Clamp(LongestSilence.Ticks / slotLength.Ticks, 1, ActivityRules.MostSlots - WindowSlots);
            windows[^1].Slots += (uint)Math.Clamp(slot - (_lastSlot ?? slot), 1, longestStep);
            _lastSlot = slot;

            _open.Remove(slot, out OpenSlot? ended);
            string[] devices = [.. ended!.Uplinks.Select(deviceOf).Distinct()];
            windows[^1].Active.Add(new ActiveSlot { Slot = windows[^1].Slots - 1, Devices = { devices } });
            uplinks += devices.Length;
        }

        return windows;
    }

    private sealed record OpenSlot(DateTime? Since, List<Transmission> Uplinks);
}
