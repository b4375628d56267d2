using System.Text.Json;
using IoTRan.Api;

namespace IoTRan.Formats;

/// <summary>
/// A value in JSON, or the lack of one. Reading it as what it is not gives a <see cref="BadLineException"/> that names
/// its path.
/// </summary>
internal readonly struct JsonField(JsonElement value, string path = "", int? index = null)
{
    public JsonElement Value => value;

    public bool Exists => value.ValueKind != JsonValueKind.Undefined;

    /// <summary>Of an object's fields.</summary>
    public IEnumerable<string> Names =>
        value.ValueKind == JsonValueKind.Object ? value.EnumerateObject().Select(each => each.Name) : [];

    public string Path => index is null ? path : $"{path}[{index}]";

    /// <summary>A field that is null counts as missing.</summary>
    public JsonField this[string name] => new(
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out JsonElement found)
            && found.ValueKind != JsonValueKind.Null ? found : default,
        Path.Length == 0 ? name : $"{Path}.{name}");

    public JsonField Object(string fields) =>
        value.ValueKind == JsonValueKind.Object ? this : throw NotA("an object", $"Give {fields} in one.");

    public IEnumerable<JsonField> List(string items)
    {
        string listPath = Path;
        return value.ValueKind == JsonValueKind.Array
            ? value.EnumerateArray().Select((item, place) => new JsonField(item, listPath, place))
            : throw NotA("a list", $"Give the {items} in [ ].");
    }

    public string Id() => value.AsText() ?? throw NotA("an id", "Give a text or a number.");

    public double Number() => value.AsNumber() ?? throw NotA("a number", "Give a number, without quotes.");

    public uint Count() =>
        value.AsCount() ?? throw NotA("allowed", "Give a whole number of 0 or more, without quotes.");

    public bool Flag() => value.ValueKind switch
    {
        JsonValueKind.Undefined or JsonValueKind.False => false,
        JsonValueKind.True => true,
        _ => throw NotA("allowed", "Give true or false, without quotes."),
    };

    public BadLineException NotA(string kind, string advice) =>
        Fault(Exists ? $"{value.Shown()} is not {kind}. {advice}" : $"missing. {advice}");

    public BadLineException Fault(string problem) => new($"{UserText.Quote(Path)[1..^1]}: {problem}");
}
