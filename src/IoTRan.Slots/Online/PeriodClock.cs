namespace IoTRan.Slots.Online;

/// <summary>When the periods of one schedule start. A schedule takes over exactly where a period of the last one ends.</summary>
/// <param name="FromPeriod">The number of its first period. The count goes on from one schedule to the next.</param>
/// <param name="FromUs">When that period starts, on the clock that the stations share.</param>
/// <param name="SlotUs">The length of a slot.</param>
/// <param name="SlotCount">The length of a period. With 0, nobody sends.</param>
public sealed record PeriodClock(long FromPeriod, long FromUs, double SlotUs, int SlotCount)
{
    public static PeriodClock Stopped { get; } = new(FromPeriod: 0, FromUs: 0, SlotUs: 0, SlotCount: 0);

    /// <summary>The clock of the next schedule, which starts as soon as it can, but not before the time given.</summary>
    public PeriodClock Next(long earliestUs, double slotUs, int slotCount)
    {
        if (SlotCount == 0)
        {
            return new PeriodClock(FromPeriod, Math.Max(earliestUs, FromUs), slotUs, slotCount);
        }

        double periodUs = SlotUs * SlotCount;
        long periods = Math.Max(0, (long)Math.Ceiling((earliestUs - FromUs) / periodUs));
        return new PeriodClock(FromPeriod + periods, FromUs + (long)Math.Round(periods * periodUs), slotUs, slotCount);
    }
}
