using IoTRan.Cli.Results;
using IoTRan.Spectrum.Metrics;
using IoTRan.Studies.Spectrum;

namespace IoTRan.Cli.Compare;

/// <summary>One scheme's outcomes over all trials. Sensing is pooled over their blocks, and the rest is averaged.</summary>
internal sealed class SchemeFigures(IReadOnlyList<Outcome> outcomes)
{
    private readonly SensingScore _score = SensingScore.Pooled([.. outcomes.Select(outcome => outcome.Score)]);

    private string Sensing => outcomes[0].Sensing;

    private string? Allocation => outcomes[0].Allocation;

    private double? Served => Mean(uplink => uplink.DevicesServed);

    private double? SinrDb => Mean(uplink => uplink.MeanSinrDb);

    private double? SumRateBps => Mean(uplink => uplink.SumRateBps);

    private double? InrDb => Mean(uplink => uplink.MeanInrDb);

    private double? FeasibleShare => Allocation is null ? null : outcomes.Average(outcome => outcome.IsFeasible ? 1 : 0);

    public static SchemeFigures[] Of(IEnumerable<Outcome> outcomes) =>
        [.. outcomes.GroupBy(outcome => (outcome.Sensing, outcome.Allocation)).Select(scheme => new SchemeFigures([.. scheme]))];

    public static FigureTable ToTable(SchemeFigures[] schemes) => new(
        [
            "sensing", "allocation", "utilisation", "misdetection",
            "devices_served", "mean_sinr_db", "sum_rate_bps", "mean_inr_db", "feasible_share",
        ],
        schemes.Select(each => new object?[]
        {
            each.Sensing, each.Allocation, each._score.Utilisation, each._score.Misdetection,
            each.Served, each.SinrDb, each.SumRateBps, each.InrDb, each.FeasibleShare,
        }));

    public static IEnumerable<string> Summary(SchemeFigures[] schemes)
    {
        string[][] sensing = [.. schemes.Where(each => each.Allocation is null).Select(each => each.SensingCells())];
        string[][] allocation = [.. schemes.Where(each => each.Allocation is not null).Select(each => each.AllocationCells())];
        string[] header = ["sensing", "allocation", "served", "SINR dB", "sum rate Gb/s", "INR dB", "feasible"];
        IEnumerable<string> lines = Summaries.Columns(["sensing", "utilisation", "misdetection"], sensing);
        return allocation.Length == 0 ? lines : [.. lines, "", .. Summaries.Columns(header, allocation)];
    }

    private string[] SensingCells() => [Sensing, Figures.Percent(_score.Utilisation), Figures.Percent(_score.Misdetection)];

    private string[] AllocationCells() =>
    [
        Sensing, Allocation!, Figures.Fixed(Served, 1), Figures.Fixed(SinrDb, 1), Figures.Fixed(SumRateBps / 1e9, 2),
        Figures.Fixed(InrDb, 1), Figures.Percent(FeasibleShare),
    ];

    private double? Mean(Func<UplinkScore, double?> figure) =>
        outcomes.Average(outcome => outcome.Uplink is null ? null : figure(outcome.Uplink));
}
