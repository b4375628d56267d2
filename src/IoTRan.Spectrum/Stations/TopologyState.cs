using IoTRan.Spectrum.Controls;

namespace IoTRan.Spectrum.Stations;

/// <summary>A topology that waits for the stations to be ready.</summary>
public sealed record TopologyChange(long Id, Topology Next);

/// <summary>The topology in force, and the one change to it that may be under way.</summary>
public sealed record TopologyState(long Revision, int NextNumber, Topology InForce, TopologyChange? Change)
{
    public ChannelControls Controls { get; init; } = ChannelControls.None;

    public static TopologyState Empty(StationSettings settings) => new(0, 0, new Topology(settings, 0, []), null);

    /// <summary>Starts a change. Stations keep their numbers, and new ones are numbered in the order given.</summary>
    public TopologyState Begin(StationSettings settings, double radiusM, IEnumerable<StationSpec> stations)
    {
        if (Change is not null)
        {
            throw new InvalidOperationException("Changes of topology are made one at a time.");
        }

        var numbers = InForce.Stations.ToDictionary(station => station.Site.Id, station => station.Number);
        int nextNumber = NextNumber;
        List<PlacedStation> placed = [];
        foreach (StationSpec station in stations)
        {
            placed.Add(new PlacedStation(numbers.TryGetValue(station.Site.Id, out int number) ? number : nextNumber++, station));
        }

        var next = new Topology(settings, radiusM, [.. placed.OrderBy(station => station.Number)]);
        return this with { Revision = Revision + 1, NextNumber = nextNumber, Change = new TopologyChange(Revision + 1, next) };
    }

    /// <summary>Puts the change in force. Every station that holds it up must be ready.</summary>
    public TopologyState Commit() => this with { Revision = Revision + 1, InForce = Change!.Next, Change = null };

    /// <summary>Controls come into force at once, even while a change waits: they only alter what stations want.</summary>
    public TopologyState Under(ChannelControls controls) => this with { Revision = Revision + 1, Controls = controls };
}
