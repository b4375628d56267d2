using System.CommandLine;
using IoTRan.Api;
using IoTRan.Formats;
using IoTRan.Radio;
using NodaTime;
using NodaTime.TimeZones;

namespace IoTRan.Cli.Signals;

/// <summary>The options that settle how times are read, and cut into slots.</summary>
internal static class TimeOptions
{
    private static readonly ChoiceOption<DateOrder> Order =
        new("--date-order", "Of day, month and year, for a log whose dates are all like 01/02/2026.");

    private static readonly ChoiceOption<TimeUnit> Unit =
        new("--time-unit", "What times that are numbers count. Default: Unix time, in the unit that their size shows.");

    private static readonly Option<string> Zone = new("--time-zone")
    {
        Description = "Of the times that name none, such as Europe/Paris. Default: UTC.",
        HelpName = "ZONE",
    };

    public static Option<double?> SlotSeconds { get; } = NumberOption.Within(
        "--slot-seconds", "S", 1e-6, 1e7,
        $"The length of the slots that times are cut into. Default: {LoRaSettings.UsualSlot.TotalSeconds} for LoRaWAN, "
            + $"and {ActivityLogReader.UsualSlot.TotalSeconds} for a log.");

    public static IReadOnlyList<Option> All => [SlotSeconds, Order, Unit, Zone];

    public static TimeSettings TimeSettings(this ParseResult parsed) =>
        new(Order.In(parsed), Unit.In(parsed), parsed.GetValue(Zone) is { } name ? ReadZone(name) : null);

    public static TimeSpan SlotLength(this ParseResult parsed, TimeSpan usual) => parsed.GetValue(SlotSeconds) is { } seconds
        ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
        : usual;

    // Windows has names of its own for the zones.
    private static DateTimeZone ReadZone(string name) =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(
            DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(name, name))
        ?? throw new BadInputException(
            $"{Zone.Name}: {UserText.Quote(name)} is not known. Give UTC, or a name like Europe/Paris.");
}
