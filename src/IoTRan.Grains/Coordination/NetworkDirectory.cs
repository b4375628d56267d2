using IoTRan.Control.Networks;
using IoTRan.Control.Uplink;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Coordination;

/// <summary>What reports are checked against.</summary>
/// <param name="Version">That of the stored record.</param>
/// <param name="Settings">Those in force, or null if there is no such network.</param>
/// <param name="StationIds">In the order in which they were added. Stations that are on their way in or out are included.</param>
/// <param name="IsChanging">Whether a change to the network, or the sensing assignment that follows it, is under way.</param>
public sealed record NetworkDirectory(long Version, StationSettings? Settings, string[] StationIds, bool IsChanging)
{
    /// <summary>In the order of the ids. A station that is removed and added again gets a new number.</summary>
    public int[] StationNumbers { get; init; } = [];

    /// <summary>The stations that have an offset, which makes their levels dBm.</summary>
    public string[] CalibratedIds { get; init; } = [];

    /// <summary>Null if the network has none.</summary>
    public UplinkLoopSettings? Uplink { get; init; }

    public NetworkControls Controls { get; init; } = NetworkControls.None;
}
