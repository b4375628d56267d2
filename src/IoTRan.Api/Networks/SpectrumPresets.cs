using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>LoRaWAN's 125 kHz uplink channels, numbered as network servers number them.</summary>
public static class SpectrumPresets
{
    private const double WidthHz = 125e3;
    private const double SpacingHz = 200e3;

    public static IReadOnlyDictionary<string, ListedChannel[]> ByName { get; } = new Dictionary<string, ListedChannel[]>
    {
        // The three channels that every device must have, then the five that most networks add.
        ["EU868"] = [.. Run(868.1e6, 3), .. Run(867.1e6, 5)],

        // Without the eight 500 kHz channels, which overlap these.
        ["US915"] = [.. Run(902.3e6, 64)],
    };

    /// <summary>All that a network file may name: these, and the standard bands.</summary>
    public static string[] Names { get; } = [.. ByName.Keys, .. StandardBand.All.Select(band => band.Name)];

    private static IEnumerable<ListedChannel> Run(double firstCentreHz, int count) =>
        Enumerable.Range(0, count).Select(index => new ListedChannel(firstCentreHz + (index * SpacingHz), WidthHz));
}
