using System.Text.Json;

namespace IoTRan.Formats;

/// <summary>
/// A value in a message, or the lack of one. Names match in any case, with underscores or without, since servers, their
/// versions and their exports differ in just that.
/// </summary>
public sealed class LooseJson(JsonElement value, LooseJson? parent = null, string name = "")
{
    private static readonly LooseJson Missing = new(default);

    private Dictionary<string, JsonProperty>? _fields;

    public bool Exists => value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsObject => value.ValueKind == JsonValueKind.Object;

    public bool IsList => value.ValueKind == JsonValueKind.Array;

    /// <summary>Null if it is neither true nor false.</summary>
    public bool? Flag => value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : null;

    /// <summary>An object's values, or a list's items.</summary>
    public IEnumerable<LooseJson> Children => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().Select(each => new LooseJson(each.Value, this, $".{each.Name}")),
        JsonValueKind.Array => value.EnumerateArray().Select((item, index) => new LooseJson(item, this, $"[{index}]")),
        _ => [],
    };

    private string Path => parent?.Path + name;

    /// <summary>The first of these fields that has a value. Give them without underscores.</summary>
    public LooseJson this[params ReadOnlySpan<string> names]
    {
        get
        {
            _fields ??= Fields();
            foreach (string wanted in names)
            {
                if (_fields.TryGetValue(wanted, out JsonProperty found) && found.Value.ValueKind != JsonValueKind.Null)
                {
                    return new LooseJson(found.Value, this, $".{found.Name}");
                }
            }

            return Missing;
        }
    }

    /// <summary>Null if it is no text or number.</summary>
    public string? AsText() => value.AsText()?.Trim();

    public string? Text() => Exists ? AsText() ?? throw Fault("is not a text.") : null;

    /// <summary>Protobuf's JSON puts long numbers in quotes, and allows it for all. NaN and the like are no value.</summary>
    public double? Number()
    {
        if (!Exists || (value.ValueKind == JsonValueKind.String && RssiCells.IsBlank(value.GetString()!)))
        {
            return null;
        }

        return PlainNumber.Read(value.AsText()) ?? throw Fault("is not a number.");
    }

    public BadLineException Fault(string problem) => new($"field {Path.TrimStart('.')}: {value.Shown()} {problem}");

    private Dictionary<string, JsonProperty> Fields()
    {
        var fields = new Dictionary<string, JsonProperty>(StringComparer.OrdinalIgnoreCase);
        foreach (JsonProperty property in IsObject ? value.EnumerateObject() : Enumerable.Empty<JsonProperty>())
        {
            fields.TryAdd(property.Name.Replace("_", ""), property);
        }

        return fields;
    }
}
