using System.CommandLine;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan;

/// <summary>What the commands that work from files have in common.</summary>
internal static class PlanOptions
{
    private const double DefaultTimeLimitSeconds = 30;

    public static Option<double?> TimeLimit { get; } = NumberOption.Within(
        "--time-limit", "SECONDS", 0.001, 1_000_000, $"How long a solver may search. Default: {DefaultTimeLimitSeconds}.");

    public static Option<string> Stations() => FileOption("--stations", "A site list, in metres or in degrees.");

    public static Option<string> Energy() => FileOption("--energy", "The samples: round,station,channel,dbm.");

    public static Option<string> FileOption(string name, string description) =>
        new(name) { Description = description, HelpName = "FILE" };

    public static Option<double?> RadiusM(string note = "") =>
        NumberOption.Within("--radius-m", "R", 0.0, 1e8, $"Stations this close are neighbours. {note}".TrimEnd());

    public static Option<double?> ThresholdDbm(string note = "") => NumberOption.Within<double>(
        "--threshold-dbm", "T", Limits.LowestLevelDbm, Limits.HighestLevelDbm, $"A channel is busy above this. {note}".TrimEnd());

    public static Option<string> Method(IEnumerable<string> names, string description) =>
        new Option<string>("--method") { Description = description }.AcceptOnlyFromAmong([.. names]);

    public static Option<T> Needed<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    public static T ValueOf<T>(this ParseResult parsed, Option<T?> needed)
        where T : struct => parsed.GetValue(needed)!.Value;

    public static void ShowPlanning(this ParseResult parsed, string method, bool isSolver = false) => parsed.ShowProgress(
        $"planning by {method}" + (isSolver ? $", for up to {parsed.SolverTime().TotalSeconds} s" : ""));

    public static TimeSpan SolverTime(this ParseResult parsed) =>
        TimeSpan.FromSeconds(parsed.GetValue(TimeLimit) ?? DefaultTimeLimitSeconds);
}
