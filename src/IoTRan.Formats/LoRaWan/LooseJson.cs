using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace IoTRan.Formats;

/// <summary>
/// A value in a message, or the lack of one. Names match in any case, with underscores or without, since servers, their
/// versions and their exports differ in just that.
/// </summary>
public sealed class LooseJson
{
    private static readonly LooseJson Missing = new(default);

    private readonly JsonElement _value;
    private readonly JsonValueKind _kind;

    // Its place in its parent is all that is kept of its path, which only a fault needs.
    private readonly LooseJson? _parent;
    private readonly int _place;
    private Field[]? _fields;

    public LooseJson(JsonElement value, LooseJson? parent = null, int place = 0) =>
        (_value, _kind, _parent, _place) = (value, value.ValueKind, parent, place);

    public bool Exists => _kind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsObject => _kind == JsonValueKind.Object;

    public bool IsList => _kind == JsonValueKind.Array;

    /// <summary>Null if it is neither true nor false.</summary>
    public bool? Flag => _kind is JsonValueKind.True or JsonValueKind.False ? _kind == JsonValueKind.True : null;

    /// <summary>An object's values, or a list's items.</summary>
    public IEnumerable<LooseJson> Children => _kind switch
    {
        JsonValueKind.Object =>
            _value.EnumerateObject().Select((each, place) => new LooseJson(each.Value, this, place)),
        JsonValueKind.Array => _value.EnumerateArray().Select((item, place) => new LooseJson(item, this, place)),
        _ => [],
    };

    private string Path => _parent switch
    {
        null => "",
        { IsList: true } => $"{_parent.Path}[{_place}]",
        _ => $"{_parent.Path}.{_parent._value.EnumerateObject().ElementAt(_place).Name}",
    };

    /// <summary>The first of these fields that has a value. Give them in lower case, without underscores.</summary>
    public LooseJson this[params ReadOnlySpan<string> names]
    {
        get
        {
            _fields ??= IsObject ? Fields() : [];
            foreach (string wanted in names)
            {
                for (int place = 0; place < _fields.Length; place++)
                {
                    if (_fields[place].Letters == wanted.Length && IsNamed(_fields[place].Property, wanted)
                        && _fields[place].Property.Value is { ValueKind: not JsonValueKind.Null } found)
                    {
                        return new LooseJson(found, this, place);
                    }
                }
            }

            return Missing;
        }
    }

    /// <summary>Null if it is no text or number.</summary>
    public string? AsText() => Exists ? _value.AsText()?.Trim() : null;

    /// <summary>Null unless it is written as RFC 3339 has it, with its zone, as the servers do.</summary>
    public DateTime? AsUtcTime() => _kind == JsonValueKind.String
        && JsonMarshal.GetRawUtf8Value(_value)
            is [.., (byte)'Z', _] or [.., (byte)'+' or (byte)'-', _, _, (byte)':', _, _, _]
        && _value.TryGetDateTimeOffset(out DateTimeOffset time)
            ? time.UtcDateTime
            : null;

    public string? Text() => Exists ? AsText() ?? throw Fault("is not a text.") : null;

    /// <summary>Protobuf's JSON puts long numbers in quotes, and allows it for all. NaN and the like are no value.</summary>
    public double? Number()
    {
        if (!Exists || (_kind == JsonValueKind.String && RssiCells.IsBlank(_value.GetString()!)))
        {
            return null;
        }

        return _value.AsNumber() ?? PlainNumber.Read(_value.AsText()) ?? throw Fault("is not a number.");
    }

    public BadLineException Fault(string problem) => new($"field {Path.TrimStart('.')}: {_value.Shown()} {problem}");

    // A message has a hundred names and few are looked for, so none is made a string unless it has an escape.
    private static ReadOnlySpan<byte> NameOf(JsonProperty property) =>
        JsonMarshal.GetRawUtf8PropertyName(property) is var name && name.Contains((byte)'\\')
            ? Encoding.UTF8.GetBytes(property.Name)
            : name;

    private static bool IsNamed(JsonProperty property, string wanted)
    {
        int letter = 0;
        foreach (byte next in NameOf(property))
        {
            if (next != '_' && char.ToLowerInvariant((char)next) != wanted[letter++])
            {
                return false;
            }
        }

        return true;
    }

    private Field[] Fields()
    {
        var fields = new Field[_value.GetPropertyCount()];
        int place = 0;
        foreach (JsonProperty property in _value.EnumerateObject())
        {
            ReadOnlySpan<byte> name = NameOf(property);
            fields[place++] = new Field(property, name.Length - name.Count((byte)'_'));
        }

        return fields;
    }

    private readonly record struct Field(JsonProperty Property, int Letters);
}
