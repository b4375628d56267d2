using Google.Protobuf;

namespace IoTRan.Emulator.Devices;

/// <summary>One contender's devices of one kind.</summary>
internal interface IDevices
{
    /// <summary>The devices send, their packets are scored, and the stations report what they saw.</summary>
    ValueTask PlayAsync(long round, CancellationToken cancellation);

    /// <summary>Gets plans of every kind. It is called on the agent's thread, even during a round, and must be quick.</summary>
    void Obey(IMessage plan);

    /// <summary>Forgets the score so far.</summary>
    void EndWarmUp();
}
