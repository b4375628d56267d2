using System.Text.Json;
using System.Text.Json.Serialization;
using IoTRan.Radio;

namespace IoTRan.Grains.Storage;

/// <summary>
/// How records are written for storage and between silos. The protocols' types need no attributes from Orleans.
/// </summary>
internal static class GrainJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IgnoreReadOnlyProperties = true,
        Converters =
        {
            new ChannelSetConverter(), new LadderStatusConverter(), new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower),
        },
    };

    private sealed class ChannelSetConverter : JsonConverter<ChannelSet>
    {
        public override ChannelSet Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            ChannelSet.FromBitmap(reader.GetBytesFromBase64());

        public override void Write(Utf8JsonWriter writer, ChannelSet value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(value.ToBitmap());
    }
}
