using System.Buffers;
using System.Text.Json;
using IoTRan.Grains.Loops;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Storage;
using Orleans.Serialization.Buffers;
using Orleans.Serialization.Cloning;
using Orleans.Serialization.Codecs;
using Orleans.Serialization.WireProtocol;

namespace IoTRan.Grains.Hosting;

/// <summary>
/// JSON, as for our other messages. But Orleans' general JSON codec sends the type's name with each one and looks it up again,
/// which costs more than a small message does.
/// </summary>
internal abstract class FrequentMessageCodec<T> : ShallowCopier<T>, IFieldCodec<T>
{
    public void WriteField<TBufferWriter>(ref Writer<TBufferWriter> writer, uint fieldIdDelta, Type? expectedType, T? value)
        where TBufferWriter : IBufferWriter<byte>
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(value, GrainJson.Options);
        ReferenceCodec.MarkValueField(writer.Session);
        writer.WriteFieldHeader(fieldIdDelta, expectedType, typeof(T), WireType.LengthPrefixed);
        writer.WriteVarUInt32((uint)json.Length);
        writer.Write(json);
    }

    public T ReadValue<TInput>(ref Reader<TInput> reader, Field field)
    {
        ReferenceCodec.MarkValueField(reader.Session);
        return JsonSerializer.Deserialize<T>(reader.ReadBytes(reader.ReadVarUInt32()), GrainJson.Options)!;
    }
}

[RegisterSerializer, RegisterCopier]
internal sealed class ReportBatchCodec : FrequentMessageCodec<ReportBatch>;

[RegisterSerializer, RegisterCopier]
internal sealed class ReportReceiptCodec : FrequentMessageCodec<ReportReceipt>;

[RegisterSerializer, RegisterCopier]
internal sealed class RadioUpdateCodec : FrequentMessageCodec<RadioUpdate>;

[RegisterSerializer, RegisterCopier]
internal sealed class StationSummaryCodec : FrequentMessageCodec<StationSummary>;

[RegisterSerializer, RegisterCopier]
internal sealed class LoopBatchCodec : FrequentMessageCodec<LoopBatch>;

[RegisterSerializer, RegisterCopier]
internal sealed class LoopDeliveryCodec : FrequentMessageCodec<LoopDelivery>;
