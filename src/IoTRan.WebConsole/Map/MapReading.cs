using IoTRan.Emulator.Running;

namespace IoTRan.WebConsole.Map;

/// <summary>All that the map is drawn from. A station is its place in the layout's lists.</summary>
/// <param name="Layout">The stations.</param>
/// <param name="Channel">The one that is shown.</param>
/// <param name="Use">Empty while it is of another layout.</param>
public sealed record MapReading(GetLayoutResponse Layout, uint Channel, GetChannelUseResponse Use)
{
    public required string Look { get; init; }

    public int? Chosen { get; init; }

    /// <summary>Null for all.</summary>
    public int? Floor { get; init; }

    /// <summary>Only in a shared network.</summary>
    public required ValueList<StationView> Stations { get; init; }

    public bool ShowsHeat { get; init; }

    public GetRadioMapResponse? Heat { get; init; }

    public required ValueList<AddedIncumbent> Incumbents { get; init; }

    public required ValueList<string> Silenced { get; init; }
}

/// <summary>A click as the page saw it: where, on which channel's map, and the nearest station within reach.</summary>
public sealed record MapClick(double X, double Y, uint Channel, string? Station);
