using System.CommandLine;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>The options that say what is to be done with a sweep's levels.</summary>
internal static class SweepOptions
{
    public static Option<double?> AboveFloor { get; } = NumberOption.Within<double>(
        "--above-floor-db", "X", Limits.LeastAboveFloorDb, Limits.MostAboveFloorDb,
        "In a sweep, the threshold lies this far above the noise floor, which is learned. "
        + $"Default: {Limits.UsualAboveFloorDb}, unless the levels are calibrated.");

    public static Option<double?> TrimEdges { get; } = NumberOption.Within(
        "--trim-edges", "PERCENT", 0.0, 45, "In a sweep, leave this much of each hop out at each end, where it reads low.");

    public static Option<string[]> Mask { get; } = new("--mask")
    {
        Description = "In a sweep, leave out a spur, such as 868.155M or 868.1M:868.2M. Repeat it for more.",
        HelpName = "HZ[:HZ]",
    };

    public static IReadOnlyList<Option> All => [AboveFloor, TrimEdges, Mask];

    public static SweepSettings Read(ParseResult parsed, double? offsetDb = null)
    {
        if (offsetDb is not (null or 0) && parsed.GetValue(AboveFloor) is not null)
        {
            throw new BadInputException(
                "--offset-db has no effect on levels that are taken above the floor. Leave one out.");
        }

        return new SweepSettings
        {
            OffsetDb = offsetDb,
            AboveFloorDb = parsed.GetValue(AboveFloor),
            TrimShare = (parsed.GetValue(TrimEdges) ?? 0) / 100,
            Mask = SpurMask.Parse(parsed.GetValue(Mask) ?? []),
        };
    }
}
