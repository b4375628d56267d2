using IoTRan.Radio;
using IoTRan.Spectrum.Controls;

namespace IoTRan.Spectrum.Stations;

/// <summary>A station's frozen and held-off channels, which outlast a change of settings and a restart.</summary>
internal sealed class PersistentChannels
{
    // A channel that flaps must not cost a write each round.
    private const int CheckpointHoldOffAfterMs = 1000;

    private long _changesAtCheckpoint;
    private long _nextCheckpointAtMs = long.MinValue;

    public PersistentChannels(StationSetup setup, ChannelCheckpoint? checkpoint, long nowMs)
    {
        if (checkpoint?.Number == setup.Number && checkpoint.Plan == setup.Settings.Plan)
        {
            (Checkpoint, Frozen) = (checkpoint, checkpoint.Frozen);
            HoldOff.Recall(checkpoint, setup.Settings.HoldOffMs, nowMs);
        }
    }

    public HoldOff HoldOff { get; } = new();

    /// <summary>Null unless the network is frozen.</summary>
    public ChannelSet? Frozen { get; private set; }

    /// <summary>Null until there has been something to remember.</summary>
    public ChannelCheckpoint? Checkpoint { get; private set; }

    public void Follow(ControlMode mode, ChannelSet inForce) =>
        Frozen = mode == ControlMode.Frozen ? Frozen ?? inForce : null;

    /// <summary>A radio that uses other channels got them after what was stored, so they are the plan.</summary>
    public void TakeOver(ChannelSet inUse) => Frozen = Frozen is null || inUse.IsSubsetOf(Frozen) ? Frozen : inUse;

    /// <summary>For a new band plan, in which the numbers mean other frequencies.</summary>
    public void ForgetFrozen() => Frozen = null;

    public void TakeCheckpointIfDue(StationSetup setup, long nowMs)
    {
        if (nowMs >= _nextCheckpointAtMs || !Equals(Frozen, Checkpoint?.Frozen))
        {
            TakeCheckpoint(setup, nowMs);
        }
    }

    public void TakeCheckpoint(StationSetup setup, long nowMs)
    {
        if (HoldOff.Changes != _changesAtCheckpoint || !Equals(Frozen, Checkpoint?.Frozen))
        {
            Checkpoint = new(setup.Number, setup.Settings.Plan, Frozen, HoldOff.Busy, new(HoldOff.UntilMs));
            (_changesAtCheckpoint, _nextCheckpointAtMs) = (HoldOff.Changes, nowMs + CheckpointHoldOffAfterMs);
        }
    }
}
