using System.Text.Json.Nodes;
using IoTRan.Control.Uplink;
using IoTRan.Uplink.Model;

namespace IoTRan.Formats;

/// <summary>Writes an uplink file with a line for each class and each aggregator, which suits editors and diffs.</summary>
public static class UplinkFileWriter
{
    public static string ToJson(this UplinkProblem problem)
    {
        TrafficClass[] classes = problem.Traffic.Classes;
        JsonObject ByName(double[] rates) =>
            new(classes.Zip(rates, (each, rate) => KeyValuePair.Create(each.Name, (JsonNode?)rate)));
        JsonObject AggregatorOf(Aggregator each) => new()
        {
            ["id"] = each.Id,
            [each.RateBps is null ? "subcarrier_bps" : "rate_bps"] = each.RateBps ?? each.SubcarrierBps,
            ["arrivals"] = ByName(each.ArrivalsPerS),
        };

        var server = new JsonObject { ["rate_bps"] = problem.ServerBps, ["arrivals"] = ByName(problem.DirectPerS) };
        return $$"""
            {
              "classes": [{{Listed(classes.Select(ClassOf))}}
              ],
              "service": "{{problem.Traffic.Service.ToString().ToLowerInvariant()}}",
              "server": {{server.ToJsonString()}},
              "subcarriers": {{problem.Subcarriers}},
              "aggregators": [{{Listed(problem.Aggregators.Select(AggregatorOf))}}
              ]
            }
            """;
    }

    private static JsonObject ClassOf(TrafficClass each) => new()
    {
        ["name"] = each.Name,
        ["packet_bytes"] = each.PacketBits / UplinkMessages.BitsPerByte,
        ["a"] = each.SteepnessPerS,
        ["b"] = each.NeedS,
        ["beta"] = each.Weight,
    };

    private static string Listed(IEnumerable<JsonObject> items) =>
        string.Join(',', items.Select(item => $"\n    {item.ToJsonString()}"));
}
