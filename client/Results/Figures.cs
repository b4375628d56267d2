using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Radio;

namespace IoTRan.Cli.Results;

/// <summary>How figures and names are shown.</summary>
internal static class Figures
{
    private const string Missing = "-";

    private static readonly JsonSerializerOptions SnakeCase =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>For a record whose properties are named as its fields in the JSON are.</summary>
    public static JsonNode ToJsonNode<T>(this T figures) => JsonSerializer.SerializeToNode(figures, SnakeCase)!;

    public static string Percent(double? share) => share is null ? Missing : $"{100 * share:0.0}%";

    public static string Fixed(double? value, int decimals) => value?.ToString($"F{decimals}", provider: null) ?? Missing;

    public static string Ranges(this ChannelSet channels) => Summaries.Ranges(channels.Select(channel => (uint)channel));
}
