using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace IoTRan.Cli;

/// <summary>A response as scripts want it. Protobuf's own JSON leaves out zeros and puts 64-bit counts in quotes.</summary>
internal static class MessageJson
{
    /// <summary>The properties named in <paramref name="except"/> are left out.</summary>
    public static JsonObject ToJson(this IMessage message, params string[] except)
    {
        var json = new JsonObject();
        foreach (FieldDescriptor field in message.Descriptor.Fields.InDeclarationOrder())
        {
            if (except.Contains(field.PropertyName))
            {
                continue;
            }

            bool isAbsent = field.HasPresence && !field.Accessor.HasValue(message);
            json[field.Name] = isAbsent ? null : ToNode(field.Accessor.GetValue(message));
        }

        return json;
    }

    private static JsonNode? ToNode(object? value) => value switch
    {
        IMessage message => message.ToJson(),
        IDictionary map => map.Keys.Cast<object>().ToJsonObject(key => $"{key}", key => ToNode(map[key])),
        IList list => new JsonArray([.. list.Cast<object>().Select(ToNode)]),
        double number when !double.IsFinite(number) => null,
        double number => number,
        ulong count => count,
        uint count => count,
        string text => text,
        _ => JsonSerializer.SerializeToNode(value),
    };
}
