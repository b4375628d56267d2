using Google.Protobuf;

namespace IoTRan.Emulator.Devices;

/// <summary>One contender's devices of one kind.</summary>
public interface IDevices
{
    /// <summary>The devices send, their packets are scored, and the stations report what they saw.</summary>
    ValueTask PlayAsync(long round, CancellationToken cancellation);

    /// <summary>Gets plans of every kind, between rounds.</summary>
    void Apply(IMessage plan, long receivedUs);

    /// <summary>Forgets the score so far.</summary>
    void EndWarmUp();
}
