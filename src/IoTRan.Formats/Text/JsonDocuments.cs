using System.Text;
using System.Text.Json;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Opens a JSON file as people write it, and says where it is not JSON.</summary>
internal static class JsonDocuments
{
    private const string HalfCharacter = "a string has a \\u escape that is half a character. Write it as UTF-8.";

    private static readonly JsonDocumentOptions AsPeopleWrite = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <param name="input">The file.</param>
    /// <param name="read">Gets the root, which is good only until it returns.</param>
    /// <param name="check">Gets the start of the file as that grows, to refuse it before it is held whole.</param>
    public static T Read<T>(
        TextInput input, Func<JsonElement, JsonLines, T> read, Action<ReadOnlySpan<byte>>? check = null)
    {
        ReadOnlyMemory<byte> bytes = input.ReadAll(check);
        try
        {
            using JsonDocument document = Parse(ref bytes, AsPeopleWrite);
            return read(document.RootElement, new JsonLines(bytes));
        }
        catch (JsonException failure)
        {
            throw bytes.Span.Contains((byte)0)
                ? new BadInputException($"{input.Name}: {Unrecognised.NotText}")
                : Invalid(input.Name, failure);
        }
        catch (InvalidOperationException)
        {
            throw new BadInputException($"{input.Name}: {HalfCharacter}");
        }
    }

    /// <summary>Likewise for one message of a stream.</summary>
    /// <exception cref="BadLineException">It is not JSON. The advice follows the reason.</exception>
    public static T Read<T>(string text, JsonDocumentOptions options, Func<JsonElement, T> read, string advice = "")
    {
        ReadOnlyMemory<byte> bytes = Encoding.UTF8.GetBytes(text);
        try
        {
            using JsonDocument document = Parse(ref bytes, options);
            return read(document.RootElement);
        }
        catch (JsonException failure)
        {
            throw new BadLineException(JsonValues.FaultOf(failure) + advice);
        }
        catch (InvalidOperationException)
        {
            throw new BadLineException(HalfCharacter);
        }
    }

    public static BadInputException Invalid(string name, JsonException failure) =>
        new($"{name}, line {failure.LineNumber + 1}: {JsonValues.FaultOf(failure)}");

    // Looking for a bare NaN takes longer than parsing, and several copies of the text.
    private static JsonDocument Parse(ref ReadOnlyMemory<byte> bytes, JsonDocumentOptions options)
    {
        try
        {
            return JsonDocument.Parse(bytes, options);
        }
        catch (JsonException)
        {
            bytes = Encoding.UTF8.GetBytes(JsonValues.QuoteNonFinite(Encoding.UTF8.GetString(bytes.Span)));
            return JsonDocument.Parse(bytes, options);
        }
    }
}
