using System.Threading.Channels;

namespace IoTRan.Adapters.Mqtt;

/// <summary>
/// Messages that wait for their reader, in bounded memory. A broker drops what a slow client does not take, and tells
/// nobody, so they are taken at once and any loss is counted here.
/// </summary>
public sealed class MessageQueue(long capacityBytes)
{
    private const int OverheadBytes = 256;
    private const int BatchBytes = 64 << 10;

    private readonly Channel<BrokerMessage> _messages = Channel.CreateUnbounded<BrokerMessage>();
    private long _bytes;
    private long _dropped;

    public long Dropped => Interlocked.Read(ref _dropped);

    /// <summary>Makes room by dropping the oldest.</summary>
    public void Add(BrokerMessage message)
    {
        Interlocked.Add(ref _bytes, CostOf(message));
        _messages.Writer.TryWrite(message);
        while (Interlocked.Read(ref _bytes) > capacityBytes && TryTake() is not null)
        {
            Interlocked.Increment(ref _dropped);
        }
    }

    public void Complete() => _messages.Writer.TryComplete();

    /// <summary>Null once it is complete and empty.</summary>
    public async ValueTask<BrokerMessage?> TakeAsync(CancellationToken cancellation)
    {
        BrokerMessage? message;
        while ((message = TryTake()) is null && await _messages.Reader.WaitToReadAsync(cancellation))
        {
        }

        return message;
    }

    /// <summary>Whatever is waiting, some kilobytes at a time. It blocks while there is nothing.</summary>
    public IEnumerable<List<BrokerMessage>> TakeBatches()
    {
        while (TakeAsync(default).AsTask().GetAwaiter().GetResult() is { } first)
        {
            List<BrokerMessage> batch = [first];
            for (int bytes = CostOf(first); bytes < BatchBytes && TryTake() is { } next; bytes += CostOf(next))
            {
                batch.Add(next);
            }

            yield return batch;
        }
    }

    private static int CostOf(BrokerMessage message) =>
        message.Payload.Length + (2 * message.Topic.Length) + OverheadBytes;

    private BrokerMessage? TryTake()
    {
        if (_messages.Reader.TryRead(out BrokerMessage? message))
        {
            Interlocked.Add(ref _bytes, -CostOf(message));
        }

        return message;
    }
}
