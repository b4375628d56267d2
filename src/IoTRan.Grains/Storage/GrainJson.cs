using System.Text.Json;
using System.Text.Json.Serialization;
using Google.Protobuf;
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
            new ChannelSetConverter(),
            new ProtobufConverter(),
            new LadderStatusConverter(),
            new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower),
        },
    };

    /// <summary>So that a grain can answer with one of the API's own messages.</summary>
    private sealed class ProtobufConverter : JsonConverter<IMessage>
    {
        public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(IMessage));

        public override IMessage Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var message = (IMessage)Activator.CreateInstance(typeToConvert)!;
            message.MergeFrom(reader.GetBytesFromBase64());
            return message;
        }

        public override void Write(Utf8JsonWriter writer, IMessage value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(value.ToByteArray());
    }

    private sealed class ChannelSetConverter : JsonConverter<ChannelSet>
    {
        public override ChannelSet Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            ChannelSet.FromBitmap(reader.GetBytesFromBase64());

        public override void Write(Utf8JsonWriter writer, ChannelSet value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(value.ToBitmap());
    }
}
