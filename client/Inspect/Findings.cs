using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Inspect;

/// <summary>What an input held.</summary>
/// <param name="records">How many were used.</param>
/// <param name="noun">What one is called, such as "site".</param>
/// <param name="stationIds">Of a file that declares none, in which a slip would make a new station.</param>
internal sealed class Findings(long records, string noun, IEnumerable<string>? stationIds = null)
{
    private readonly OrderedDictionary<string, JsonNode?> _facts = [];

    /// <summary>A field of the JSON. The summary lists it too.</summary>
    public JsonNode? this[string name]
    {
        get => _facts[name];
        set => _facts[name] = value;
    }

    /// <summary>[least, greatest], or null if there are no values.</summary>
    public static JsonArray? Range(IEnumerable<double> values) =>
        values.ToArray() is [_, ..] all ? [all.Min(), all.Max()] : null;

    /// <exception cref="BadInputException">No record was used.</exception>
    public void Print(
        ParseResult parsed, string name, string kind, SkipTally skipped, OrderedDictionary<string, string> layout)
    {
        if (records == 0)
        {
            throw skipped.NothingUsed(name, noun);
        }

        JsonObject json = new([new("kind", kind), new("records", records), new("skipped", skipped.Count), .. _facts])
        {
            ["skipped_by_reason"] = skipped.Groups.ToJsonObject(group => group.Reason, group => group.Count),
            ["read_as"] = layout.ToJsonObject(entry => entry.Key, entry => entry.Value),
        };
        string[] summary =
        [
            $"{name}: {kind}, {Words.Count(records, noun)} used, {skipped.Count} skipped.",
            .. _facts.Select(fact => $"  {fact.Key.Replace('_', ' ')}: {Shown(fact.Value)}"),
            "Read as:",
            .. layout.Select(entry => $"  {entry.Key.Replace('_', ' ')}: {UserText.Quote(entry.Value)[1..^1]}"),
            .. skipped.Groups.Select(group => $"Skipped {group.Count}, {group.Reason}. The first: {group.First}"),
        ];
        parsed.Warn(LookAlikes.Warnings("station", stationIds ?? []));
        parsed.Print(json, summary);
    }

    private static string Shown(JsonNode? fact) => fact switch
    {
        null => "none",
        JsonArray and [JsonValue least, JsonValue most] when least.GetValueKind() == JsonValueKind.Number =>
            $"{least} to {most}",
        JsonValue => fact.ToString(),
        _ => fact.ToLine(),
    };
}
