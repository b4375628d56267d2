namespace IoTRan.Spectrum.Metrics;

/// <summary>The mean power that one transmitting device puts at each station and at each incumbent.</summary>
public sealed record DeviceLinks(double[] AtStationsMw, double[] AtIncumbentsMw);

/// <summary>The radio conditions in which a channel plan is scored. Powers are means, within one channel.</summary>
public sealed record UplinkScene
{
    public required double ChannelHz { get; init; }

    public required double NoiseMw { get; init; }

    /// <summary>By station and channel: what the station hears of noise and incumbents.</summary>
    public required double[][] BackgroundMw { get; init; }

    /// <summary>By station and channel: the device that sends if the station holds that channel.</summary>
    public required DeviceLinks[][] Devices { get; init; }

    /// <summary>By incumbent: the channels that it occupies.</summary>
    public required int[][] IncumbentChannels { get; init; }
}
