using System.Text.Json;
using IoTRan.Grains.Storage;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>
/// Messages for a neighbour on another silo. One call is under way at a time, and what gathers meanwhile goes in the next, with
/// only the newest allocation state. So the busier the silos are, the less they send.
/// </summary>
/// <param name="call">Delivers a parcel. The protocols mend losses, so a failure is let go.</param>
public sealed class RemoteOutbox(Func<byte[], Task> call)
{
    public const int MostWaiting = 32;

    private static long _waitingInAll;

    private readonly Lock _gate = new();
    private List<NeighbourMessage> _waiting = [];
    private bool _isCalling;

    public static long WaitingInAll => Interlocked.Read(ref _waitingInAll);

    public static NeighbourMessage[] Unpack(byte[] parcel) =>
        JsonSerializer.Deserialize<NeighbourMessage[]>(parcel, GrainJson.Options)!;

    public void Send(NeighbourMessage message)
    {
        lock (_gate)
        {
            if (_waiting.Count == MostWaiting)
            {
                _waiting.RemoveAt(0);
            }
            else
            {
                Interlocked.Increment(ref _waitingInAll);
            }

            _waiting.Add(message);
            if (_isCalling)
            {
                return;
            }

            _isCalling = true;
        }

        _ = CallUntilEmptyAsync();
    }

    // A message that is left empty still goes, as it may be what makes the parcel urgent.
    // Bytes, because Orleans would otherwise send the type's name with each message, and look it up again.
    private static byte[] Pack(List<NeighbourMessage> messages)
    {
        int newestState = messages.FindLastIndex(message => message.Allocation is not null);
        NeighbourMessage[] packed =
            [.. messages.Select((message, index) => index < newestState ? message with { Allocation = null } : message)];
        return JsonSerializer.SerializeToUtf8Bytes(packed, GrainJson.Options);
    }

    private async Task CallUntilEmptyAsync()
    {
        while (Take() is [_, ..] messages)
        {
            await DeliverAsync(messages).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // A call that throws at once must not end the loop either.
    private async Task DeliverAsync(List<NeighbourMessage> messages) => await call(Pack(messages)).ConfigureAwait(false);

    private List<NeighbourMessage> Take()
    {
        lock (_gate)
        {
            (List<NeighbourMessage> taken, _waiting) = (_waiting, []);
            Interlocked.Add(ref _waitingInAll, -taken.Count);
            _isCalling = taken.Count > 0;
            return taken;
        }
    }
}
