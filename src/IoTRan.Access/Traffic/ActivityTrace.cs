using IoTRan.Access.Barring;
using IoTRan.Access.Model;

namespace IoTRan.Access.Traffic;

public readonly record struct Activation(long Slot, int Device);

/// <summary>Which devices were active in which slots. Only busy slots take memory, but the empty ones count.</summary>
public sealed class ActivityTrace : IActivity
{
    private readonly long[] _busySlots;
    private readonly int[][] _active;
    private readonly Lazy<int[][]> _busySlotsOf;

    private ActivityTrace(int devices, long slots, long[] busySlots, int[][] active)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(slots);
        (Devices, Slots, _busySlots, _active) = (devices, slots, busySlots, active);
        Activations = active.Sum(slot => (long)slot.Length);
        _busySlotsOf = new Lazy<int[][]>(IndexByDevice);
    }

    public int Devices { get; }

    public long Slots { get; }

    public long Activations { get; }

    public double MeanActive => (double)Activations / Slots;

    /// <summary>The devices of each busy slot.</summary>
    public IReadOnlyList<int[]> Active => _active;

    /// <summary>In any order. One that is repeated counts once.</summary>
    public static ActivityTrace Of(int devices, long slots, IEnumerable<Activation> activations)
    {
        IGrouping<long, int>[] busy = [.. activations.GroupBy(each => each.Slot, each => each.Device).OrderBy(slot => slot.Key)];
        if (busy.Any(slot => slot.Key < 0 || slot.Key >= slots || slot.Any(device => device < 0 || device >= devices)))
        {
            throw new ArgumentOutOfRangeException(nameof(activations), "A slot or a device is outside the trace.");
        }

        int[][] active = Array.ConvertAll(busy, slot => slot.Order().Distinct().ToArray());
        return new ActivityTrace(devices, slots, Array.ConvertAll(busy, slot => slot.Key), active);
    }

    /// <summary>From the devices of the first slots, each listed once. Later slots, if there are any, are empty.</summary>
    public static ActivityTrace Of(int devices, IReadOnlyList<int[]> firstSlots, long? slots = null)
    {
        int[] busy = [.. Enumerable.Range(0, firstSlots.Count).Where(slot => firstSlots[slot].Length > 0)];
        return new ActivityTrace(
            devices,
            slots ?? firstSlots.Count,
            Array.ConvertAll(busy, slot => (long)slot),
            Array.ConvertAll(busy, slot => firstSlots[slot]));
    }

    /// <summary>
    /// The slots from <paramref name="first"/> up to but not including <paramref name="end"/>, numbered from 0.
    /// </summary>
    public ActivityTrace Slice(long first, long end)
    {
        int PlaceOf(long slot)
        {
            int found = Array.BinarySearch(_busySlots, slot);
            return found >= 0 ? found : ~found;
        }

        Range kept = PlaceOf(first)..PlaceOf(end);
        return new ActivityTrace(Devices, end - first, Array.ConvertAll(_busySlots[kept], slot => slot - first), _active[kept]);
    }

    /// <summary>Cut in two so that the first part has this share of the busy slots. Null if either would have none.</summary>
    public (ActivityTrace First, ActivityTrace Second)? Split(double firstShare) =>
        (int)(firstShare * _busySlots.Length) is > 0 and int cut && cut < _busySlots.Length
            ? (Slice(0, _busySlots[cut]), Slice(_busySlots[cut], Slots))
            : null;

    /// <summary>The places in <see cref="Active"/> that list the device.</summary>
    public ReadOnlySpan<int> BusySlotsOf(int device) => _busySlotsOf.Value[device];

    public BarringPolynomial Polynomial(int[] channelOf)
    {
        var activations = new long[Devices + 1];
        VisitActivations(channelOf, (_, sharers) => activations[sharers]++);
        return new BarringPolynomial(activations.Select((count, sharers) => (double)count / Math.Max(1, sharers) / Slots));
    }

    public double[] SuccessRates(int[] channelOf, double barring)
    {
        var successes = new double[Devices];
        VisitActivations(
            channelOf, (device, sharers) => successes[device] += BarringPolynomial.Yield(sharers, barring) / sharers);
        return [.. successes.Select((sum, device) => sum / BusySlotsOf(device).Length)];
    }

    public IThroughputGains Gains(AccessPlan plan) => new TraceGains(this, plan);

    // Hands over each activation's device, and how many are then active on its channel, itself included.
    private void VisitActivations(int[] channelOf, Action<int, int> visit)
    {
        var activeOn = new int[channelOf.DefaultIfEmpty().Max() + 1];
        foreach (int[] slot in _active)
        {
            foreach (int device in slot)
            {
                activeOn[channelOf[device]]++;
            }

            foreach (int device in slot)
            {
                visit(device, activeOn[channelOf[device]]);
            }

            foreach (int device in slot)
            {
                activeOn[channelOf[device]] = 0;
            }
        }
    }

    private int[][] IndexByDevice()
    {
        var counts = new int[Devices];
        foreach (int[] slot in _active)
        {
            foreach (int device in slot)
            {
                counts[device]++;
            }
        }

        int[][] places = Array.ConvertAll(counts, count => new int[count]);
        for (int place = _active.Length - 1; place >= 0; place--)
        {
            foreach (int device in _active[place])
            {
                places[device][--counts[device]] = place;
            }
        }

        return places;
    }
}
