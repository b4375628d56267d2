using System.Text.Json;

namespace IoTRan.Adapters;

/// <summary>
/// Reads another system's JSON, in which anything may be missing or of another type than its docs say.
/// </summary>
internal static class LooseFields
{
    /// <summary>Undefined if it is not JSON. The parser's message is dropped, as it may quote a key.</summary>
    public static JsonElement Parse(ReadOnlySpan<byte> utf8)
    {
        try
        {
            return JsonElement.Parse(utf8);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    public static JsonElement At(this JsonElement json, params ReadOnlySpan<string> path)
    {
        foreach (string name in path)
        {
            bool isObject = json.ValueKind == JsonValueKind.Object;
            json = isObject && json.TryGetProperty(name, out JsonElement found) ? found : default;
        }

        return json;
    }

    public static string? Text(this JsonElement json)
    {
        try
        {
            return json.ValueKind == JsonValueKind.String ? json.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            // Half a character.
            return null;
        }
    }

    public static long? Whole(this JsonElement json) =>
        json.ValueKind == JsonValueKind.Number && json.TryGetInt64(out long number) ? number : null;

    public static JsonElement[] Items(this JsonElement json) =>
        json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [];
}
