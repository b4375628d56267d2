using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// One station's side of an allocation protocol. It only says what the station wants; the permits say what it may use.
/// Each message is the sender's whole state, so a lost one is mended by the next.
/// </summary>
/// <remarks>
/// To add one, derive its state from <see cref="AllocationState"/>, and give that a JsonDerivedType there, so that it
/// can cross silos. Make a new state only when there is news, or the stations never fall silent.
/// Then name it in <see cref="AllocationMethod"/>, in <see cref="Allocators"/>, in NetworkValidator, and in the comment
/// in network.proto. The grain and fault tests take it up by themselves. For "plan channels", add it to ChannelPlanner.
/// </remarks>
public interface IAllocator
{
    ChannelSet Wanted { get; }

    /// <summary>What every neighbour should know. A new instance means news.</summary>
    AllocationState State { get; }

    bool IsSettled { get; }

    /// <summary>Starts from channels that the radio is already using.</summary>
    void Adopt(ChannelSet channels);

    void Step(AllocationInput input, long nowMs);

    /// <summary>Why a channel that is still available stopped being wanted.</summary>
    string WhyDropped(int channel);
}
