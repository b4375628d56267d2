using System.Text.Json.Nodes;
using Google.Protobuf;

namespace IoTRan.Control.Edits;

/// <summary>One difference between two messages.</summary>
/// <param name="Path">As in the file, such as spectrum.channel_list[1].centre_hz.</param>
/// <param name="How">Such as "1 -> 2".</param>
/// <param name="IsRemoval">An entry has left a list.</param>
internal sealed record FieldDifference(string Path, string How, bool IsRemoval = false)
{
    // A station may have thousands of neighbours, and a line must fit on a screen and in a page of the audit trail.
    private const int MostValuesOnALine = 20;

    private static readonly string[] KeyFields = ["id", "name"];

    public static IEnumerable<FieldDifference> Between(IMessage before, IMessage after) =>
        Between("", ToNode(before), ToNode(after));

    /// <summary>Whether the entries that both lists have are in another order.</summary>
    public static bool IsReordered(IReadOnlyCollection<string> before, IReadOnlyCollection<string> after) =>
        !before.Intersect(after).SequenceEqual(after.Intersect(before));

    public override string ToString() => $"{Path}: {How}";

    private static JsonNode? ToNode(IMessage message) => JsonNode.Parse(JsonFormatter.Default.Format(message));

    private static IEnumerable<FieldDifference> Between(string path, JsonNode? before, JsonNode? after) =>
        (before ?? after) switch
        {
            _ when JsonNode.DeepEquals(before, after) => [],
            JsonObject => InObjects(path, before?.AsObject() ?? [], after?.AsObject() ?? []),
            JsonArray list when list[0] is JsonObject first =>
                InEntries(path, Labelled(before, first), Labelled(after, first)),
            JsonArray => InValues(path, ValuesOf(before), ValuesOf(after)),
            _ => [new(path, $"{Shown(before)} -> {Shown(after)}")],
        };

    private static IEnumerable<FieldDifference> InObjects(string path, JsonObject before, JsonObject after) => before
        .Concat(after)
        .Select(field => field.Key)
        .Distinct()
        .SelectMany(name => Between(path.Length == 0 ? name : $"{path}.{name}", before[name], after[name]));

    // Entries go by their ids where they have any, so that one removal does not read as a change to all after it.
    private static OrderedDictionary<string, JsonNode> Labelled(JsonNode? list, JsonObject example)
    {
        string? key = Array.Find(KeyFields, example.ContainsKey);
        return new((list?.AsArray() ?? [])
            .Select((entry, place) => KeyValuePair.Create(key is null ? $"{place}" : Shown(entry![key]), entry!)));
    }

    private static IEnumerable<FieldDifference> InEntries(
        string path, OrderedDictionary<string, JsonNode> before, OrderedDictionary<string, JsonNode> after)
    {
        IEnumerable<FieldDifference> OfEntry(string label) =>
            (before.GetValueOrDefault(label), after.GetValueOrDefault(label)) switch
            {
                (null, var added) => [new($"{path}[{label}]", $"added {Shown(added)}")],
                (var removed, null) => [new($"{path}[{label}]", $"removed {Shown(removed)}", IsRemoval: true)],
                var (old, changed) => Between($"{path}[{label}]", old, changed),
            };

        return before.Keys.Union(after.Keys).SelectMany(OfEntry).Concat(Reordering(path, before.Keys, after.Keys));
    }

    private static IEnumerable<FieldDifference> InValues(string path, string[] before, string[] after)
    {
        static IEnumerable<string> Lines(IEnumerable<string> values) =>
            values.Chunk(MostValuesOnALine).Select(some => string.Join(", ", some));

        // A list that is not set stands for all channels, or for a radius, so "added" alone would mislead.
        if (before.Length + after.Length <= MostValuesOnALine && (before is [] || after is []))
        {
            static string Whole(string[] values) => values is [] ? "not set" : $"[{string.Join(", ", values)}]";

            return [new(path, $"{Whole(before)} -> {Whole(after)}")];
        }

        string added = before is [] ? "was not set, and now has" : "added";
        return
        [
            .. Lines(before.Except(after)).Select(line => new FieldDifference(path, $"removed {line}", true)),
            .. Lines(after.Except(before)).Select(line => new FieldDifference(path, $"{added} {line}")),
            .. Reordering(path, before, after),
        ];
    }

    private static FieldDifference[] Reordering(
        string path, IReadOnlyCollection<string> before, IReadOnlyCollection<string> after) =>
        IsReordered(before, after) ? [new(path, "reordered")] : [];

    private static string[] ValuesOf(JsonNode? list) => [.. list?.AsArray().Select(Shown) ?? []];

    private static string Shown(JsonNode? value) => value switch
    {
        null => "not set",
        JsonObject entry => $"{{{string.Join(", ", entry.Select(field => $"{field.Key}: {Shown(field.Value)}"))}}}",
        JsonValue text when text.TryGetValue(out string? plain) => $"\"{plain}\"",
        _ => value.ToJsonString(),
    };
}
