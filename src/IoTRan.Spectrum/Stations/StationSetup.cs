using IoTRan.Spectrum.Controls;

namespace IoTRan.Spectrum.Stations;

/// <summary>A station that this one talks to. Messages name it by number; its id is its address.</summary>
public sealed record Neighbour(int Number, string Id, double DistanceM)
{
    /// <summary>In a shared network, how strongly the two are likely to hear each other.</summary>
    public double? EstimatedDbm { get; init; }
}

/// <summary>All that the coordinator tells one station.</summary>
public sealed record StationSetup
{
    /// <summary>Orders a network's setups.</summary>
    public required long Revision { get; init; }

    /// <summary>Its place in the order in which stations were added. A number is never used twice.</summary>
    public required int Number { get; init; }

    public required StationSettings Settings { get; init; }

    public required int Demand { get; init; }

    /// <inheritdoc cref="StationSpec.IsDemandLearned"/>
    public bool IsDemandLearned { get; init; }

    /// <summary>The band that it senses, or starts its rotation with.</summary>
    public required int Band { get; init; }

    /// <summary>Under the lists in force.</summary>
    public required Neighbour[] Neighbours { get; init; }

    /// <summary>The neighbours that the change under way adds.</summary>
    public Neighbour[] Joining { get; init; } = [];

    /// <summary>Identifies the change under way, if there is one.</summary>
    public long? Change { get; init; }

    /// <summary>False while the station is being added or removed, or the band plan is changing.</summary>
    public bool MayTransmit { get; init; } = true;

    /// <summary>Whether the change must wait for this station to be ready.</summary>
    public bool HoldsUpChange { get; init; }

    public StationControls Controls { get; init; } = StationControls.None;
}
