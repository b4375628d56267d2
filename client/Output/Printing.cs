using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace IoTRan.Cli;

/// <summary>Results go to standard output, as JSON or as a summary. All else goes to standard error.</summary>
internal static class Printing
{
    // The output is not bound for a web page, so ids need not be escaped for one.
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    public static string ToLine(this JsonNode json) => json.ToJsonString(Readable);

    public static JsonArray ToJsonArray<T>(this IEnumerable<T> values) => [.. values.Select(value => JsonValue.Create(value))];

    public static JsonObject ToJsonObject<T>(this IEnumerable<T> items, Func<T, string> nameOf, Func<T, JsonNode?> valueOf) =>
        new(items.Select(item => KeyValuePair.Create(nameOf(item), valueOf(item))));

    public static void Print(this ParseResult parsed, JsonObject json, IEnumerable<string> summary)
    {
        parsed.EndProgress();
        TextWriter output = parsed.InvocationConfiguration.Output;

        // The console's own writer makes a system call for every 256 characters.
        using StreamWriter? buffered = output == Console.Out && Console.IsOutputRedirected
            ? new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16)
            : null;
        if (buffered is not null && parsed.WantsJson())
        {
            // Straight to the stream, since a large result as one string would take several times its size.
            using var writer = new Utf8JsonWriter(buffered.BaseStream, new() { Encoder = Readable.Encoder });
            json.WriteTo(writer, Readable);
            writer.Flush();
            buffered.WriteLine();
            return;
        }

        foreach (string line in parsed.WantsJson() ? [json.ToLine()] : summary)
        {
            (buffered ?? output).WriteLine(line);
        }
    }

    public static void Warn(this ParseResult parsed, params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            parsed.Notify($"Warning: {warning}");
        }
    }
}
