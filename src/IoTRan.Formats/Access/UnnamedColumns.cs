namespace IoTRan.Formats;

/// <summary>Tells by their values which column of a log with no header names the devices.</summary>
internal static class UnnamedColumns
{
    private const int RowsJudged = 2000;
    private const int ColumnsJudged = 100;

    // The longest of some durations is many times the middle one, and ids are not spread so.
    private const int LeastDurationSpread = 20;

    private static readonly HashSet<string> States =
        new(["on", "off", "open", "close", "closed", "true", "false", "0", "1"], StringComparer.OrdinalIgnoreCase);

    /// <summary>Null unless only one column can.</summary>
    public static int? DeviceIn(Table table)
    {
        Column[] columns =
        [
            .. Enumerable.Range(0, Math.Min(table.Sample[0].Fields.Length, ColumnsJudged))
                .Select(place => new Column(place, [.. table.Sample.Take(RowsJudged).Select(row => row[place])]))
                .Where(column => !column.Mostly(value => value.Length == 0 || IsPartOfATime(value))),
        ];
        Column[] telling = Array.FindAll(columns, column => !column.IsState);
        Column[] numbers = Array.FindAll(telling, column => column.Mostly(CountedTime.IsNumber));
        Column[] wholes = Array.FindAll(numbers, column => column.Mostly(value => value.All(char.IsAsciiDigit)));
        return (telling.Except(numbers).ToArray(), wholes) switch
        {
            // One name throughout may be the site's, with the devices numbered beside it.
            ([var names], _) when names.Distinct > 1 || wholes.Length == 0 => names.Place,
            ([], [var only]) when numbers.Length == 1 => only.Place,
            ([], _) when numbers.Length == 2 =>
                wholes.FirstOrDefault(ids => numbers.Any(other => other.HasDurationsOf(ids)))?.Place,
            _ => null,
        };
    }

    private static bool IsPartOfATime(string value) =>
        LogColumns.IsTime(value) || TimeText.IsClock(value) || TimeText.IsHalfOfDay(value) || TimeText.IsOffset(value);

    private sealed record Column(int Place, string[] Values)
    {
        public int Distinct => Values.Distinct().Count();

        // Sensors that switch and sensors that measure may share a column. Among ids, 0 and 1 are no states.
        public bool IsState => Values.All(States.Contains)
            || (Values.Any(value => States.Contains(value) && !CountedTime.IsNumber(value))
                && Mostly(value => States.Contains(value) || CountedTime.IsNumber(value)));

        public bool Mostly(Func<string, bool> holds) => 2 * Values.Count(holds) > Values.Length;

        /// <summary>Whether it is like the durations of events by those <paramref name="ids"/>.</summary>
        public bool HasDurationsOf(Column ids)
        {
            decimal[] rising = [.. Values.Select(CountedTime.Number).OfType<decimal>().Order()];
            return Distinct > ids.Distinct && rising[0] >= 0
                && rising[^1] / LeastDurationSpread > Math.Max(1, rising[rising.Length / 2]);
        }
    }
}
