using IoTRan.Radio;
using IoTRan.Spectrum.Controls;

namespace IoTRan.Spectrum.Stations;

/// <summary>A station's frozen and held-off channels, which outlast a change of settings and a restart.</summary>
internal sealed class PersistentChannels
{
    // A channel that flaps must not cost a write each round.
    private const int RememberHoldOffAfterMs = 1000;

    private long _rememberedChanges;
    private long _rememberAtMs = long.MinValue;

    public PersistentChannels(StationSetup setup, ChannelMemory? memory, long nowMs)
    {
        if (memory?.Number == setup.Number && memory.Plan == setup.Settings.Plan)
        {
            (Memory, Frozen) = (memory, memory.Frozen);
            HoldOff.Recall(memory, setup.Settings.HoldOffMs, nowMs);
        }
    }

    public HoldOff HoldOff { get; } = new();

    /// <summary>Null unless the network is frozen.</summary>
    public ChannelSet? Frozen { get; private set; }

    /// <summary>Null until there has been something to remember.</summary>
    public ChannelMemory? Memory { get; private set; }

    public void Follow(ControlMode mode, ChannelSet inForce) =>
        Frozen = mode == ControlMode.Frozen ? Frozen ?? inForce : null;

    /// <summary>A radio that uses other channels got them after what was stored, so they are the plan.</summary>
    public void TakeOver(ChannelSet inUse) => Frozen = Frozen is null || inUse.IsSubsetOf(Frozen) ? Frozen : inUse;

    /// <summary>For a new band plan, in which the numbers mean other frequencies.</summary>
    public void ForgetFrozen() => Frozen = null;

    public void RememberIfDue(StationSetup setup, long nowMs)
    {
        if (nowMs >= _rememberAtMs || !Equals(Frozen, Memory?.Frozen))
        {
            Remember(setup, nowMs);
        }
    }

    public void Remember(StationSetup setup, long nowMs)
    {
        if (HoldOff.Changes != _rememberedChanges || !Equals(Frozen, Memory?.Frozen))
        {
            Memory = new ChannelMemory(setup.Number, setup.Settings.Plan, Frozen, HoldOff.Busy, new(HoldOff.UntilMs));
            (_rememberedChanges, _rememberAtMs) = (HoldOff.Changes, nowMs + RememberHoldOffAfterMs);
        }
    }
}
