using System.Text;
using System.Text.Json;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Opens a JSON file as people write it, and says where it is not JSON.</summary>
internal static class JsonDocuments
{
    public const string HalfCharacter = "a string has a \\u escape that is half a character. Write it as UTF-8.";

    private static readonly JsonDocumentOptions AsPeopleWrite = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <param name="text">The file's.</param>
    /// <param name="name">For messages.</param>
    /// <param name="read">Gets the root, and the bytes that it lies in. Both are good only until it returns.</param>
    public static T Read<T>(string text, string name, Func<JsonElement, byte[], T> read)
    {
        // Only the line ends of JSON itself: others may stand inside a string.
        byte[] bytes = Encoding.UTF8.GetBytes(JsonValues.QuoteNonFinite(text.Replace("\r\n", "\n").Replace('\r', '\n')));
        try
        {
            using var document = JsonDocument.Parse(bytes, AsPeopleWrite);
            return read(document.RootElement, bytes);
        }
        catch (JsonException failure)
        {
            throw bytes.Contains((byte)0)
                ? new BadInputException($"{name}: {Unrecognised.NotText}")
                : Invalid(name, failure);
        }
        catch (InvalidOperationException)
        {
            throw new BadInputException($"{name}: {HalfCharacter}");
        }
    }

    public static BadInputException Invalid(string name, JsonException failure) =>
        new($"{name}, line {failure.LineNumber + 1}: {JsonValues.FaultOf(failure)}");
}
