using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Results;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Studies.Spectrum;

namespace IoTRan.Cli.Compare;

/// <summary>iotran compare: every sensing and allocation scheme side by side, on the paper's small network.</summary>
internal static class CompareCommand
{
    private const int DefaultRuns = 10;
    private const int DefaultRounds = 20;
    private const double DefaultThresholdDbm = -62;

    private static readonly Option<int?> Runs =
        NumberOption.Within("--runs", "N", 1, 10_000, $"How many networks to draw. Default: {DefaultRuns}.");

    private static readonly Option<int?> Rounds =
        NumberOption.Within("--rounds", "N", 1, 1000, $"Sensing rounds in each. Default: {DefaultRounds}.");

    private static readonly Option<int?> Stations =
        NumberOption.Within("--stations", "N", 1, 2500, $"Stations on the grid. Default: {Scenario.Grid.Stations}.");

    private static readonly Option<int?> Incumbents =
        NumberOption.Within("--incumbents", "N", 0, 2500, "Incumbents among them. Default: one for every 5 stations.");

    private static readonly Option<double?> SpacingM =
        NumberOption.Within("--spacing-m", "M", 1.0, 100_000, $"The grid's step. Default: {Scenario.Grid.SpacingM}.");

    private static readonly Option<double?> RadiusM = PlanOptions.RadiusM($"Default: {Scenario.Grid.RadiusM}.");
    private static readonly Option<double?> ThresholdDbm = PlanOptions.ThresholdDbm($"Default: {DefaultThresholdDbm}.");
    private static readonly Option<bool> SensingOnly = new("--sensing-only") { Description = "Leave allocation out." };

    public static Command Create()
    {
        var command = new Command("compare", "Score every sensing and allocation scheme on simulated networks. Needs no silo.")
        {
            Runs, Rounds, Stations, Incumbents, SpacingM, RadiusM, ThresholdDbm, SensingOnly,
            PlanOptions.TimeLimit, CommonOptions.Seed, ResultOutput.Out, CommonOptions.Json,
        };
        command.SetLongAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        int runs = parsed.GetValue(Runs) ?? DefaultRuns;
        Random seeds = Seeds.Stream(parsed.GetValue(CommonOptions.Seed));
        List<Outcome> outcomes = [];
        for (int run = 0; run < runs; run++)
        {
            parsed.ShowProgress($"network {run + 1} of {runs}");
            var trial = Trial.Draw(ReadWorld(parsed, seeds.Next()), parsed.GetValue(Rounds) ?? DefaultRounds, cancellation);
            outcomes.AddRange(Comparison.Sense(trial, cancellation));
            outcomes.AddRange(parsed.GetValue(SensingOnly) ? [] : Comparison.Allocate(trial, parsed.SolverTime(), cancellation));
        }

        if (outcomes.Any(outcome => outcome.RanOutOfTime))
        {
            parsed.Warn("exact ran out of time, so its figures may be short of the optimum. Give a larger --time-limit.");
        }

        SchemeFigures[] schemes = SchemeFigures.Of(outcomes);
        FigureTable table = SchemeFigures.ToTable(schemes);
        double busyShare = outcomes.Average(outcome => outcome.Score.BusyShare);
        string heading = $"{Words.Count(runs, "network")}, {Figures.Percent(busyShare)} truly busy.";
        output.Deliver(
            table,
            () => new JsonObject { ["runs"] = runs, ["busy_share"] = busyShare, ["schemes"] = table.ToJson() },
            [heading, "", .. SchemeFigures.Summary(schemes)]);
    }

    private static WorldSettings ReadWorld(ParseResult parsed, int seed)
    {
        Scenario scenario = Scenario.Grid with
        {
            Stations = parsed.GetValue(Stations) ?? Scenario.Grid.Stations,
            SpacingM = parsed.GetValue(SpacingM) ?? Scenario.Grid.SpacingM,
            RadiusM = parsed.GetValue(RadiusM) ?? Scenario.Grid.RadiusM,
            ThresholdDbm = parsed.GetValue(ThresholdDbm) ?? DefaultThresholdDbm,
            ToggleRounds = 0,
        };
        return new WorldSettings(scenario, seed) { IncumbentCount = parsed.GetValue(Incumbents) };
    }
}
