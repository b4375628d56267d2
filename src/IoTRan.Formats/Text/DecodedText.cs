using System.Buffers;
using System.IO.Compression;
using System.Text;
using IoTRan.Radio;
using UtfUnknown;

namespace IoTRan.Formats;

/// <summary>
/// An input as UTF-8 with "\n" for every line end, whether it was gzipped or not, and whatever its encoding. It is
/// decoded piece by piece, since a live pipe cannot be read ahead and a file's first accent may come last.
/// </summary>
public sealed class DecodedText(Stream source, string name, Encoding? chosen)
{
    public const string Damaged = "the gzip data is damaged or cut short. Fetch or compress the file again.";

    private const int PieceBytes = 32 << 10;

    private readonly ArrayBufferWriter<byte> _decoded = new();
    private IEnumerator<string>? _pieces;
    private int _taken;
    private bool _followsReturn;

    // Otherwise a gzip file that was cut short reads as a whole, shorter file.
    static DecodedText() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public bool IsGzip { get; private set; }

    /// <summary>Whether the text ends early, where its gzip data is damaged.</summary>
    public bool IsDamaged { get; private set; }

    /// <summary>Of what has been decoded so far.</summary>
    public Encoding Encoding { get; private set; } = Encoding.UTF8;

    /// <summary>Whether some of it was not Unicode, and nothing said what it was.</summary>
    public bool IsCodePageAssumed { get; private set; }

    public bool EndsWithLineEnd { get; private set; }

    /// <summary>It refuses the input on reaching damage.</summary>
    public Stream Utf8 => field ??= new ForwardStream(buffer => ReadUpToDamage(buffer) switch
    {
        0 when IsDamaged => throw new BadInputException($"{name}: {Damaged}"),
        var count => count,
    });

    /// <summary>The next bytes, without using them up. Fewer than asked for only at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        _pieces ??= Pieces().GetEnumerator();
        while (_decoded.WrittenCount - _taken < count && MoveNext(_pieces))
        {
            string text = _followsReturn && _pieces.Current is ['\n', .. var rest] ? rest : _pieces.Current;
            Encoding.UTF8.GetBytes(text.Replace("\r\n", "\n").Replace('\r', '\n'), _decoded);
            _followsReturn = _pieces.Current.EndsWith('\r');
            EndsWithLineEnd = _followsReturn || _pieces.Current.EndsWith('\n');
        }

        return _decoded.WrittenSpan.Slice(_taken, Math.Min(count, _decoded.WrittenCount - _taken));
    }

    /// <summary>Waits only while nothing has arrived.</summary>
    public int ReadUpToDamage(Span<byte> buffer)
    {
        if (_taken == _decoded.WrittenCount)
        {
            _decoded.ResetWrittenCount();
            _taken = 0;
            Peek(1);
        }

        int count = Math.Min(buffer.Length, _decoded.WrittenCount - _taken);
        _decoded.WrittenSpan.Slice(_taken, count).CopyTo(buffer);
        _taken += count;
        return count;
    }

    /// <summary>Uses the text up, as far as it takes for the count to pass <paramref name="most"/>.</summary>
    public long Count(long most, Func<ReadOnlySpan<byte>, int> countIn)
    {
        var chunk = new byte[PieceBytes];
        long total = 0;
        while (total <= most && ReadUpToDamage(chunk) is > 0 and int count)
        {
            total += countIn(chunk.AsSpan(0, count));
        }

        return total;
    }

    private bool MoveNext(IEnumerator<string> pieces)
    {
        try
        {
            return pieces.MoveNext();
        }
        catch (InvalidDataException)
        {
            IsDamaged = true;
            return false;
        }
        catch (IOException failure)
        {
            throw InputFile.Unreadable(name, failure);
        }
    }

    private IEnumerable<string> Pieces()
    {
        using Stream plain = Unpacked();
        var arrived = new byte[PieceBytes];
        Decoder? known = null;
        bool isFirst = true;
        for (int held = 0, count = 1; count > 0;)
        {
            count = plain.Read(arrived.AsSpan(held));
            held += count;

            // Up to the last ASCII byte, so that no character is cut in two.
            int length = arrived.AsSpan(0, held).LastIndexOfAnyInRange((byte)0, (byte)0x7f) + 1;
            length = count == 0 || (length == 0 && held == PieceBytes) ? held : length;
            ReadOnlySpan<byte> piece = arrived.AsSpan(0, length);
            if (isFirst && length > 0)
            {
                known = KnownEncoding(ref piece)?.GetDecoder();
                isFirst = false;
            }

            string text = known is null ? Detected(piece).GetString(piece) : Decode(known, piece, isLast: count == 0);
            arrived.AsSpan(length..held).CopyTo(arrived);
            held -= length;
            if (text.Length > 0)
            {
                yield return text;
            }
        }
    }

    private static string Decode(Decoder decoder, ReadOnlySpan<byte> piece, bool isLast)
    {
        var characters = new char[decoder.GetCharCount(piece, isLast)];
        return new string(characters, 0, decoder.GetChars(piece, characters, isLast));
    }

    // A byte order mark overrules the user, and is taken off.
    private Encoding? KnownEncoding(ref ReadOnlySpan<byte> first)
    {
        if (first is [(byte)'P', (byte)'K', 3, 4, ..])
        {
            throw new BadInputException(
                $"{name}: a workbook or zip archive. Save the sheet as CSV, or unpack the archive.");
        }

        Encoding? marked =
            !Ascii.IsValid(first) && CharsetDetector.DetectFromBytes(first).Detected is { HasBOM: true } mark
                ? mark.Encoding
                : null;
        first = first[(marked?.Preamble.Length ?? 0)..];
        Encoding = marked ?? chosen ?? Encoding;
        return marked ?? chosen;
    }

    // The detector's ranking needs prose. From a table's few names it takes UTF-8 "Zürich" for IBM 852, and
    // Windows-1252 "Tromsø" for Baltic. So only its verdict on Unicode counts.
    private Encoding Detected(ReadOnlySpan<byte> piece)
    {
        if (Ascii.IsValid(piece)
            || CharsetDetector.DetectFromBytes(piece).Details?.Any(each => each.Encoding is UTF8Encoding) == true)
        {
            return Encoding.UTF8;
        }

        IsCodePageAssumed = true;
        return Encoding = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    private ForwardStream Unpacked()
    {
        var first = new byte[PieceBytes];
        var start = new MemoryStream(first, 0, source.ReadAtLeast(first, 2, throwOnEndOfStream: false));
        var whole = new ForwardStream(
            buffer => start.Position < start.Length || start.Length < 2 ? start.Read(buffer) : source.Read(buffer));
        IsGzip = first is [0x1f, 0x8b, ..];
        return IsGzip ? Gunzipped(whole) : whole;
    }

    // It is judged stretch by stretch, so that an honest start buys no credit.
    private ForwardStream Gunzipped(Stream packed)
    {
        var gzip = new GZipStream(packed, CompressionMode.Decompress);
        long unpackedInStretch = 0;
        long packedBeforeStretch = 0;
        return new ForwardStream(buffer =>
        {
            int count = gzip.Read(buffer);
            unpackedInStretch += count;
            if (unpackedInStretch >= InputLimits.GzipStretchBytes)
            {
                if (unpackedInStretch > (packed.Position - packedBeforeStretch) * InputLimits.GzipRatio)
                {
                    throw new BadInputException($"{name}: the gzip data swells more than {InputLimits.GzipRatio} "
                        + "times. If that is right, unpack it first.");
                }

                unpackedInStretch = 0;
                packedBeforeStretch = packed.Position;
            }

            return count;
        });
    }
}
