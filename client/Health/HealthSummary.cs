using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;

namespace IoTRan.Cli.Health;

/// <summary>The readable form of a health report.</summary>
internal static class HealthSummary
{
    public const string NothingFound = "Nothing stands out.";
    public const string Intervals = "Ranges in brackets are 95% confidence intervals.";

    private const int MostRows = 10;
    private const int MostExamples = 3;

    public static IEnumerable<string> Lines(HealthReport report)
    {
        LorawanHealth health = report.Health;
        return
        [
            $"{report.Name}: {HealthTables.Scope(health)}.",
            HealthTables.Delivered(health),
            "",
            health.Findings.Count == 0 ? NothingFound : "Look at first:",
            .. health.Findings.SelectMany(Lines),
            .. HealthTables.Of(health, MostRows).SelectMany(Lines),
            .. report.Comparison is { } comparison ? Lines(comparison) : [],
            "",
            .. health.Notes,
            Intervals,
        ];
    }

    private static IEnumerable<string> Lines(HealthComparison comparison) =>
    [
        "",
        HealthTables.Scope(comparison),
        .. HealthTables.LeftOut(comparison),
        .. HealthTables.Of(comparison, MostRows).SelectMany(Lines),
    ];

    private static IEnumerable<string> Lines(HealthFinding finding, int place) =>
    [
        $"{place + 1}. {finding.Summary} {finding.Advice}",
        .. finding.Examples.Take(MostExamples).Select(example => $"     {example}"),
    ];

    private static IEnumerable<string> Lines(HealthTable table) =>
        table.Rows.Length == 0 ? [] : ["", $"{table.Heading}:", .. Summaries.Columns(table.Header, table.Rows)];
}
