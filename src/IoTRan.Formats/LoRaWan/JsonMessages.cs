using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using IoTRan.Api;

namespace IoTRan.Formats;

/// <summary>
/// Cuts text into its JSON objects as it arrives: one on each line, spread over many, in an array, or each after an
/// MQTT topic. A message that is damaged costs only itself.
/// </summary>
public sealed partial class JsonMessages
{
    public const string Protobuf = "binary data, as of a Protobuf-encoded message. Switch to JSON: marshaler=\"json\" "
        + "in the Gateway Bridge or ChirpStack v3, json=true in the MQTT Forwarder or ChirpStack v4.";

    public static readonly string TooDeep =
        $"nested more than {InputLimits.JsonDepth} deep, which no message is. Check the file.";

    public static readonly string TooLong =
        $"a JSON object of over {InputLimits.LineBytes >> 20} MB. Write one for each message.";

    // An unfinished message is read again from its start, so a longer one than this must first grow by an eighth.
    private const int LongMessageBytes = 64 << 10;

    private readonly List<byte> _unread = [];
    private List<InputLine> _messages = [];
    private long _line = 1;
    private long _lastAddedLine;
    private int _bytesAwaited;
    private bool _isDroppingLine;

    public bool IsInMessage => _unread.Count > 0;

    /// <summary>Each message, or stretch of text that is none, with the line on which it starts.</summary>
    public static IEnumerable<InputLine> Read(Stream utf8)
    {
        var messages = new JsonMessages();
        var chunk = new byte[LongMessageBytes];
        for (int count = 1; count > 0;)
        {
            count = utf8.Read(chunk);
            foreach (InputLine message in messages.Add(chunk.AsSpan(0, count), isLast: count == 0))
            {
                yield return message;
            }
        }
    }

    /// <summary>Whether the text starts as mosquitto_sub -v prints a LoRaWAN message.</summary>
    public static bool HasTopic(string text) => Topic().IsMatch(text);

    public static bool IsBinary(char character) =>
        character is (< ' ' and not ('\t' or '\r' or '\n' or '\u001A')) or '\uFFFD';

    public List<InputLine> Add(InputLine line)
    {
        int blankLines = IsInMessage ? (int)Math.Min(line.Number - _lastAddedLine - 1, InputLimits.LineBytes) : 0;
        _line = IsInMessage ? _line : line.Number;
        _lastAddedLine = line.Number;
        return Add(Encoding.UTF8.GetBytes($"{new string('\n', blankLines)}{line.Text}\n"), isLast: false);
    }

    public List<InputLine> Add(ReadOnlySpan<byte> text, bool isLast)
    {
        _messages = [];
        _unread.AddRange(text);
        if (isLast || _unread.Count >= _bytesAwaited)
        {
            ReadOnlySpan<byte> rest = CollectionsMarshal.AsSpan(_unread);
            while (!rest.IsEmpty && (Take(rest, isLast) ?? DropIfTooLong(rest)) is { } length)
            {
                _line += rest[..length].Count((byte)'\n');
                rest = rest[length..];
            }

            _bytesAwaited = rest.Length > LongMessageBytes ? Math.Min(rest.Length / 8 * 9, InputLimits.LineBytes) : 0;
            _unread.RemoveRange(0, _unread.Count - rest.Length);
        }

        return _messages;
    }

    // How many bytes were used up, or null if that depends on what is still to come.
    private int? Take(ReadOnlySpan<byte> text, bool isLast)
    {
        if (_isDroppingLine)
        {
            _isDroppingLine = !text.Contains((byte)'\n');
            return _isDroppingLine ? text.Length : text.IndexOf((byte)'\n');
        }

        if (text[0] != '{')
        {
            return TakePrefix(text, isLast);
        }

        var reader = new Utf8JsonReader(text, isFinalBlock: false, new(new() { AllowTrailingCommas = true }));
        try
        {
            return reader.Read() && reader.TrySkip() ? TakeMessage(text[..(int)reader.BytesConsumed])
                : isLast ? TakeCutMessage(text)
                : null;
        }
        catch (JsonException)
        {
            return TakeInvalid(text, isLast);
        }
    }

