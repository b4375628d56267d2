using System.Buffers;
using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using IoTRan.Grains.Storage;

namespace IoTRan.Grains.Hosting;

/// <summary>How frequent messages go between silos. Printing and parsing numbers would be most of their cost.</summary>
internal static class WireJson
{
    public static JsonSerializerOptions Options { get; } = new(GrainJson.Options)
    {
        Converters = { new RawArray<float>(), new RawArray<int>(), new RawArray<ulong>() },
    };

    /// <summary>An array as its bytes, in base 64.</summary>
    private sealed class RawArray<T> : JsonConverter<T[]>
        where T : unmanaged
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            byte[] bytes = ArrayPool<byte>.Shared.Rent(Base64.GetMaxDecodedFromUtf8Length(reader.ValueSpan.Length));
            Base64.DecodeFromUtf8(reader.ValueSpan, bytes, out _, out int length);
            T[] values = [.. MemoryMarshal.Cast<byte, T>(bytes.AsSpan(0, length))];
            ArrayPool<byte>.Shared.Return(bytes);
            return values;
        }

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
    }
}
