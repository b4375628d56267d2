using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using IoTRan.Api.V1;

namespace IoTRan.Formats;

/// <summary>Writes a network file with a line for each setting and each station, which suits editors and diffs.</summary>
public static class NetworkFileWriter
{
    public static string Write(Network network)
    {
        IEnumerable<string> fields = Network.Descriptor.Fields.InDeclarationOrder()
            .Where(field => !field.HasPresence || field.Accessor.HasValue(network))
            .OrderBy(field => field.IsRepeated)
            .Select(field => $"  \"{field.Name}\": {ValueOf(field, network)}");
        return $"{{\n{string.Join(",\n", fields)}\n}}";
    }

    private static string ValueOf(FieldDescriptor field, Network network)
    {
        object value = field.Accessor.GetValue(network);
        if (!field.IsRepeated)
        {
            return OnOneLine(value);
        }

        IEnumerable<string> items = ((IList)value).Cast<object>().Select(item => $"    {OnOneLine(item)}");
        return $"[\n{string.Join(",\n", items)}\n  ]";
    }

    private static string OnOneLine(object value)
    {
        var text = new StringWriter();
        JsonFormatter.Default.WriteValue(text, value);
        return text.ToString();
    }
}
