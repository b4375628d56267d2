using System.Threading.Channels;

namespace IoTRan.Adapters.Mqtt;

/// <summary>
/// Messages that wait for their reader, in bounded memory. A broker drops what a slow client does not take, and tells
/// nobody, so they are taken at once and any loss is counted here.
/// </summary>
public sealed class MessageQueue(long capacityBytes)
{
    private const int OverheadBytes = 256;

    private readonly Channel<BrokerMessage> _messages = Channel.CreateUnbounded<BrokerMessage>();
    private long _bytes;
    private long _dropped;
    private ReadOnlyMemory<byte> _unread;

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

    /// <summary>The payloads one after another, as a stream would give them. It blocks while there is none.</summary>
    public int Read(Span<byte> buffer)
    {
        int count = 0;
        while (count < buffer.Length)
        {
            if (_unread.IsEmpty)
            {
                BrokerMessage? next = count > 0 ? TryTake() : TakeAsync(default).AsTask().GetAwaiter().GetResult();
                if (next is null)
                {
                    break;
                }

                _unread = next.Payload;
            }

            int length = Math.Min(_unread.Length, buffer.Length - count);
            _unread.Span[..length].CopyTo(buffer[count..]);
            _unread = _unread[length..];
            count += length;
        }

        return count;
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
