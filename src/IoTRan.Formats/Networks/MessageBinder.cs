using System.Collections;
using System.Globalization;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Formats;

/// <summary>Fills a message from JSON by its descriptor. Unlike protobuf's own parser, it goes on after a fault.</summary>
/// <param name="takesApiForm">
/// It also takes protobuf's own form of a message: names in camel case, numbers in quotes, and lists that are empty.
/// </param>
internal sealed class MessageBinder(bool takesApiForm)
{
    // Enough to tell a slip from the wrong file, without going through all of a long one.
    private const int MostFaults = 1000;

    // A message cannot tell an empty list from none, and for this one they mean the opposite.
    private static readonly FieldDescriptor AllowedChannels =
        SpectrumSettings.Descriptor.FindFieldByNumber(SpectrumSettings.AllowedFieldNumber);

    private readonly List<NetworkFault> _faults = [];
    private readonly Dictionary<string, JsonElement> _valueByPath = [];
    private readonly HashSet<string> _unreadPaths = [];
    private readonly HashSet<string> _parentsOfUnread = [];

    public IReadOnlyList<NetworkFault> Faults => _faults;

    /// <summary>If so, the rest of the message is missing.</summary>
    public bool GaveUp => _faults.Count >= MostFaults;

    public void Bind(JsonElement json, IMessage message, string path)
    {
        _valueByPath[path] = json;
        IList<FieldDescriptor> fields = message.Descriptor.Fields.InDeclarationOrder();
        foreach ((string name, string fieldPath, JsonElement value) in DistinctFields(json, path))
        {
            if (fields.FirstOrDefault(each => each.Name == name || (takesApiForm && each.JsonName == name))
                is not { } field)
            {
                _faults.Add(new(fieldPath, $"unknown field. {Spelling.Advice(name, [.. fields.Select(known => known.Name)])}"));
            }
            else if (value.ValueKind == JsonValueKind.Null)
            {
                continue;
            }
            else if (field.RealContainingOneof?.Accessor.GetCaseFieldDescriptor(message) is { } rival)
            {
                _faults.Add(new(fieldPath, $"cannot be given with {rival.Name}. Send one at a time."));
            }
            else
            {
                BindField(value, message, field, fieldPath);
            }
        }
    }

    /// <summary>Whether a field seems to be missing only because it, or its parent or child, could not be read.</summary>
    public bool Explains(string path) =>
        _unreadPaths.Contains(path) || _unreadPaths.Contains(ParentOf(path)) || _parentsOfUnread.Contains(path);

    /// <summary>The value at a path, or the object in which it is missing.</summary>
    public JsonElement NearestValueTo(string path) =>
        _valueByPath.TryGetValue(path, out JsonElement value) ? value : NearestValueTo(ParentOf(path));

    private static string ParentOf(string path) => path[..Math.Max(0, path.LastIndexOf('.'))];

    private IEnumerable<(string Name, string Path, JsonElement Value)> DistinctFields(JsonElement json, string path)
    {
        var seen = new HashSet<string>();
        foreach (JsonProperty property in json.EnumerateObject().TakeWhile(_ => _faults.Count < MostFaults))
        {
            string shownName = UserText.Quote(property.Name)[1..^1];
            string fieldPath = path.Length == 0 ? shownName : $"{path}.{shownName}";
            _valueByPath[fieldPath] = property.Value;
            if (seen.Add(property.Name))
            {
                yield return (property.Name, fieldPath, property.Value);
            }
            else
            {
                _faults.Add(new(fieldPath, "duplicate key. Keep one of the two."));
            }
        }
    }

