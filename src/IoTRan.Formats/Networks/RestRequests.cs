using System.Globalization;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Reads a REST request as strictly as a file, and with the same messages.</summary>
public static class RestRequests
{
    /// <exception cref="BadInputException">It is not such a message. Every fault is named, with its line.</exception>
    public static IMessage ReadBody(TextInput body, MessageDescriptor type)
    {
        if (type == Network.Descriptor)
        {
            return NetworkFileReader.Read(body, takesApiForm: true);
        }

        string fields = $"fields from {string.Join(", ", type.Fields.InDeclarationOrder().Select(each => each.Name))}";
        return MessageFile.Read(body, type.Parser.ParseFrom(ByteString.Empty), fields, _ => [], takesApiForm: true);
    }

    /// <param name="query">Each name, with the values that it was given.</param>
    /// <param name="known">The fields that the route takes from its query.</param>
    /// <exception cref="BadInputException">A parameter is unknown, repeated, or not of its field's type.</exception>
    public static void CheckQuery(IEnumerable<(string Name, string?[] Values)> query, FieldDescriptor[] known)
    {
        HashSet<FieldDescriptor> seen = [];
        foreach ((string name, string?[] values) in query)
        {
            string? fault = Array.Find(known, each => each.Name == name || each.JsonName == name) switch
            {
                null when known is [] => "unknown parameter. This route takes none.",
                null => $"unknown parameter. {Spelling.Advice(name, Array.ConvertAll(known, each => each.Name))}",
                var field when values.Length > 1 || !seen.Add(field) => "given twice. Keep one of the two.",
                var field => FaultOf(values[0] ?? "", field.FieldType),
            };
            BadInputException.ThrowIf(fault is not null, $"query: {UserText.Quote(name)[1..^1]}: {fault}");
        }
    }

    private static string? FaultOf(string value, FieldType type)
    {
        CultureInfo plain = CultureInfo.InvariantCulture;
        const string Count = "a whole number that is not negative";
        string? wanted = type switch
        {
            FieldType.Bool when !bool.TryParse(value, out _) => "true or false",
            FieldType.UInt32 when !uint.TryParse(value, plain, out _) => $"{Count}, up to {uint.MaxValue}",
            FieldType.UInt64 when !ulong.TryParse(value, plain, out _) => Count,
            FieldType.Int64 when !long.TryParse(value, plain, out _) => "a whole number",
            _ => null,
        };
        return wanted is null ? null : $"{UserText.Quote(value)} is not allowed. Give {wanted}.";
    }
}
