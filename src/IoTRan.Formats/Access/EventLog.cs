using IoTRan.Access.Traffic;

namespace IoTRan.Formats;

public readonly record struct DeviceEvent(DateTime Time, string Device);

/// <summary>When devices were active, by the clock. There is at least one event.</summary>
public sealed record EventLog(IReadOnlyList<DeviceEvent> Events, TimeSpan UsualSlot)
{
    public const int MostEvents = 10_000_000;

    /// <summary>One stray time would otherwise add decades of empty slots.</summary>
    public const int MostYearsFromMiddle = 10;

    public DateTime First { get; } = Events.Min(each => each.Time);

    public DateTime Last { get; } = Events.Max(each => each.Time);

    /// <summary>Tells a time that lies too far from the middle one of these.</summary>
    public static Func<DateTime, bool> StrayAmong(IEnumerable<DateTime> times)
    {
        DateTime[] sorted = [.. times.Order()];
        return time => Math.Abs((time - sorted[sorted.Length / 2]).TotalDays) > 365.25 * MostYearsFromMiddle;
    }

    public long Slots(TimeSpan slot) => TimeSlots.Of(Last, slot) - TimeSlots.Of(First, slot) + 1;

    /// <summary>The first event's slot is 0.</summary>
    public List<Activation> Cut(TimeSpan slot, DeviceNumbers devices) =>
        [.. Events.Select(
            each => new Activation(TimeSlots.Of(each.Time, slot) - TimeSlots.Of(First, slot), devices.Add(each.Device)))];
}