    private void BindField(JsonElement json, IMessage message, FieldDescriptor field, string path)
    {
        if (field.IsMap)
        {
            BindMap(json, (IDictionary)field.Accessor.GetValue(message), field.MessageType.FindFieldByName("value"), path);
        }
        else if (!field.IsRepeated)
        {
            if (ReadValue(json, field, path) is { } value)
            {
                field.Accessor.SetValue(message, value);
            }
        }
        else if (json.ValueKind == JsonValueKind.Array && json.GetArrayLength() == 0
            && field == AllowedChannels && !takesApiForm)
        {
            _faults.Add(new(path, "the list is empty. Give at least one channel, or leave it out for the usual ones."));
        }
        else if (json.ValueKind == JsonValueKind.Array)
        {
            var list = (IList)field.Accessor.GetValue(message);
            foreach ((int index, JsonElement item) in json.EnumerateArray().TakeWhile(_ => _faults.Count < MostFaults).Index())
            {
                // An empty message stands in for a bad one, so that those after it keep their numbers.
                object? value = ReadValue(item, field, $"{path}[{index}]");
                if (value is not null || field.FieldType == FieldType.Message)
                {
                    list.Add(value ?? NewMessage(field));
                }
            }
        }
        else
        {
            Refuse(json, path, "a list in [ ]");
        }
    }

    private object? ReadValue(JsonElement json, FieldDescriptor field, string path) => field.FieldType switch
    {
        FieldType.String => json.AsText() ?? Refuse(json, path, "text in quotes"),

        // Protobuf's JSON lets any number stand in quotes.
        FieldType.Double or FieldType.UInt32 or FieldType.Int32 when takesApiForm && NumberIn(json) is { } number =>
            ReadValue(JsonSerializer.SerializeToElement(number), field, path),
        FieldType.Double => json.AsNumber() ?? Refuse(json, path, "a finite number, without quotes"),
        FieldType.UInt32 when json.AsNumber() > uint.MaxValue => Refuse(json, path, "a smaller number"),
        FieldType.UInt32 => json.AsCount() ?? Refuse(json, path, "a whole number that is not negative, without quotes"),
        FieldType.Int32 => json.AsInteger() ?? Refuse(json, path, "a whole number, without quotes"),
        FieldType.Bool when json.ValueKind is JsonValueKind.True or JsonValueKind.False => json.GetBoolean(),
        FieldType.Bool => Refuse(json, path, "true or false, without quotes"),
        FieldType.Bytes => BytesOf(json) ?? Refuse(json, path, "base 64 in quotes"),
        FieldType.Message when json.ValueKind != JsonValueKind.Object => Refuse(json, path, "an object in { }"),
        FieldType.Message => ReadMessage(json, field, path),
        _ => throw new NotSupportedException($"{field.FullName} has a type that files and requests cannot hold."),
    };

    private static double? NumberIn(JsonElement json) => json.ValueKind == JsonValueKind.String
        && double.TryParse(json.AsText(), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number) ? number : null;

    private static ByteString? BytesOf(JsonElement json) =>
        json.ValueKind == JsonValueKind.String && json.TryGetBytesFromBase64(out byte[]? bytes)
            ? ByteString.CopyFrom(bytes)
            : null;

    private IMessage ReadMessage(JsonElement json, FieldDescriptor field, string path)
    {
        IMessage message = NewMessage(field);
        Bind(json, message, path);
        return message;
    }

    private void BindMap(JsonElement json, IDictionary map, FieldDescriptor values, string path)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            Refuse(json, path, "an object in { }");
            return;
        }

        foreach ((string key, string entryPath, JsonElement entry) in DistinctFields(json, path))
        {
            if (ReadValue(entry, values, entryPath) is { } value)
            {
                map[key] = value;
            }
        }
    }

    private static IMessage NewMessage(FieldDescriptor field) => field.MessageType.Parser.ParseFrom(ByteString.Empty);

    private object? Refuse(JsonElement json, string path, string wanted)
    {
        _valueByPath[path] = json;
        _unreadPaths.Add(path);
        _parentsOfUnread.Add(ParentOf(path));
        _faults.Add(new(path, $"{json.Shown()} is not allowed. Give {wanted}."));
        return null;
    }
}
