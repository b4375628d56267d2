using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;

namespace IoTRan.Spectrum.Stations;

/// <summary>Wants what the user's own program last asked for. Verdicts and permits still decide what the radio gets.</summary>
internal sealed class ExternalAllocator(int station) : IAllocator
{
    public ChannelSet Wanted { get; private set; } = ChannelSet.Empty;

    /// <summary>The neighbours need to know nothing, so this never changes.</summary>
    public AllocationState State { get; } =
        new LadderState(new LadderStatus(station, default, ChannelSet.Empty, ChannelSet.Empty, [], 0), []);

    public bool IsSettled => true;

    public void Adopt(ChannelSet channels) => Wanted = channels;

    public void Step(AllocationInput input, long nowMs)
    {
    }

    public string WhyDropped(int channel) => "no longer wanted by the external allocator";
}