    private int? TakePrefix(ReadOnlySpan<byte> text, bool isLast)
    {
        int length = text.IndexOfAny("{\n"u8) is >= 0 and int end ? end : text.Length;
        string prefix = Separators().Replace(Encoding.UTF8.GetString(text[..length]), "");
        if (prefix.Any(IsBinary))
        {
            return DropLine(0, Protobuf);
        }

        if (length == text.Length && !isLast)
        {
            return null;
        }

        if (prefix.Length > 0 && !text[length..].StartsWith("{"u8))
        {
            // A Protobuf frame starts with the byte of a line end, so its topic stands alone.
            Refuse(HasTopic(prefix) ? Protobuf : $"{UserText.Quote(prefix)} is not a JSON object.");
        }

        return Math.Max(length, 1);
    }

    // The reader cannot go on after a fault, or a bare NaN. So such a message ends where its brackets close.
    private int? TakeInvalid(ReadOnlySpan<byte> text, bool isLast)
    {
        int depth = 0;
        foreach (Match mark in Marks().Matches(Encoding.Latin1.GetString(text)))
        {
            depth += mark.ValueSpan switch { "{" or "[" => 1, "}" or "]" => -1, _ => 0 };
            int? length = mark.Groups["cut"] is { Success: true } cut ? TakeCutMessage(text[..cut.Index])
                : mark.Groups["binary"].Success ? DropLine(mark.Index, Protobuf)
                : depth > InputLimits.JsonDepth ? DropLine(mark.Index, TooDeep)
                : depth == 0 ? TakeMessage(text[..(mark.Index + 1)])
                : null;
            if (length is not null)
            {
                return length;
            }
        }

        return isLast ? TakeCutMessage(text) : null;
    }

    private int TakeMessage(ReadOnlySpan<byte> text)
    {
        _messages.Add(new InputLine(_line, Encoding.UTF8.GetString(text)));
        return text.Length;
    }

    // A one-line message that was cut where a value is due has taken the next line's message for that value.
    private int TakeCutMessage(ReadOnlySpan<byte> text)
    {
        Refuse("the JSON object breaks off before its end.");
        return LineBeforeLastMessage().Match(Encoding.Latin1.GetString(text)) is { Success: true } line
            ? line.Length
            : text.Length;
    }

    private int? DropIfTooLong(ReadOnlySpan<byte> text) =>
        text.Length > InputLimits.LineBytes ? DropLine(text.Length - 1, TooLong) : null;

    private int DropLine(int faultAt, string fault)
    {
        Refuse(fault);
        _isDroppingLine = true;
        return faultAt;
    }

    private void Refuse(string fault) => _messages.Add(new InputLine(_line, "", Fault: fault));

    // A line that starts with an object or a topic, where JSON allows neither, starts the next message. JSON's words
    // are true, false and null, and Python's NaN and Infinity.
    [GeneratedRegex("""
        "(?>\\[^\x00-\x1f]?|[^"\\\x00-\x1f]|[\t\x1a])*("|(?<cut>\n))?
        | [{}\[\]]
        | (?<binary>[\x00-\x08\x0b-\x19\x1b-\x1f])
        | (?<cut>\n)(?=[\t\x20]*[A-Za-z-[tfnNI]])
        | (?<cut>\n)(?=[\t\x20]*[{tfnNI])(?<![\[,:]\s*)
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Marks();

    [GeneratedRegex(@"^(?>[^\n""]*""[^\n]*)(?=\n[\t ]*\{(?>[^\n]*)\s*$)")]
    private static partial Regex LineBeforeLastMessage();

    [GeneratedRegex(@"^[\s\[\],\uFEFF\x1A\x1E]+")]
    private static partial Regex Separators();

    [GeneratedRegex(
        @"^[^{""]{0,200}?\b(gateway/\w+/(event|state|command)|application/[^/\s]+/device|v3/[^/\s]+/devices)/")]
    private static partial Regex Topic();
}
