using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Controls;

public enum ControlMode
{
    Live,

    /// <summary>The present plan stays. A channel is still vacated when it must be, and taken back once it may be.</summary>
    Frozen,

    /// <summary>
    /// Plans are made and shown, and none is sent. Radios are granted nothing, and still vacate what they must.
    /// </summary>
    Advise,
}

/// <summary>With no station, the channel is blocked in the whole network.</summary>
public sealed record ChannelBlock(int Channel, string? Station = null);

public sealed record ChannelPin(string Station, int Channel);

/// <summary>Where a network's operators have overruled its allocators. The permits still decide what a radio gets.</summary>
public sealed record ChannelControls
{
    public static ChannelControls None { get; } = new();

    public ControlMode Mode { get; init; }

    public ChannelBlock[] Blocks { get; init; } = [];

    /// <summary>Of two that have come into conflict, the earlier stands.</summary>
    public ChannelPin[] Pins { get; init; } = [];

    public string[] Drained { get; init; } = [];

    /// <summary>Gives each station its part.</summary>
    public Func<string, StationControls> ByStation(Topology topology)
    {
        var everywhere = ChannelSet.Of(Blocks.Where(block => block.Station is null).Select(block => block.Channel));
        ILookup<string?, int> blocks = Blocks.ToLookup(block => block.Station, block => block.Channel);
        HashSet<string> drained = [.. Drained];
        bool CanHold(ChannelPin pin) =>
            !drained.Contains(pin.Station) && !everywhere.Contains(pin.Channel) && !blocks[pin.Station].Contains(pin.Channel);

        var reach = new PinReach(topology, Pins.Where(CanHold));
        return id => new StationControls
        {
            Mode = Mode,
            Blocked = everywhere.Union(ChannelSet.Of(blocks[id])),
            IsDrained = drained.Contains(id),
            Pinned = reach.PinnedAt(id),
            PinnedNearby = reach.PinnedNear(id),
        };
    }
}
