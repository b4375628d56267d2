using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace IoTRan.Formats;

/// <summary>Tells JSON files apart by their outermost fields, of which the start of a file shows enough.</summary>
public static partial class JsonStart
{
    /// <summary>Whether the text opens an object or a list, after any comments.</summary>
    public static bool Opens(string text) => Opening().IsMatch(text);

    public static Utf8JsonReader ReaderOf(ReadOnlySpan<byte> start) =>
        new(start, false, new(new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }));

    /// <summary>The fields of the object that the text starts with, if any, as far as it can be read.</summary>
    public static HashSet<string> FieldsOf(string text)
    {
        HashSet<string> fields = [];
        bool mayBeObject = text.AsSpan().TrimStart() is ['{' or '/', ..];
        Utf8JsonReader reader = ReaderOf(Encoding.UTF8.GetBytes(mayBeObject ? JsonValues.QuoteNonFinite(text) : ""));
        try
        {
            for (reader.Read(); reader.Read() && reader.CurrentDepth > 0;)
            {
                if (reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 })
                {
                    fields.Add(Encoding.UTF8.GetString(reader.ValueSpan));
                }
            }
        }
        catch (JsonException)
        {
            // The file's own reader names the fault.
        }

        return fields;
    }

    [GeneratedRegex(@"^(?>\s+|//[^\n]*|/\*[\s\S]*?\*/)*[{\[]")]
    private static partial Regex Opening();
}
