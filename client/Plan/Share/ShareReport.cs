using System.Text.Json.Nodes;
using IoTRan.Cli.Results;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Cli.Plan.Share;

/// <summary>A plan of a shared band, as JSON and as a table.</summary>
internal sealed record ShareReport(Survey Survey, ShareOptions Options, SharePlan Plan)
{
    private readonly Repayment _repayment = new(Survey, Options.Rules);

    public ChannelRanking? Ranking { get; init; }

    /// <summary>Of all the moves together. Null if there are none, or they save nothing.</summary>
    public double? RepaidAfterMs => _repayment.TimeMs(Plan.Moves);

    public double? RepaidAfterMsOf(PlannedMove move) => _repayment.TimeMs(move);

    public string IdOf(int station) => Survey.Stations[station].Spec.Site.Id;

    public JsonObject ToJson(int skipped)
    {
        ExpectedLoss? today = Plan.CurrentLoss;
        return new JsonObject
        {
            ["channels"] = ByStation(station => Plan.Channels[station].ToJsonArray()),
            ["expected_loss"] = Plan.Loss.Total,
            ["current_expected_loss"] = today?.Total,
            ["moves"] = today is null ? null : Plan.Moves.Length,
            ["repaid_after_ms"] = Rounded(RepaidAfterMs),
            ["ranked_moves"] = today is null ? null : new JsonArray([.. Plan.Moves.Select(ToJson)]),
            ["ranked_channels"] = Ranking?.ToJson(),
            ["station_loss"] = ByStation(station => Plan.Loss.ByStation[station]),
            ["current_station_loss"] = today is null ? null : ByStation(station => today.ByStation[station]),
            ["preset"] = Survey.Plan.Standard,
            ["allowed"] = Survey.Allowed.ToJsonArray(),
            ["method"] = Options.Method.ToName(),
            ["skipped"] = skipped,
        };
    }

    /// <summary>A row for each channel held, so that --current reads it back.</summary>
    public FigureTable ToTable()
    {
        ILookup<int, double?> gains = Plan.Moves.ToLookup(move => move.Station, move => (double?)move.Gain);
        IEnumerable<object?[]> RowsOf(SurveyedStation surveyed, int station) =>
            from channel in Plan.Channels[station].Cast<int?>().DefaultIfEmpty()
            select new object?[]
            {
                IdOf(station), channel, Plan.Loss.ByStation[station], string.Join(' ', surveyed.Using),
                Plan.CurrentLoss?.ByStation[station], gains[station].FirstOrDefault(),
            };

        return new FigureTable(
            ["station", "channel", "expected_loss", "current_channels", "current_expected_loss", "move_gain"],
            Survey.Stations.SelectMany(RowsOf));
    }

    private static double? Rounded(double? timeMs) => timeMs is { } time && double.IsFinite(time) ? Math.Round(time) : null;

    private JsonObject ToJson(PlannedMove move) => new()
    {
        ["station"] = IdOf(move.Station),
        ["from"] = move.From.ToJsonArray(),
        ["to"] = move.To.ToJsonArray(),
        ["gain"] = move.Gain,
        ["repaid_after_ms"] = Rounded(RepaidAfterMsOf(move)),
    };

    private JsonObject ByStation(Func<int, JsonNode?> valueOf) =>
        Enumerable.Range(0, Survey.Stations.Length).ToJsonObject(IdOf, valueOf);
}
