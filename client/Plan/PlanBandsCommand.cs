using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Cli.Results;
using IoTRan.Exact.Assignment;
using IoTRan.Exact.Solving;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Assignment;

namespace IoTRan.Cli.Plan;

/// <summary>iotran plan bands: which band each station senses.</summary>
internal static class PlanBandsCommand
{
    // The solvers have a variable for each station and band, and the measures a distance.
    private const long MostPairs = 4_000_000;

    private static readonly Option<string> Stations = PlanOptions.Stations().Needed();
    private static readonly Option<int?> Bands =
        NumberOption.Within("--bands", "L", 1, BandPlan.MostChannels, "How many bands there are.").Needed();

    private static readonly Option<string> Method =
        PlanOptions.Method(["coverage", "kmeans", "lp", "exact", "random"], "Default: coverage.");

    public static Command Create()
    {
        var command = new Command("bands", "Choose the band that each station senses.")
        {
            Stations, Bands, Method, PlanOptions.TimeLimit, CommonOptions.Seed, ResultOutput.Out,
        };
        command.SetLongAction(Run);
        return command.With(ReadingOptions.ForSites);
    }

    public static PlanInput Read(ParseResult parsed, CancellationToken cancellation) =>
        new(parsed, parsed.GetRequiredValue(Stations), cancellation);

    public static int BandCount(ParseResult parsed) => parsed.ValueOf(Bands);

    public static string MethodOf(ParseResult parsed) => parsed.GetValue(Method) ?? "coverage";

    public static (int[] BandOf, Proof? Proof) Assign(
        ParseResult parsed, PlanInput input, double[] costsM, CancellationToken cancellation)
    {
        int bands = SensedBands(parsed, input.Stations.Count);
        (string method, int seed) = (MethodOf(parsed), parsed.GetValue(CommonOptions.Seed));
        parsed.ShowPlanning(method, isSolver: method is "exact" or "lp");
        ProvenBands? proven = method switch
        {
            "exact" => BandPrograms.Solve(costsM, bands, parsed.SolverTime(), cancellation: cancellation),
            "lp" => BandPrograms.RelaxAndRound(costsM, bands, parsed.SolverTime(), cancellation) ?? throw ProofOutput.OutOfTime(),
            _ => null,
        };
        int[] byLot = RandomAssignment.Assign(costsM.Length, bands, seed);
        int[] bandOf = proven?.BandOf ?? method switch
        {
            "coverage" => CoverageAssignment.Assign(input.Positions, bands, byLot, cancellation),
            "kmeans" => KMeansAssignment.Assign(input.Positions, bands, seed, cancellation),
            _ => byLot,
        };
        return (bandOf, proven?.Proof);
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        PlanInput input = Read(parsed, cancellation);
        parsed.ShowProgress("measuring distances");
        double[] costsM = AssignmentMeasures.ReportCostsM(input.Positions);
        (int[] bandOf, Proof? proof) = Assign(parsed, input, costsM, cancellation);
        parsed.ShowProgress("measuring the plan");
        Deliver(output, input, MethodOf(parsed), bandOf, costsM, proof);
    }

    private static int SensedBands(ParseResult parsed, int stations)
    {
        int bands = parsed.ValueOf(Bands);
        if ((long)Math.Min(bands, stations) * stations > MostPairs)
        {
            throw new BadInputException(
                $"--bands: {bands} are too many for {stations} stations. Give up to {MostPairs / stations}.");
        }

        if (bands > stations)
        {
            parsed.Warn($"there are more bands than stations, so nobody senses the bands from {stations} up.");
        }

        return Math.Min(bands, stations);
    }

    private static void Deliver(ResultOutput output, PlanInput input, string method, int[] bandOf, double[] costsM, Proof? proof)
    {
        int bands = bandOf.Max() + 1;
        double worstCostM = AssignmentMeasures.WorstBandCostM(costsM, bandOf);
        double costBoundM = proof?.Bound ?? AssignmentMeasures.WorstBandCostBoundM(costsM, bands);
        SensorDistances found = AssignmentMeasures.Distances(input.Positions, bandOf);
        SensorDistances bounds = AssignmentMeasures.DistanceBounds(input.Positions, bands);
        var json = new JsonObject
        {
            ["bands"] = input.ByStation(station => bandOf[station]),
            ["method"] = method,
            ["z_m"] = worstCostM,
            ["z_bound_m"] = costBoundM,
            ["mean_distance_m"] = found.MeanM,
            ["mean_distance_bound_m"] = bounds.MeanM,
            ["worst_distance_m"] = found.WorstM,
            ["worst_distance_bound_m"] = bounds.WorstM,
            ["skipped"] = input.Skipped.Count,
        };
        string finished = method == "lp" ? "rounded" : "optimal";
        json.AddProof(proof, finished);
        output.Deliver(PlanTables.Bands(input.Stations.Select(site => site.Id).Zip(bandOf)), () => json, [
            .. input.Listing(["band"], station => [$"{bandOf[station]}"]),
            $"{Summaries.Count(bandOf.Length, "station")} on {Summaries.Count(bands, "band")}, by {method}.",
            $"Distance to a band's nearest sensor: mean {found.MeanM:0} m (at best {bounds.MeanM:0}), "
                + $"worst {found.WorstM:0} m (at best {bounds.WorstM:0}).",
            $"Report cost of the dearest band (Z): {worstCostM:0} m (at best {costBoundM:0}).",
            .. proof is null ? [] : new[] { ProofOutput.Sentence(proof, finished) },
        ]);
    }
}
