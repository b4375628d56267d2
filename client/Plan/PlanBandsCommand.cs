using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Cli.Results;
using IoTRan.Exact;
using IoTRan.Radio;
using IoTRan.Spectrum;
using IoTRan.Spectrum.Assignment;

namespace IoTRan.Cli.Plan;

/// <summary>iotran plan bands: which band each station senses.</summary>
internal static class PlanBandsCommand
{
    private static readonly Option<string> Stations = PlanOptions.Stations().Needed();
    private static readonly Option<int?> Bands =
        NumberOption.Within("--bands", "L", 1, BandPlan.MostChannels, "How many bands there are.").Needed();

    private static readonly Option<string> Method =
        PlanOptions.Method(SolverPlanning.BandMethods, "Default: coverage.");

    public static Command Create()
    {
        var command = new Command("bands", "Choose the band that each station senses.")
        {
            Stations, Bands, Method, PlanOptions.TimeLimit, CommonOptions.Seed, ResultOutput.Out,
        };
        command.SetLongAction(Run);
        return command.With(ReadingOptions.ForSites);
    }

    public static int BandCount(ParseResult parsed) => parsed.ValueOf(Bands);

    public static string MethodOf(ParseResult parsed) => parsed.GetValue(Method) ?? BandMethod.Coverage.ToName();

    public static (PlanInput Input, BandProblem Problem) Read(ParseResult parsed, CancellationToken cancellation)
    {
        var input = new PlanInput(parsed, parsed.GetRequiredValue(Stations), cancellation);
        var problem = new BandProblem(input.Stations, BandCount(parsed));
        if (problem.SensedBands < BandCount(parsed))
        {
            parsed.Warn(
                $"there are more bands than stations, so nobody senses the bands from {problem.SensedBands} up.");
        }

        return (input, problem);
    }

    public static BandPlanResult Plan(ParseResult parsed, BandProblem problem, CancellationToken cancellation)
    {
        string method = MethodOf(parsed);
        int seed = parsed.GetValue(CommonOptions.Seed);
        parsed.ShowPlanning(method, isSolver: method is SolverPlanning.Exact or SolverPlanning.Lp);
        return SolverPlanning.PlanBands(problem, method, seed, parsed.SolverTime(), cancellation: cancellation)
            ?? throw ProofOutput.OutOfTime();
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        (PlanInput input, BandProblem problem) = Read(parsed, cancellation);
        BandPlanResult plan = Plan(parsed, problem, cancellation);

        string method = MethodOf(parsed);
        string finished = method == SolverPlanning.Lp ? "rounded" : "optimal";
        int[] bandOf = [.. problem.StationIds.Select(id => plan.Bands[id])];
        var json = new JsonObject
        {
            ["bands"] = input.ByStation(station => bandOf[station]),
            ["method"] = method,
            ["z_m"] = plan.WorstBandCostM,
            ["z_bound_m"] = plan.WorstBandCostBoundM,
            ["mean_distance_m"] = plan.MeanDistanceM,
            ["mean_distance_bound_m"] = plan.MeanDistanceBoundM,
            ["worst_distance_m"] = plan.WorstDistanceM,
            ["worst_distance_bound_m"] = plan.WorstDistanceBoundM,
            ["skipped"] = input.Files.Skipped,
        };
        json.AddProof(plan.Proof, finished);
        output.Deliver(PlanTables.Bands(problem.StationIds.Zip(bandOf)), () => json,
        [
            .. input.Listing(["band"], station => [$"{bandOf[station]}"]),
            $"{Words.Count(bandOf.Length, "station")} on {Words.Count(problem.SensedBands, "band")}, "
                + $"by {method}.",
            $"Distance to a band's nearest sensor: "
                + $"mean {plan.MeanDistanceM:0} m (at best {plan.MeanDistanceBoundM:0}), "
                + $"worst {plan.WorstDistanceM:0} m (at best {plan.WorstDistanceBoundM:0}).",
            $"Report cost of the dearest band (Z): {plan.WorstBandCostM:0} m (at best {plan.WorstBandCostBoundM:0}).",
            .. ProofOutput.Lines(plan.Proof, finished),
        ]);
    }
}
