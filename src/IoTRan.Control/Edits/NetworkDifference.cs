using System.Text.Json.Nodes;
using Google.Protobuf;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;

namespace IoTRan.Control.Edits;

/// <summary>How one network differs from another, in lines for a person.</summary>
internal static class NetworkDifference
{
    private const int MostLines = 200;
    private const int LongestValue = 60;

    public static IList<string> Between(NetworkSpec? beforeSpec, NetworkSpec afterSpec)
    {
        Network? before = beforeSpec is null ? null : NetworkTranslation.ToNetwork(beforeSpec);
        Network after = NetworkTranslation.ToNetwork(afterSpec);
        List<string> lines =
        [
            .. before is null
                ? [$"created, with {after.Stations.Count} station{(after.Stations.Count == 1 ? "" : "s")}"]
                : Fields("", Settings(before), Settings(after)).Concat(Stations(before, after)),
            .. Controls(before?.Controls ?? new(), after.Controls),
        ];
        return Shortened(lines, MostLines);
    }

    public static IList<string> Shortened(IList<string> lines, int most) =>
        lines.Count <= most ? lines : [.. lines.Take(most), $"and {lines.Count - most} more"];

    private static JsonNode? Settings(Network network)
    {
        Network settings = network.Clone();
        settings.Stations.Clear();
        settings.Controls = null;
        return ToNode(settings);
    }

    private static JsonNode? ToNode(IMessage message) => JsonNode.Parse(JsonFormatter.Default.Format(message));

    private static IEnumerable<string> Fields(string path, JsonNode? before, JsonNode? after)
    {
        if (JsonNode.DeepEquals(before, after))
        {
            return [];
        }

        if ((before ?? after) is not JsonObject)
        {
            return [$"{path}: {Shown(before)} -> {Shown(after)}"];
        }

        static IEnumerable<string> Names(JsonNode? node) => node?.AsObject().Select(field => field.Key) ?? [];

        return Names(before).Union(Names(after))
            .SelectMany(name => Fields(path.Length == 0 ? name : $"{path}.{name}", before?[name], after?[name]));
    }

    private static string Shown(JsonNode? value) => value switch
    {
        null => "not set",
        JsonArray list when list.ToJsonString().Length > LongestValue => $"a list of {list.Count}",
        _ => value.ToJsonString(),
    };

    private static IEnumerable<string> Stations(Network before, Network after)
    {
        Dictionary<string, Station> old = before.Stations.ToDictionary(station => station.Id);
        foreach (Station station in after.Stations)
        {
            if (!old.Remove(station.Id, out Station? was))
            {
                yield return $"station {UserText.Quote(station.Id)} added";
            }
            else if (!was.Equals(station))
            {
                string fields = string.Join(", ", Fields("", ToNode(was), ToNode(station)));
                yield return $"station {UserText.Quote(station.Id)}: {fields}";
            }
        }

        foreach (string id in old.Keys)
        {
            yield return $"station {UserText.Quote(id)} removed";
        }
    }

    private static IEnumerable<string> Controls(OperatorControls before, OperatorControls after) =>
    [
        .. before.ModeName() == after.ModeName() ? [] : new[] { $"mode: {before.ModeName()} -> {after.ModeName()}" },
        .. before.Window == after.Window ? [] : new[] { $"window: {(after.HasWindow ? after.Window : "none")}" },
        .. after.Blocks.Except(before.Blocks).Select(block => $"blocked {block.Describe()}"),
        .. before.Blocks.Except(after.Blocks).Select(block => $"unblocked {block.Describe()}"),
        .. after.Pins.Except(before.Pins).Select(pin => $"pinned {pin.Describe()}"),
        .. before.Pins.Except(after.Pins).Select(pin => $"unpinned {pin.Describe()}"),
        .. after.Drained.Except(before.Drained).Select(id => $"drained station {UserText.Quote(id)}"),
        .. before.Drained.Except(after.Drained).Select(id => $"undrained station {UserText.Quote(id)}"),
    ];
}
