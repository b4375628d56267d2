using System.Buffers;
using System.Text;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>
/// A user's file or pipe. Its <see cref="Start"/> can be looked at any number of times. Then it is read once: as a
/// <see cref="Table"/>, by a <see cref="LineReader"/>, or whole.
/// </summary>
public sealed class TextInput(Stream source, string name, ReadOptions? options = null) : IDisposable
{
    private readonly List<string> _warnings = [];

    /// <summary>For messages.</summary>
    public string Name => name;

    public ReadOptions Options => options ?? ReadOptions.Default;

    /// <summary>The files of a folder share one.</summary>
    public SkipTally Skipped { get; init; } = new();

    /// <summary>What readers found out about how it is written, such as its delimiter, under snake_case names.</summary>
    public OrderedDictionary<string, string> Layout { get; } = [];

    /// <summary>What the user should know of how it was read, once it has been.</summary>
    public IReadOnlyList<string> Warnings => Text.IsCodePageAssumed
        ? [.. _warnings, $"{Name}: not UTF-8, so read as Windows-1252. If names look wrong, give --encoding."]
        : _warnings;

    /// <summary>The first <see cref="InputLimits.StartBytes"/>. On a pipe it waits for that much or the end.</summary>
    public string Start => field ??= ReadStart();

    /// <summary>The first lines, among which a table's header or a stream's first record must be.</summary>
    public string[] FirstLines =>
        field ??= [.. Start.Split('\n', InputLimits.LinesAboveHeader + 1).Take(InputLimits.LinesAboveHeader)];

    /// <summary>Whether it opens as a JSON object or list does.</summary>
    public bool StartsAsJson => JsonStart.Opens(Start);

    /// <summary>If not, the start's last line may be cut short.</summary>
    public bool StartIsAll { get; private set; }

    public DecodedText Text => field ??= new DecodedText(source, name, Options.Encoding);

    /// <summary>"-" is standard input.</summary>
    public static TextInput Open(string path, ReadOptions? options = null) =>
        new(InputFile.Open(path, options), InputFile.NameOf(path), options);

    public static TextInput Of(string text, string name, ReadOptions? options = null) =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(text)), name, options);

    public void Warn(string warning) => _warnings.Add(warning);

    public void Skip(long line, BadLineException fault) => Skipped.Add(fault.Reason, $"{Name}, line {line}: {fault.Message}");

    /// <summary>Takes one that is no text, such as a workbook among a folder's files, for one of another kind.</summary>
    public bool Passes(Func<TextInput, bool> recognises)
    {
        try
        {
            return recognises(this);
        }
        catch (BadInputException)
        {
            return false;
        }
    }

    /// <summary>The same input from its start, however far this one has been read. Only for a file.</summary>
    public TextInput Again()
    {
        long offset = 0;
        int ReadOn(Span<byte> buffer)
        {
            int count = RandomAccess.Read(((FileStream)source).SafeFileHandle, buffer, offset);
            offset += count;
            return count;
        }

        return new TextInput(new ForwardStream(ReadOn), name, options);
    }

    /// <summary>Counts something of at least a byte, ahead of reading. False for a pipe, which cannot be.</summary>
    public bool HasMoreThan(long most, Func<ReadOnlySpan<byte>, int> countIn) =>
        source is FileStream { CanSeek: true } file
        && !Text.Peek(1).IsEmpty
        && file.Length * (Text.IsGzip ? InputLimits.GzipRatio : 1) > most
        && Again().Text.Count(most, countIn) > most;

    public bool HasMoreLinesThan(long most) => HasMoreThan(most, text => text.Count((byte)'\n'));

    public string ReadAllText() => Encoding.UTF8.GetString(ReadAll().Span);

    /// <param name="check">Gets all that has been read, each time that has doubled and at the end.</param>
    public ReadOnlyMemory<byte> ReadAll(Action<ReadOnlySpan<byte>>? check = null)
    {
        bool isTooLarge = HasMoreThan(InputLimits.DocumentBytes, text => text.Length);
        var bytes = new ArrayBufferWriter<byte>(initialCapacity: 1 << 16);
        while (!isTooLarge && Text.Utf8.Read(bytes.GetSpan()) is > 0 and int count)
        {
            bytes.Advance(count);
            if (bytes.FreeCapacity == 0)
            {
                check?.Invoke(bytes.WrittenSpan);
                isTooLarge = bytes.WrittenCount >= InputLimits.DocumentBytes && !Text.Peek(1).IsEmpty;
            }
        }

        check?.Invoke(bytes.WrittenSpan);
        return isTooLarge
            ? throw InputLimits.Passed(name, $"{InputLimits.DocumentBytes >> 20} MB")
            : bytes.WrittenMemory;
    }

    public void Dispose() => source.Dispose();

    private string ReadStart()
    {
        ReadOnlySpan<byte> start = Text.Peek(InputLimits.StartBytes);
        StartIsAll = start.Length < InputLimits.StartBytes && !Text.IsDamaged;
        if (Text.IsGzip && start.Length == InputLimits.StartBytes)
        {
            // Unpacking a stretch shows a bomb much sooner than parsing it would.
            Text.Peek(InputLimits.GzipStretchBytes);
        }

        return Text.IsDamaged && !start.Contains((byte)'\n')
            ? throw new BadInputException($"{name}: {DecodedText.Damaged}")
            : Encoding.UTF8.GetString(start);
    }
}
