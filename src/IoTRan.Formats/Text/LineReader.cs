using System.Buffers;
using System.Text;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>One line of a file or pipe.</summary>
/// <param name="Number">Counted from 1.</param>
/// <param name="Text">Without its line end.</param>
/// <param name="HasLineEnd">False for a last line that its writer may not have finished.</param>
/// <param name="Fault">Why the line is unusable, whatever its format.</param>
internal sealed record InputLine(long Number, string Text, bool HasLineEnd = true, string? Fault = null)
{
    /// <exception cref="BadLineException">It has a fault.</exception>
    public InputLine Checked() => Fault is null ? this : throw new BadLineException(Fault, "damaged gzip");
}

/// <summary>Hands over each line as soon as it ends, with any line end, in bounded memory. Blank lines are left out.</summary>
internal static class LineReader
{
    public static readonly string TooLong = $"longer than {InputLimits.LineBytes >> 20} MB. Write one record per line.";

    public static IEnumerable<InputLine> Read(TextInput input) => ReadBatches(input).SelectMany(batch => batch);

    /// <summary>The lines that each read of the input completes, which may be none.</summary>
    public static IEnumerable<List<InputLine>> ReadBatches(TextInput input)
    {
        var chunk = new byte[1 << 16];
        var line = new ArrayBufferWriter<byte>();
        long number = 1;
        bool followsReturn = false;
        bool isTooLong = false;
        int count;
        while ((count = Fill(input, chunk)) > 0)
        {
            List<InputLine> batch = [];
            for (int start = 0, end; start < count; start = end + 1)
            {
                end = chunk.AsSpan(start..count).IndexOfAny("\r\n"u8) is >= 0 and int length ? start + length : count;
                bool completesLineEnd = followsReturn && end == start && chunk[end] == '\n';
                followsReturn = end < count && chunk[end] == '\r';
                line.Write(isTooLong ? [] : chunk.AsSpan(start..end));

                // Said at once, since the line may never end.
                if (line.WrittenCount > InputLimits.LineBytes)
                {
                    isTooLong = true;
                    line.ResetWrittenCount();
                    batch.Add(new InputLine(number, "", Fault: TooLong));
                }

                if (end < count && !completesLineEnd)
                {
                    isTooLong = false;
                    if (Take(number++, line, hasLineEnd: true) is { } whole)
                    {
                        batch.Add(whole);
                    }
                }
            }

            yield return batch;
        }

        InputLine? last = count < 0
            ? new InputLine(number, "", Fault: "the gzip data is damaged or cut short here.")
            : Take(number, line, hasLineEnd: false);
        if (last is not null)
        {
            yield return [last];
        }
    }

    /// <summary>What each line of a file holds. A bad line is counted and left out.</summary>
    public static IEnumerable<T> ReadSkipping<T>(TextInput input, Func<InputLine, T?> parse)
        where T : class
    {
        T? ParseOrSkip(InputLine line)
        {
            try
            {
                return parse(line.Checked());
            }
            catch (BadLineException fault)
            {
                input.Skip(line.Number, fault);
                return null;
            }
        }

        return ReadFinite(input).Select(ParseOrSkip).OfType<T>();
    }

    /// <summary>The lines of a file that is read to its end, which an endless line would put off for ever.</summary>
    public static IEnumerable<InputLine> ReadFinite(TextInput input) => Read(input).Select(line =>
        line.Fault == TooLong ? throw new BadInputException($"{input.Name}, line {line.Number}: {TooLong}") : line);

    // 0 at the end, and less at damage.
    private static int Fill(TextInput input, byte[] chunk)
    {
        try
        {
            return input.Text.Utf8.Read(chunk);
        }
        catch (InvalidDataException)
        {
            return -1;
        }
    }

    private static InputLine? Take(long number, ArrayBufferWriter<byte> line, bool hasLineEnd)
    {
        string text = line.WrittenCount == 0 ? "" : DelimitedText.Trimmed(Encoding.UTF8.GetString(line.WrittenSpan));
        line.ResetWrittenCount();
        return text.Length == 0 ? null : new InputLine(number, text, hasLineEnd);
    }
}
