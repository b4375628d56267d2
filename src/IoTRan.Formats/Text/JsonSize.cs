using System.Text;
using System.Text.Json;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Counts a JSON file's values as it is read. Parsed whole, it takes twenty times its size.</summary>
internal static class JsonSize
{
    /// <param name="start">Of the file.</param>
    /// <param name="name">For messages.</param>
    /// <param name="mostItemsOf">For a list or an object, by the name of its field.</param>
    public static void RefuseIfLarge(ReadOnlySpan<byte> start, string name, Func<string, int> mostItemsOf)
    {
        Utf8JsonReader reader = JsonStart.ReaderOf(start);
        Stack<Container> open = [];
        Range field = default;
        for (int values = 0; TryRead(ref reader, start, name);)
        {
            int offset = (int)reader.TokenStartIndex;
            if (reader.TokenType is JsonTokenType.EndArray or JsonTokenType.EndObject)
            {
                field = open.Pop().Field;
                continue;
            }

            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                field = (offset + 1)..(offset + 1 + reader.ValueSpan.Length);
                continue;
            }

            if (open.TryPeek(out Container? parent) && ++parent.Items > parent.MostItems)
            {
                string what =
                    start[parent.Field] is [_, ..] text ? UserText.Quote(Encoding.UTF8.GetString(text)) : "it";
                throw Refusal(
                    name, start[..offset], $"{what} has more than {parent.MostItems} items, which is the limit.");
            }

            if (++values > InputLimits.JsonValues)
            {
                throw Refusal(name, start[..offset], $"more than {InputLimits.JsonValues} values, which is the limit.");
            }

            if (reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject)
            {
                open.Push(new Container(field, mostItemsOf(Encoding.UTF8.GetString(start[field]))));
            }
        }
    }

    // The file's own reader names a fault, and mends a bare NaN. It can take a small file whole.
    private static bool TryRead(ref Utf8JsonReader reader, ReadOnlySpan<byte> start, string name)
    {
        try
        {
            return reader.Read();
        }
        catch (JsonException failure)
        {
            return start.Length <= InputLimits.LineBytes ? false : throw JsonDocuments.Invalid(name, failure);
        }
    }

    private static BadInputException Refusal(string name, ReadOnlySpan<byte> before, string problem) =>
        new($"{name}, line {before.Count((byte)'\n') + 1}: {problem} Cut out a part.");

    private sealed record Container(Range Field, int MostItems)
    {
        public int Items { get; set; }
    }
}
