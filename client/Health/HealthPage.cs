using System.Net;
using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;

namespace IoTRan.Cli.Health;

/// <summary>A health report as one page, which can be mailed: it has no script, and loads nothing.</summary>
internal static class HealthPage
{
    private const int MostRows = 2000;
    private const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

    private const string Style = """
        body { max-width: 1200px; margin: auto; padding: 20px; background: #f3f5f8; color: #17202b; }
        body { font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
        h1 { margin: 0; font-size: 22px; }
        h2 { margin: 24px 0 8px; font-size: 17px; }
        h3 { margin: 0 0 8px; font-size: 14px; }
        section { margin-bottom: 12px; padding: 12px 14px; border: 1px solid #d9dfe7; border-radius: 8px; }
        section { background: #fff; }
        .tiles, .plots { display: grid; gap: 0 12px; grid-template-columns: repeat(auto-fit, minmax(160px, 1fr)); }
        .plots { grid-template-columns: repeat(auto-fill, minmax(min(440px, 100%), 1fr)); }
        .tiles b { display: block; font-size: 22px; }
        .muted, th, ul { color: #55616f; }
        ol { margin: 0; padding-left: 22px; }
        ul { margin: 2px 0 10px; }
        img { width: 100%; height: auto; }
        .scroll { max-height: 520px; overflow: auto; }
        table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; }
        th, td { padding: 5px 14px 5px 0; border-bottom: 1px solid #d9dfe7; text-align: left; }
        th { position: sticky; top: 0; background: #fff; font-size: 12px; }
        @media print { .scroll { max-height: none; } }
        """;

    private static readonly string[] Definitions =
    [
        HealthSummary.Intervals + " They allow for losses that come in bursts.",
        "Frames are expected by each device's counter, from its first frame heard to its last, and afresh after a "
            + "reset. A lost frame is taken to have used the spreading factor of the nearest one heard.",
        "The margin is the SNR at a frame's best gateway, less what its spreading factor needs.",
        "A gateway's devices are all that it heard. It is best for those of which no other heard more.",
        "The duty cycle is that of a device's busiest hour in one sub-band, with its lost frames.",
    ];

    public static string Html(HealthReport report)
    {
        LorawanHealth health = report.Health;
        string title = $"LoRaWAN health: {Path.GetFileName(Path.TrimEndingDirectorySeparator(report.Name))}";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            {Text("title", title)}
            <style>
            {Style}
            </style>
            </head>
            <body>
            <main>
            {Text("h1", title)}
            {Text("p", $"{HealthTables.Scope(health)}. {HealthTables.Delivered(health)}")}
            <div class="tiles">{Tiles(health)}</div>
            <h2>Look at first</h2>
            <section>{Findings(health)}{Each(health.Notes, note => Text("p", note))}</section>
            {(report.Comparison is { } comparison ? Comparison(comparison) : "")}
            <h2>{(report.Comparison is null ? "The period" : "The later period")}</h2>
            {Plots(HealthPlots.Of(health))}
            {Each(HealthTables.Of(health, MostRows), Table)}
            <h2>How to read it</h2>
            <div class="muted">{Each(Definitions, each => Text("p", each))}</div>
            </main>
            </body>
            </html>
            """;
    }

    private static string Tiles(LorawanHealth health)
    {
        (string Name, string Value)[] tiles =
        [
            ("Delivery", HealthWords.Percent(health.Delivery.Value)),
            ("Frames lost", $"{health.FramesExpected - health.FramesReceived}"),
            ("Mean SNR margin", HealthTables.Decibels(health.MarginDb?.Value)),
            ("Airtime", HealthTables.Airtime(health.AirtimeS)),
            ("Devices to look at",
                $"{health.Devices.Count(device => device.Findings.Count > 0)} of {health.DeviceCount}"),
        ];
        return Each(tiles, tile => $"<section>{Text("span", tile.Name)}{Text("b", tile.Value)}</section>");
    }

    private static string Findings(LorawanHealth health)
    {
        static string Item(HealthFinding finding) =>
            $"<li>{Text("b", finding.Summary)} {Text("span", finding.Advice)}"
            + $"<ul>{Each(finding.Examples, example => Text("li", example))}</ul></li>";

        return health.Findings.Count == 0 ? HealthSummary.NothingFound : $"<ol>{Each(health.Findings, Item)}</ol>";
    }

    private static string Comparison(HealthComparison comparison)
    {
        HealthTable[] tables = HealthTables.Of(comparison, MostRows);
        return "<h2>What has changed</h2>"
            + Each([HealthTables.Scope(comparison), .. HealthTables.LeftOut(comparison)], line => Text("p", line))
            + Table(tables[0]) + Plots(HealthPlots.Of(comparison)) + Each(tables[1..], Table);
    }

    private static string Plots(IEnumerable<HealthPlot> plots)
    {
        static string Figure(HealthPlot plot) =>
            $"<section>{Text("h3", plot.Title)}<img alt=\"{WebUtility.HtmlEncode(plot.Title)}, as a plot\" "
            + $"width=\"{HealthPlots.WidthPixels}\" height=\"{HealthPlots.HeightPixels}\" "
            + $"src=\"data:image/png;base64,{Convert.ToBase64String(plot.Png)}\"></section>";

        return $"<div class=\"plots\">{Each(plots, Figure)}</div>";
    }

    private static string Table(HealthTable table)
    {
        static string Row(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Select(cell => Text(tag, cell)))}</tr>";

        return table.Rows.Length == 0
            ? ""
            : $"<section>{Text("h3", table.Heading)}<div class=\"scroll\" tabindex=\"0\"><table>"
                + $"<thead>{Row("th", table.Header)}</thead><tbody>{Each(table.Rows, row => Row("td", row))}</tbody>"
                + "</table></div></section>";
    }

    private static string Each<T>(IEnumerable<T> items, Func<T, string> html) => string.Join('\n', items.Select(html));

    // All that comes from the input passes through here, so no id can turn into markup.
    private static string Text(string tag, string text) => $"<{tag}>{WebUtility.HtmlEncode(text)}</{tag}>";
}
