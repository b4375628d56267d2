using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Results;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Deflection;

namespace IoTRan.Cli.Deflection;

/// <summary>iotran deflection: how well each statistic tells an incumbent from noise, in theory and by simulation.</summary>
internal static class DeflectionCommand
{
    private const int DefaultRounds = 100_000;
    private const int GridSide = DeflectionSetup.GridSide;
    private const double GridStepM = DeflectionSetup.GridStepM;
    private const double LargestSnrDb = 60;

    // The theory multiplies matrices with a row and a column for each station.
    private const int MostStations = 500;

    private static readonly double[] DefaultSnrsDb = [-10, -5, 0, 5];

    private static readonly string[] Columns =
    [
        "snr_db", "single", "single_simulated", "smoothed", "smoothed_simulated",
        "diffusion", "diffusion_with_memory", "diffusion_simulated",
    ];

    private static readonly Option<string> Stations =
        PlanOptions.FileOption("--stations", $"A site list. Default: a {GridSide} by {GridSide} grid, {GridStepM} m apart.");

    private static readonly Option<double?> RadiusM = PlanOptions.RadiusM($"Default: {GridStepM}.");
    private static readonly Option<string> SnrDb = new("--snr-db")
    {
        Description = $"The incumbent's power over the noise's. Default: {string.Join(',', DefaultSnrsDb)}.",
        HelpName = "DB[,DB...]",
    };

    private static readonly Option<double?> Step =
        NumberOption.Within("--step", "MU", 1e-5, 0.5, "The step size. Default: 0.01.");

    private static readonly Option<double?> Smoothing =
        NumberOption.Within("--smoothing", "ZETA", 0.0, 0.9999, "The share of the mean kept each round. Default: 0.95.");

    private static readonly Option<int?> Rounds =
        NumberOption.Within("--rounds", "N", 100, int.MaxValue, $"How many to simulate. Default: {DefaultRounds}.");

    public static Command Create()
    {
        var command = new Command("deflection", "Work out diffusion's deflection coefficient, and simulate it. Needs no silo.")
        {
            Stations, RadiusM, SnrDb, Step, Smoothing, Rounds,
            CommonOptions.Seed, ResultOutput.Out, CommonOptions.Json,
        };
        command.SetLongAction(Run);
        return command.With(ReadingOptions.ForSites);
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        double[] snrsDb = parsed.GetValue(SnrDb) is { } list ? Array.ConvertAll(list.Split(','), ReadSnrDb) : DefaultSnrsDb;
        var setup = new DeflectionSetup(ReadGraph(parsed, cancellation), Snr: 0);
        setup = setup with
        {
            Step = parsed.GetValue(Step) ?? setup.Step,
            Smoothing = parsed.GetValue(Smoothing) ?? setup.Smoothing,
        };
        double?[][] rows = Array.ConvertAll(snrsDb, snrDb => RowFor(parsed, setup, snrDb, cancellation));
        if (rows.Any(row => row.Contains(null)))
        {
            parsed.Warn("the weights do not settle where a figure is missing. Give a smaller --step.");
        }

        var table = new FigureTable(Columns, rows.Select(row => row.Cast<object?>().ToArray()));
        output.Deliver(
            table,
            () => new JsonObject { ["stations"] = setup.Graph.Count, ["deflection"] = table.ToJson() },
            Summaries.Columns(Columns, rows.Select(row => Array.ConvertAll(row, figure => Figures.Fixed(figure, 3)))));
    }

    private static double?[] RowFor(ParseResult parsed, DeflectionSetup setup, double snrDb, CancellationToken cancellation)
    {
        parsed.ShowProgress($"simulating {snrDb} dB");
        setup = setup with { Snr = Decibels.ToLinear(snrDb) };
        var theory = new DeflectionTheory(setup);
        var simulated = DeflectionSimulation.Run(
            setup, parsed.GetValue(Rounds) ?? DefaultRounds, parsed.GetValue(CommonOptions.Seed), cancellation);
        Statistic[] statistics =
        [
            theory.SingleSample, simulated.SingleSample, theory.SmoothedEnergy, simulated.SmoothedEnergy,
            theory.Weight(withMemory: false), theory.Weight(withMemory: true), simulated.Weight,
        ];
        return [snrDb, .. statistics.Select(statistic => statistic.Deflection)];
    }

    private static double ReadSnrDb(string text) =>
        PlainNumber.Read(text) is >= -LargestSnrDb and <= LargestSnrDb and double snrDb
            ? snrDb
            : throw new BadInputException($"--snr-db: give numbers from -{LargestSnrDb} to {LargestSnrDb}, with commas between.");

    private static NeighbourGraph ReadGraph(ParseResult parsed, CancellationToken cancellation)
    {
        double radiusM = parsed.GetValue(RadiusM) ?? GridStepM;
        if (parsed.GetValue(Stations) is not { } path)
        {
            return DeflectionSetup.NineStations(radiusM);
        }

        Position[] positions = new PlanInput(parsed, path, cancellation).Positions;
        return positions.Length <= MostStations
            ? new NeighbourGraph(positions, radiusM)
            : throw new BadInputException($"--stations: {positions.Length} are too many. Give up to {MostStations}.");
    }
}
