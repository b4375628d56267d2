using IoTRan.Grains.Stations;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Grains.Watching;

/// <summary>All that an operator is shown of one station.</summary>
internal sealed record StationInsight(StationView View, StationControls Controls, MeasuredLevels Levels, double ThresholdDbm)
{
    /// <inheritdoc cref="LevelEstimator.BusyAboveFloorDb"/>
    public float? BusyAboveFloorDb { get; init; }

    public required long Issued { get; init; }

    public required long Confirmed { get; init; }

    /// <summary>Newest first.</summary>
    public required IssuedDecision[] Decisions { get; init; }

    /// <summary>Of the channel asked for. Null unless the station senses by diffusion.</summary>
    public required RoundWeight[]? Weights { get; init; }

    /// <summary>Null if no measurement has come since the station last started.</summary>
    public required ReportOutline? LastReport { get; init; }

    /// <summary>Null in an exclusive network.</summary>
    public SharingDetails? Sharing { get; init; }
}

internal sealed record ReportOutline(long AgeMs, int FirstChannel, int Channels);
