using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// One station's side of an allocation protocol. It only says what the station wants; the permits say what it may use.
/// Each message is the sender's whole state, so a lost one is mended by the next.
/// </summary>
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
