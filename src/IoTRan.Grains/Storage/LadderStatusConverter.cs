using System.Text.Json;
using System.Text.Json.Serialization;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;

namespace IoTRan.Grains.Storage;

/// <summary>A status as one flat array with its bids last. Statuses are most of what crosses between silos.</summary>
internal sealed class LadderStatusConverter : JsonConverter<LadderStatus>
{
    public override void Write(Utf8JsonWriter writer, LadderStatus value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        writer.WriteNumberValue(value.Station);
        writer.WriteNumberValue(value.Stamp.Term);
        writer.WriteNumberValue(value.Stamp.Seq);
        writer.WriteBase64StringValue(value.Held.ToBitmap());
        writer.WriteBase64StringValue(value.InUse.ToBitmap());
        writer.WriteNumberValue(value.Rivals);
        writer.WriteBooleanValue(value.IsClaiming);
        Array.ForEach(value.Bids, writer.WriteNumberValue);
        writer.WriteEndArray();
    }

    public override LadderStatus Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        int station = Next(ref reader).GetInt32();
        var stamp = new Stamp(Term: Next(ref reader).GetInt64(), Seq: Next(ref reader).GetInt64());
        var held = ChannelSet.FromBitmap(Next(ref reader).GetBytesFromBase64());
        var inUse = ChannelSet.FromBitmap(Next(ref reader).GetBytesFromBase64());
        int rivals = Next(ref reader).GetInt32();
        bool isClaiming = Next(ref reader).GetBoolean();
        List<int> bids = [];
        while (Next(ref reader).TokenType != JsonTokenType.EndArray)
        {
            bids.Add(reader.GetInt32());
        }

        return new LadderStatus(station, stamp, held, inUse, [.. bids], rivals) { IsClaiming = isClaiming };
    }

    private static ref Utf8JsonReader Next(ref Utf8JsonReader reader)
    {
        reader.Read();
        return ref reader;
    }
}
