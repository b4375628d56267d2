namespace IoTRan.Slots.Online;

/// <summary>All that one repair hands to the next. It is never changed.</summary>
/// <param name="SlotCount">The length of the period.</param>
/// <param name="Slots">By device id, since devices' numbers change as others come and go.</param>
/// <param name="Fingerprint">Of the problem that it was made for, or 0 if that is not known.</param>
/// <param name="Hold">Whether a slot may be taken away yet.</param>
public sealed record ScheduleInForce(
    int SlotCount, IReadOnlyDictionary<string, int> Slots, long Fingerprint = 0, RemovalHold Hold = default)
{
    public static ScheduleInForce None { get; } = new(SlotCount: 0, new Dictionary<string, int>());

    /// <summary>A large network's first schedule goes out unpolished, and the next repair polishes it.</summary>
    public bool NeedsPolish { get; init; }
}
