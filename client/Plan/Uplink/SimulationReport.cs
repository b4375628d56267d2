using System.Text.Json.Nodes;
using IoTRan.Cli.Results;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Simulation;

namespace IoTRan.Cli.Plan.Uplink;

/// <summary>The plan and the baselines, simulated on the same packets.</summary>
internal sealed class SimulationReport(TrafficClass[] classes, SimulationOutcome[] outcomes)
{
    private const int MostClassColumns = 6;

    public JsonObject ToJson() => outcomes.ToJsonObject(outcome => outcome.Policy, ToJson);

    public IEnumerable<string> Lines()
    {
        string[] header = ["scheduler", "log utility", .. classes.Take(MostClassColumns).Select(each => $"{each.Name} (s)")];
        IEnumerable<string[]> byPolicy = outcomes.Select(string[] (outcome) =>
            [outcome.Policy, Show(outcome.LogUtility),
                .. outcome.Classes.Take(MostClassColumns).Select(seen => Show(seen.MeanS))]);
        IEnumerable<string[]> byClass = classes.Zip(outcomes[0].Classes, string[] (each, seen) =>
            [each.Name, $"{seen.Packets}", Show(seen.P50S), Show(seen.P95S), Show(seen.P99S), Show(seen.JitterS2)]);
        return
        [
            "",
            $"Simulated mean latencies, with 95% confidence intervals from {UplinkSimulator.Runs} runs:",
            .. Summaries.Columns(header, byPolicy),
            "",
            .. Summaries.Columns(["under the plan", "packets", "p50 (s)", "p95 (s)", "p99 (s)", "jitter (s^2)"], byClass),
        ];
    }

    private static string Show(Estimate? estimate) =>
        UplinkSummary.Seconds(estimate?.Value) + (estimate?.Margin is { } margin ? $" +-{margin:G2}" : "");

    private JsonObject ToJson(SimulationOutcome outcome) => new()
    {
        ["log_utility"] = outcome.LogUtility.ToJsonNode(),
        ["classes"] =
            classes.Zip(outcome.Classes).ToJsonObject(each => each.First.Name, each => each.Second.ToJsonNode()),
    };
}
