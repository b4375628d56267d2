using System.Text.Json.Nodes;
using IoTRan.Commands;
using IoTRan.Commands.Emulate;
using IoTRan.Emulator.Scoring;

namespace IoTRan.Tests.Commands;

public sealed class OutputTests
{
    private static readonly Dictionary<string, Scoreboard> Boards = new()
    {
        ["tuned"] = new Scoreboard(Stations: 2) { Utilisation = 0.975, VacateMs = new Latencies(4, 9, 30) },
    };

    [Fact]
    public void Json_MissingValues_AreNullUnderThePromisedNames()
    {
        const string Expected = """
            {"tuned": {"stations": 2, "rounds_per_second": null, "utilisation": 0.975, "misdetection": null, "conflicts": 0,
                       "overlaps": 0, "starved": null, "vacate_ms": {"p50": 4, "p99": 9, "count": 30},
                       "channels_held": null,
                       "held_busy": null, "rounds": 0, "warm_up_rounds": 0, "offered": null, "delivered": null, "queued": null,
                       "lost": null, "lost_by_class": null, "latency_s": null, "log_utility": null,
                       "worst_station_share": null, "incumbent_inr_db": null, "harmful_share": null}}
            """;

        Assert.Equal(JsonNode.Parse(Expected)!.ToJsonString(), ScoreboardText.Json(Boards));
    }

    [Fact]
    public void Table_MissingValues_AreDashes()
    {
        string table = ScoreboardText.Table(Boards);

        Assert.Matches(@"Utilisation .* 97\.5%", table);
        Assert.Matches("Starved stations +-", table);
    }

    [Fact]
    public void ProgressLine_NotOnATerminal_WritesALineEveryFiveSeconds()
    {
        var log = new StringWriter { NewLine = "\n" };
        var progress = new ProgressLine(log, isTerminal: false);

        for (int second = 1; second < 10; second++)
        {
            progress.OnProgress(TimeSpan.FromSeconds(second), Boards, isWarmingUp: false);
        }

        Assert.Equal("1 s, found/missed/conflicts: tuned 97.5%/-/0\n5 s, found/missed/conflicts: tuned 97.5%/-/0\n", $"{log}");
    }

    [Fact]
    public void ProgressLine_OnATerminal_ShowsMarkupAsItIs_AndNothingOnceEnded()
    {
        var terminal = new StringWriter { NewLine = "\n" };
        var progress = new ProgressLine(terminal, isTerminal: true) { Step = "[red]:smile:.csv" };

        progress.Show(TimeSpan.FromSeconds(2));
        progress.Step = "done";
        progress.Show(TimeSpan.FromSeconds(2));
        progress.End();
        progress.Show(TimeSpan.FromSeconds(3));
        progress.OnNotice("Hello [/].");

        Assert.Matches(@"2 s, \[red]:smile:\.csv\r2 s, done {12}\r", $"{terminal}");
        Assert.DoesNotContain("3 s", $"{terminal}");
        Assert.EndsWith("Hello [/].\n", $"{terminal}");
    }
}
