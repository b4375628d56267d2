using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace IoTRan.Grains.Storage;

/// <summary>A stored record: a JSON object with its format, and last a checksum of all that comes before.</summary>
internal static class StoredJson
{
    private const string ChecksumField = "checksum";
    private const int ChecksumDigits = 16;

    // Records from before there were checksums can only be judged by their shape.
    private static readonly JsonSerializerOptions WithoutChecksum = new(GrainJson.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { RequireConstructorArguments } },
    };

    public static string Write<T>(T record)
    {
        string fields = JsonSerializer.Serialize(record, GrainJson.Options)[..^1];
        return fields + EndingOf(fields);
    }

    /// <summary>Null if the record is damaged.</summary>
    /// <exception cref="InvalidDataException">Its format is newer, and the message calls it by this name.</exception>
    public static T? Read<T>(string json, int newestFormat, string name)
        where T : class => (T?)Read(json, typeof(T), newestFormat, name);

    /// <inheritdoc cref="Read{T}"/>
    public static object? Read(string json, Type type, int newestFormat, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            int format = document.RootElement.GetProperty("format").GetInt32();
            if (format > newestFormat)
            {
                throw new InvalidDataException(
                    $"{name} was stored by a newer IoTRan (format {format}). Upgrade this silo.");
            }

            if (!document.RootElement.TryGetProperty(ChecksumField, out _))
            {
                return document.Deserialize(type, WithoutChecksum);
            }

            return IsIntact(json) ? document.Deserialize(type, GrainJson.Options) : null;
        }
        catch (Exception failure) when (failure is not (InvalidDataException or OutOfMemoryException))
        {
            // Besides the parser, any of the records' constructors may refuse what it is given.
            return null;
        }
    }

    private static string EndingOf(string fields)
    {
        string digits = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(fields)))[..ChecksumDigits];
        return $",\"{ChecksumField}\":\"{digits}\"}}";
    }

    private static bool IsIntact(string json)
    {
        int length = json.LastIndexOf($",\"{ChecksumField}\":", StringComparison.Ordinal);
        return length > 0 && json.AsSpan(length).SequenceEqual(EndingOf(json[..length]));
    }

    private static void RequireConstructorArguments(JsonTypeInfo type)
    {
        JsonPropertyInfo[] needed =
        [
            .. type.Properties.Where(property =>
                property is { AssociatedParameter.IsMemberInitializer: false, IsGetNullable: false, Get: not null }),
        ];
        if (needed.Length > 0)
        {
            // A record's own callback may migrate it.
            Action<object>? own = type.OnDeserialized;
            type.OnDeserialized = record =>
            {
                if (Array.Find(needed, property => property.Get!(record) is null) is { } missing)
                {
                    throw new JsonException($"{missing.Name} is missing.");
                }

                own?.Invoke(record);
            };
        }
    }
}
