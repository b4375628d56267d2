using System.Buffers;
using System.Text;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>One line of a file or pipe.</summary>
/// <param name="Number">Counted from 1.</param>
/// <param name="Text">Without its line end.</param>
/// <param name="HasLineEnd">False for a last line that its writer may not have finished.</param>
/// <param name="Fault">Why the line is unusable, whatever its format.</param>
public sealed record InputLine(long Number, string Text, bool HasLineEnd = true, string? Fault = null)
{
    /// <exception cref="BadLineException">It has a fault.</exception>
    public InputLine Checked() => Fault is null ? this : throw new BadLineException(Fault, "damaged gzip");
}

/// <summary>Hands over each line as soon as it ends, in bounded memory. Blank lines are left out.</summary>
public static class LineReader
{
    public static readonly string TooLong = $"longer than {InputLimits.LineBytes >> 20} MB. Write one record per line.";

    public static IEnumerable<InputLine> Read(TextInput input) => ReadBatches(input).SelectMany(batch => batch);

    /// <summary>The lines that each read of the input completes, which may be none.</summary>
    public static IEnumerable<List<InputLine>> ReadBatches(TextInput input)
    {
        var chunk = new byte[1 << 16];
        var line = new ArrayBufferWriter<byte>();
        long number = 1;
        bool isTooLong = false;
        while (input.Text.ReadUpToDamage(chunk) is > 0 and int count)
        {
            List<InputLine> batch = [];
            for (int start = 0, end; start < count; start = end + 1)
            {
                end = Array.IndexOf(chunk, (byte)'\n', start, count - start) is >= 0 and int found ? found : count;
                line.Write(isTooLong ? [] : chunk.AsSpan(start..end));

                // Said at once, since the line may never end.
                if (line.WrittenCount > InputLimits.LineBytes)
                {
                    isTooLong = true;
                    line.ResetWrittenCount();
                    batch.Add(new InputLine(number, "", Fault: TooLong));
                }

                if (end < count)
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

        InputLine? last = input.Text.IsDamaged
            ? new InputLine(number, "", Fault: "the gzip data is damaged or cut short here.")
            : Take(number, line, hasLineEnd: false);
        if (last is not null)
        {
            yield return [last];
        }
    }

    /// <summary>A message that has come whole, as one line.</summary>
    public static InputLine OneLine(long number, string message) => message.Length > InputLimits.LineBytes
        ? new InputLine(number, "", Fault: TooLong)
        : new InputLine(number, DelimitedText.Trimmed(message.ReplaceLineEndings(" ")));

    /// <summary>What each line of a file holds. A bad line is counted and left out.</summary>
    public static IEnumerable<T> ReadSkipping<T>(TextInput input, Func<InputLine, T?> parse)
        where T : class
    {
        T? ParseOrSkip(InputLine line)
        {
            try
            {
                // An endless line would put the file's end off for ever.
                return line.Fault == TooLong
                    ? throw new BadInputException($"{input.Name}, line {line.Number}: {TooLong}")
                    : parse(line.Checked());
            }
            catch (BadLineException fault)
            {
                input.Skip(line.Number, fault);
                return null;
            }
        }

        return Read(input).Select(ParseOrSkip).OfType<T>();
    }

    private static InputLine? Take(long number, ArrayBufferWriter<byte> line, bool hasLineEnd)
    {
        string text = line.WrittenCount == 0 ? "" : DelimitedText.Trimmed(Encoding.UTF8.GetString(line.WrittenSpan));
        line.ResetWrittenCount();
        return text.Length == 0 ? null : new InputLine(number, text, hasLineEnd);
    }
}
