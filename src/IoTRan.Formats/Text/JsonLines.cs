using System.Runtime.InteropServices;
using System.Text.Json;

namespace IoTRan.Formats;

/// <summary>Tells on which line of its file a JSON value starts, by counting from the one before.</summary>
internal sealed class JsonLines(ReadOnlyMemory<byte> bytes)
{
    private int _offset;
    private int _line = 1;

    // The document reads the bytes in place, so a value's position among them is its position in the file.
    public int Of(JsonElement value)
    {
        bytes.Span.Overlaps(JsonMarshal.GetRawUtf8Value(value), out int offset);
        int lineEnds = bytes.Span[Math.Min(offset, _offset)..Math.Max(offset, _offset)].Count((byte)'\n');
        _line += offset > _offset ? lineEnds : -lineEnds;
        _offset = offset;
        return _line;
    }
}
