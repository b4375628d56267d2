using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>All that is known of a shared band at one time.</summary>
public sealed record Survey(BandPlan Plan, ChannelSet Allowed, SurveyedStation[] Stations);

/// <summary>One station, with whatever its radio has measured.</summary>
public sealed record SurveyedStation(StationSpec Spec)
{
    /// <summary>All that it hears. Null if it has not listened, so that what others hear of it, or positions, stand in.</summary>
    public HeardStation[]? Neighbours { get; init; }

    /// <summary>At most one for each channel.</summary>
    public ChannelScan[] Scan { get; init; } = [];

    public double? Airtime { get; init; }

    /// <summary>Empty if it has no channel yet.</summary>
    public ChannelSet Using { get; init; } = ChannelSet.Empty;
}
