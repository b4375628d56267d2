using IoTRan.Cli.Results;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Cli.Plan.Share;

/// <summary>The readable form of a shared band's plan.</summary>
internal static class ShareSummary
{
    public static IEnumerable<string> Lines(ShareReport report)
    {
        IEnumerable<string>[] parts = report switch
        {
            { Ranking: { } ranking } => [ranking.Lines(), report.Plan.CurrentLoss is null ? [] : [Verdict(report)]],
            { Plan.CurrentLoss: { } today } => [Moves(report, today), Comparison(report, today), [Verdict(report)]],
            _ => [Stations(report), [Total(report)]],
        };
        foreach (string line in parts.SelectMany(part => part))
        {
            yield return line;
        }
    }

    /// <summary>With three digits, since a good plan's losses are far below 0.1%.</summary>
    public static string Percent(double share) => Math.Abs(100 * share) switch
    {
        0 => "0%",
        < 0.00005 => "~0%",
        < 0.1 => $"{100 * share:0.0000}%",
        < 1 => $"{100 * share:0.000}%",
        < 10 => $"{100 * share:0.00}%",
        _ => $"{100 * share:0.0}%",
    };

    private static IEnumerable<string> Stations(ShareReport report) => Summaries.Columns(
        ["station", "channels", "loss"],
        report.Plan.Channels.Select(string[] (channels, station) =>
            [report.IdOf(station), channels.Ranges(), Percent(report.Plan.Loss.ByStation[station])]));

    private static string Total(ShareReport report) =>
        $"{Scope(report)}: expected loss {Percent(report.Plan.Loss.Total)}, worst station {Worst(report, report.Plan.Loss)}.";

    // The best moves first, and then the stations that stay or are new.
    private static IEnumerable<string> Moves(ShareReport report, ExpectedLoss today)
    {
        SharePlan plan = report.Plan;
        string[] RowOf(int station, PlannedMove? move) =>
        [
            report.IdOf(station), report.Survey.Stations[station].Using.Ranges(), plan.Channels[station].Ranges(),
            Percent(today.ByStation[station]), Percent(plan.Loss.ByStation[station]),
            move is null ? "" : Percent(move.Gain), move is null ? "" : Duration(report.RepaidAfterMsOf(move)),
        ];

        IEnumerable<int> others = Enumerable.Range(0, plan.Channels.Length).Except(plan.Moves.Select(move => move.Station));
        return Summaries.Columns(
            ["station", "today", "plan", "loss today", "loss in plan", "network's gain", "repaid after"],
            plan.Moves.Select(move => RowOf(move.Station, move)).Concat(others.Select(station => RowOf(station, move: null))));
    }

    private static IEnumerable<string> Comparison(ShareReport report, ExpectedLoss today) => Summaries.Columns(
        ["", "today", "plan"],
        [
            ["expected loss", Percent(today.Total), Percent(report.Plan.Loss.Total)],
            ["worst station", Worst(report, today), Worst(report, report.Plan.Loss)],
        ]).Prepend("");

    private static string Verdict(ShareReport report)
    {
        string moves = Words.Count(report.Plan.Moves.Length, "move");
        string outage = Duration(report.Options.Rules.OutageMs);
        string each = report.Plan.Moves.Length > 1 ? " each" : "";
        return report switch
        {
            { Plan.Moves: [], Options.MostMoves: 0 } => $"{Scope(report)}: no move is allowed.",
            { Plan.Moves: [] } => $"{Scope(report)}: no move would repay its outage of {outage}.",
            { RepaidAfterMs: { } timeMs } => $"{Scope(report)}: {moves} of {outage}{each}, repaid after {Duration(timeMs)}.",
            _ => $"{Scope(report)}: {moves} of {outage}{each}, which the allowed channels or the demands force.",
        };
    }

    private static string Scope(ShareReport report) =>
        $"{Words.Count(report.Survey.Stations.Length, "station")} on "
        + $"{Words.Count(report.Survey.Allowed.Count, "channel")} of {report.Survey.Plan.Standard}, "
        + $"by {report.Options.Method.ToName()}";

    private static string Worst(ShareReport report, ExpectedLoss loss)
    {
        (int station, double share) = loss.ByStation.Index().MaxBy(each => each.Item);
        return $"{Percent(share)} ({report.IdOf(station)})";
    }

    private static string Duration(double? timeMs) => (timeMs / 1000) switch
    {
        < 10 and double seconds => $"{seconds:0.#} s",
        < 120 and double seconds => $"{seconds:0} s",
        < 7200 and double seconds => $"{seconds / 60:0} min",
        < 172_800 and double seconds => $"{seconds / 3600:0} h",
        < 31_536_000 and double seconds => $"{seconds / 86_400:0} days",
        null => "never",
        _ => "over a year",
    };
}
