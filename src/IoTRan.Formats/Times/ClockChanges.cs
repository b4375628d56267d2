using IoTRan.Radio;
using NodaTime;
using NodaTime.TimeZones;

namespace IoTRan.Formats;

/// <summary>
/// Turns local times into UTC. When clocks go back, an hour is written twice, and only the order of the rows tells
/// which pass a time belongs to.
/// </summary>
internal static class ClockChanges
{
    // Rows from several sources are a little out of order in any log.
    private static readonly TimeSpan Jitter = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Change = TimeSpan.FromHours(1);

    // A log that is grouped by device starts again with each.
    private const int LeastStepsPerRestart = 4;

    /// <summary>
    /// Null for a time that the zone skipped, or that it had twice if the rows do not tell which is meant.
    /// </summary>
    /// <param name="local">In the order of the file.</param>
    /// <param name="zone">Of them all.</param>
    public static DateTime?[] ToUtc(DateTime[] local, DateTimeZone zone)
    {
        bool[] isRepeated = Array.ConvertAll(local, time => zone.Map(time).Count == 2);
        bool IsInOneChange(int row) =>
            isRepeated[row] && isRepeated[row - 1] && StepTo(local, row).Duration() < 2 * Change;

        int direction = DirectionOf(local, row => !IsInOneChange(row));
        var utc = new DateTime?[local.Length];
        for (int first = 0, count; first < local.Length; first += count)
        {
            int[] others = [.. Enumerable.Range(first + 1, local.Length - first - 1).TakeWhile(IsInOneChange)];
            int[] turns = Array.FindAll(others, row => GoesBack(local, row, direction));
            count = 1 + others.Length;
            for (int row = first; row < first + count; row++)
            {
                ZoneLocalMapping passes = zone.Map(local[row]);
                utc[row] = (passes.Count, turns) switch
                {
                    (1, _) => passes.Single().ToDateTimeUtc(),
                    (2, [int turn]) =>
                        ((row < turn) == (direction > 0) ? passes.First() : passes.Last()).ToDateTimeUtc(),
                    _ => null,
                };
            }
        }

        return utc;
    }

    public static ZoneLocalMapping Map(this DateTimeZone zone, DateTime local) =>
        zone.MapLocal(LocalDateTime.FromDateTime(local));

    /// <summary>With no zone to go by, a log that shows a clock change cannot be read as UTC.</summary>
    /// <param name="name">Of the file.</param>
    /// <param name="local">In the order of the file.</param>
    /// <param name="lineOf">For each of them.</param>
    public static void RefuseAny(string name, DateTime[] local, Func<int, int> lineOf)
    {
        bool MayBeInOneChange(int row) => MayBeRepeated(local[row]) && StepTo(local, row).Duration() < Change
            && local[row].Hour == local[row - 1].Hour;

        int direction = DirectionOf(local, row => !MayBeInOneChange(row));
        for (int row = 1; row < local.Length; row++)
        {
            if (MayBeInOneChange(row) && GoesBack(local, row, direction))
            {
                throw new BadInputException(
                    $"{name}, line {lineOf(row)}: {TimeText.Shown(local[row])} follows "
                    + $"{TimeText.Shown(local[row - 1])}, as when clocks are put back. "
                    + "Give --time-zone, such as Europe/Paris, or UTC if they were not.");
            }
        }
    }

    // Europe, the Americas and Oceania all end summer time in such a night.
    private static bool MayBeRepeated(DateTime time) => time.Month is 3 or 4 or 10 or 11
        && (time.DayOfWeek, time.Hour) is (DayOfWeek.Sunday, <= 4) or (DayOfWeek.Saturday, 23);

    private static TimeSpan StepTo(DateTime[] local, int row) => local[row] - local[row - 1];

    private static bool GoesBack(DateTime[] local, int row, int direction) => StepTo(local, row) * direction <= -Jitter;

    // 1 if the oldest row is first, -1 if the newest is, and 0 if the rows are in no order of time.
    private static int DirectionOf(DateTime[] local, Func<int, bool> counts)
    {
        int Steps(int direction) => Enumerable.Range(1, Math.Max(0, local.Length - 1))
            .Count(row => counts(row) && GoesBack(local, row, -direction));

        (int later, int earlier) = (Steps(1), Steps(-1));
        return later >= LeastStepsPerRestart * earlier ? 1 : earlier >= LeastStepsPerRestart * later ? -1 : 0;
    }
}
