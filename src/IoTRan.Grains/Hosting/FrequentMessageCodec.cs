using System.Buffers;
using System.Text.Json;
using IoTRan.Grains.Loops;
using IoTRan.Grains.Relay;
using IoTRan.Grains.Stations;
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
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(value, WireJson.Options);
        ReferenceCodec.MarkValueField(writer.Session);
        writer.WriteFieldHeader(fieldIdDelta, expectedType, typeof(T), WireType.LengthPrefixed);
        writer.WriteVarUInt32((uint)json.Length);
        writer.Write(json);
    }

    public T ReadValue<TInput>(ref Reader<TInput> reader, Field field)
    {
        ReferenceCodec.MarkValueField(reader.Session);
        int length = (int)reader.ReadVarUInt32();
        byte[] json = ArrayPool<byte>.Shared.Rent(length);
        reader.ReadBytes(json.AsSpan(0, length));
        T value = JsonSerializer.Deserialize<T>(json.AsSpan(0, length), WireJson.Options)!;
        ArrayPool<byte>.Shared.Return(json);
        return value;
    }
}

[RegisterSerializer, RegisterCopier]
internal sealed class ReportBatchCodec : FrequentMessageCodec<ReportBatch>;

[RegisterSerializer, RegisterCopier]
internal sealed class ReportReceiptCodec : FrequentMessageCodec<ReportReceipt>;

[RegisterSerializer, RegisterCopier]
internal sealed class RadioUpdatesCodec : FrequentMessageCodec<RadioUpdates>;

[RegisterSerializer, RegisterCopier]
internal sealed class ParcelCodec : FrequentMessageCodec<Parcel>;

[RegisterSerializer, RegisterCopier]
internal sealed class RelayedReportsCodec : FrequentMessageCodec<RelayedReports>;

[RegisterSerializer, RegisterCopier]
internal sealed class RelayedReceiptsCodec : FrequentMessageCodec<RelayedReceipts>;

[RegisterSerializer, RegisterCopier]
internal sealed class StationSummaryCodec : FrequentMessageCodec<StationSummary>;

[RegisterSerializer, RegisterCopier]
internal sealed class LoopBatchCodec : FrequentMessageCodec<LoopBatch>;

[RegisterSerializer, RegisterCopier]
internal sealed class LoopDeliveryCodec : FrequentMessageCodec<LoopDelivery>;
