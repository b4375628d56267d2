using System.Globalization;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cli.Plan;

public sealed class SharedCaseCommandTests
{
    [SharedTheory]
    [InlineData("sense-wide", "single", "single_sample")]
    [InlineData("sense-wide", "diffusion", "diffusion")]
    [InlineData("sense-wide", "level", "level")]
    [InlineData("sense-wide", "rotating", "rotating")]
    [InlineData("sense-narrow", "single", "single_sample")]
    [InlineData("sense-narrow", "diffusion", "diffusion")]
    [InlineData("sense-narrow", "level", "level")]
    public async Task Sense_SharedCase_GivesEveryKnownFigure(string name, string method, string prefix)
    {
        Dictionary<string, string> known = Known(name);

        JsonNode plan = await PlanAsync(
            "sense", name, "--energy", FileOf(name, "energy"), "--truth", FileOf(name, "truth"), "--method", method,
            "--channels", known["channels"], "--threshold-dbm", known["threshold_dbm"]);

        Assert.All(["rounds", "truly_free", "truly_busy"], figure => Assert.Equal(known[figure], $"{plan[figure]}"));
        Assert.All(["free_correct", "missed"], figure => Assert.Equal(known[$"{prefix}_{figure}"], $"{plan[figure]}"));
        int listedFree = plan["free"]!.AsObject().Sum(station => station.Value!.AsArray().Count);
        Assert.Equal((int)plan["free_correct"]! + (int)plan["missed"]!, listedFree);
        if (known.TryGetValue($"{prefix}_unknown", out string? unknown))
        {
            Assert.Equal(unknown, $"{plan["unknown_blocks"]}");
        }
    }

    [SharedTheory]
    [InlineData("alloc-grid")]
    [InlineData("alloc-ties")]
    [InlineData("alloc-city")]
    public async Task Channels_SharedCase_GivesTheKnownFigures(string name)
    {
        Dictionary<string, string> known = Known(name);
        double Figure(string metric) => double.Parse(known[metric], CultureInfo.InvariantCulture);
        Task<JsonNode> ByAsync(params string[] options) =>
            PlanAsync("channels", name, ["--rewards", FileOf(name, "rewards"), .. options]);

        Dictionary<string, JsonNode> plans = new()
        {
            ["greedy"] = await ByAsync("--method", "greedy"),
            ["degree_greedy"] = await ByAsync("--method", "degree-greedy"),
            ["ladder"] = await ByAsync("--method", "ladder", "--polish", "false", "--demand", known["ladder_demand"]),
        };

        foreach ((string prefix, JsonNode plan) in plans)
        {
            Assert.All(
                ["reward", "grants", "starved", "phases"],
                figure => Assert.Equal(Figure($"{prefix}_{figure}"), (double)plan[figure]!, tolerance: 0.005));
        }

        Assert.InRange((double)(await ByAsync())["reward"]! / Figure("milp_optimum"), 0.98, 1.00001);
        JsonNode usual = await ByAsync("--method", "ladder", "--demand", known["ladder_demand"]);
        Assert.True((double)usual["reward"]! > 1.1 * Figure("ladder_reward"), $"{usual["reward"]}");
        Assert.True((int)usual["starved"]! <= Figure("ladder_starved"));
        JsonNode printed = await ByAsync("--method", "fast-printed");
        Assert.Equal(Figure("printed_fast_overloaded_pairs_iter50"), (int)printed["overloaded"]!);
    }

    private static async Task<JsonNode> PlanAsync(string what, string name, params string[] options)
    {
        string[] common = ["--stations", FileOf(name, "stations"), "--radius-m", RowsOf(name).First()[1], "--json"];
        return (await CommandRun.OfAsync(["plan", what, .. common, .. options])).Json;
    }

    private static string FileOf(string name, string kind) => Repository.Shared($"cases/spectrum/{name}-{kind}.csv");

    private static Dictionary<string, string> Known(string name) => RowsOf(name).ToDictionary(row => row[2], row => row[3]);

    private static IEnumerable<string[]> RowsOf(string name) =>
        File.ReadLines(Repository.Shared("cases/spectrum/expected.csv"))
            .Select(line => line.Split(',')).Where(row => row[0] == name);
}
