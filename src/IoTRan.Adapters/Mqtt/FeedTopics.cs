namespace IoTRan.Adapters.Mqtt;

/// <summary>Where a network's feed reads and writes on a broker.</summary>
public sealed class FeedTopics(string network)
{
    /// <summary>ChirpStack's and The Things Stack's.</summary>
    public static string[] Uplinks { get; } = ["application/+/device/+/event/up", "v3/+/devices/+/up"];

    public string Reports { get; } = $"iotran/{Level(network)}/reports";

    public string Server => $"iotran/{Level(network)}/server";

    public string Settled => $"iotran/{Level(network)}/settled";

    /// <summary>Whether a broker would take it. Some end the connection over one that they do not.</summary>
    public static bool IsFilter(string text)
    {
        string[] levels = text.Split('/');
        bool IsLevel(string level, int place) =>
            level == "+" || (level == "#" && place == levels.Length - 1) || !level.AsSpan().ContainsAny('+', '#');

        return text.Length > 0 && !text.Any(char.IsControl) && levels.Select(IsLevel).All(isLevel => isLevel);
    }

    public string Decisions(string station) => $"iotran/{Level(network)}/decisions/{Level(station)}";

    public string Aggregator(string id) => $"iotran/{Level(network)}/aggregators/{Level(id)}";

    // These have a meaning of their own in a topic.
    private static string Level(string id) =>
        id.Replace("%", "%25").Replace("/", "%2F").Replace("+", "%2B").Replace("#", "%23");
}
