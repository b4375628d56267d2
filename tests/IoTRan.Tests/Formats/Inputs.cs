using System.IO.Compression;
using IoTRan.Formats;

namespace IoTRan.Tests.Formats;

/// <summary>Inputs for tests, all named "f".</summary>
internal static class Inputs
{
    public static TextInput Of(string text, bool skipBad = false) => Of(text, new ReadOptions { SkipBad = skipBad });

    public static TextInput Of(string text, ReadOptions options) => TextInput.Of(text, "f", options);

    public static TextInput Of(byte[] bytes) => new(new MemoryStream(bytes), "f");

    /// <summary>As from a pipe that hands over a few bytes at a time.</summary>
    public static TextInput Trickled(byte[] bytes, ReadOptions? options = null) =>
        new(Trickle(new MemoryStream(bytes)), "f", options);

    /// <summary>A pipe that repeats its tail for ever.</summary>
    public static TextInput Endless(string head, string tail) => new(Loop(head, tail), "f");

    public static byte[] Zipped(byte[] bytes)
    {
        var zipped = new MemoryStream();
        using (var gzip = new GZipStream(zipped, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return zipped.ToArray();
    }

    private static ForwardStream Trickle(Stream source)
    {
        int reads = 0;
        return new(buffer => source.Read(buffer[..Math.Min(buffer.Length, 1 + (reads++ % 3))]));
    }

    private static ForwardStream Loop(string head, string tail)
    {
        long offset = 0;
        return new(buffer =>
        {
            for (int index = 0; index < buffer.Length; index++, offset++)
            {
                long inTail = offset - head.Length;
                buffer[index] = (byte)(inTail < 0 ? head[(int)offset] : tail[(int)(inTail % tail.Length)]);
            }

            return buffer.Length;
        });
    }
}
