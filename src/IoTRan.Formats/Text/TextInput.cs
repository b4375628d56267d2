using System.Text;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>
/// A user's file or pipe. Its <see cref="Start"/> can be looked at any number of times. Then it is read once: as a
/// <see cref="Table"/>, by a <see cref="LineReader"/>, or whole.
/// </summary>
internal sealed class TextInput : IDisposable
{
    private readonly Stream _source;
    private readonly PeekStream _bytes;
    private readonly List<string> _warnings = [];
    private DecodedText? _text;

    public TextInput(Stream source, string name, ReadOptions? options = null)
    {
        (_source, _bytes) = (source, new PeekStream(source));
        (Name, Options) = (name, options ?? ReadOptions.Default);
    }

    /// <summary>For messages.</summary>
    public string Name { get; }

    public ReadOptions Options { get; }

    /// <summary>The files of a folder share one.</summary>
    public SkipTally Skipped { get; init; } = new();

    /// <summary>What readers found out about how it is written, such as its delimiter, under snake_case names.</summary>
    public OrderedDictionary<string, string> Layout { get; } = [];

    /// <summary>What the user should know of how it was read, once it has been.</summary>
    public IReadOnlyList<string> Warnings => _text is { Decoder.IsCodePageAssumed: true }
        ? [.. _warnings, $"{Name}: not UTF-8, so read as Windows-1252. If names look wrong, give --encoding."]
        : _warnings;

    /// <summary>
    /// The first <see cref="InputLimits.StartBytes"/>, with "\n" for every line end. On a pipe it waits for that much or the end.
    /// </summary>
    public string Start => field ??= Guarded(ReadStart);

    /// <summary>The first lines, among which a table's header or a stream's first record must be.</summary>
    public string[] FirstLines =>
        field ??= [.. Start.Split('\n', InputLimits.LinesAboveHeader + 1).Take(InputLimits.LinesAboveHeader)];

    /// <summary>Whether it opens as a JSON object or list does.</summary>
    public bool StartsAsJson => JsonStart.Opens(Start);

    /// <summary>If not, the start's last line may be cut short.</summary>
    public bool StartIsAll { get; private set; }

    public DecodedText Text => _text ??= new DecodedText(_bytes, Name, Options.Encoding);

    /// <summary>"-" is standard input.</summary>
    public static TextInput Open(string path, ReadOptions? options = null) =>
        new(InputFile.Open(path, options), InputFile.NameOf(path), options);

    /// <summary>Each is open only until the next is taken. They share one tally.</summary>
    public static IEnumerable<TextInput> OpenEach(IEnumerable<string> paths, ReadOptions options, SkipTally skipped)
    {
        foreach (string path in paths)
        {
            Stream bytes = InputFile.Open(path, options);
            using var input = new TextInput(bytes, InputFile.NameOf(path), options) { Skipped = skipped };
            yield return input;
        }
    }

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

    /// <summary>Counts ahead of reading, which only a plain file allows. False for any other input.</summary>
    public bool HasMoreLinesThan(long mostLines)
    {
        if (_source is not FileStream { CanSeek: true } file || file.Length <= mostLines || Text.IsGzip)
        {
            return false;
        }

        var chunk = new byte[1 << 16];
        (long offset, long lines) = (0, 0);
        while (lines <= mostLines && RandomAccess.Read(file.SafeFileHandle, chunk, offset) is > 0 and int count)
        {
            (offset, lines) = (offset + count, lines + chunk.AsSpan(0, count).Count((byte)'\n'));
        }

        return lines > mostLines;
    }

    /// <param name="check">Gets all that has been read, each time that has doubled and at the end.</param>
    public string ReadAllText(Action<ReadOnlySpan<byte>>? check = null) => Guarded(() =>
    {
        var bytes = new MemoryStream();
        var chunk = new byte[1 << 16];
        long checkedBytes = chunk.Length;
        for (int count = Text.Utf8.Read(chunk); count > 0; count = Text.Utf8.Read(chunk))
        {
            bytes.Write(chunk, 0, count);
            if (bytes.Length > InputLimits.DocumentBytes)
            {
                throw new BadInputException($"{Name}: larger than {InputLimits.DocumentBytes >> 20} MB. Cut out a part.");
            }

            if (bytes.Length >= 2 * checkedBytes)
            {
                checkedBytes = bytes.Length;
                check?.Invoke(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
            }
        }

        check?.Invoke(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    });

    /// <summary>Turns a failure of the bytes beneath into a message.</summary>
    public T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            throw InputFile.Unreadable(Name, failure);
        }
    }

    public void Dispose() => _source.Dispose();

    private string ReadStart()
    {
        ReadOnlySpan<byte> start = Text.Utf8.Peek(InputLimits.StartBytes);
        StartIsAll = start.Length < InputLimits.StartBytes && Text.Utf8.Damage is null;
        if (Text.IsGzip && start.Length == InputLimits.StartBytes)
        {
            // Unpacking a stretch shows a bomb much sooner than parsing it would.
            Text.Utf8.Peek(GzipInput.StretchBytes);
        }

        return Text.Utf8.Damage is { } damage && start.IndexOfAny("\r\n"u8) < 0
            ? throw damage
            : Encoding.UTF8.GetString(start).Replace("\r\n", "\n").Replace('\r', '\n');
    }
}
