using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>A station's part of the plan in force.</summary>
public sealed record StationView(
    StationSummary Summary, string[] Neighbours, int Band, ChannelSet Channels, string Reason, double Reward,
    Verdicts Verdicts)
{
    /// <summary>What it wants, or would want were the network live.</summary>
    public ChannelSet Advised { get; init; } = ChannelSet.Empty;

    /// <summary>Those of its channels that its radio has confirmed.</summary>
    public ChannelSet Confirmed { get; init; } = ChannelSet.Empty;

    /// <summary>Channels that it no longer has, and that its radio may still be on.</summary>
    public ChannelSet Leaving { get; init; } = ChannelSet.Empty;

    public static StationView Of(StationSummary summary, IStationNode node, long nowMs)
    {
        StationView view = node is SharingNode shared ? Of(summary, shared) : Of(summary, (StationNode)node);
        RadioUse radio = node.RadioUseAt(nowMs);
        ChannelSet leaving = radio.Possible.Except(view.Channels);
        return view with { Advised = node.Advised, Confirmed = radio.Confirmed, Leaving = leaving };
    }

    private static StationView Of(StationSummary summary, SharingNode node) => new(
        summary with { Sharing = SharingFigures.Of(node) },
        Array.ConvertAll(node.Neighbours.Direct(), neighbour => neighbour.Id),
        Band: 0,
        node.Held,
        node.IsWithheld ? "none is granted until the network is live" : node.Reason,
        Reward: 0,
        Verdicts.Unknown);

    private static StationView Of(StationSummary summary, StationNode node) => new(
        summary,
        Array.ConvertAll(node.Setup.Neighbours, neighbour => neighbour.Id),
        node.Setup.Band,
        node.Channels,
        node.Reason,
        node.Channels.Intersect(node.Sensor.Verdicts.Available)
            .Sum(channel => (double)node.Sensor.RewardOf(channel)),
        node.Sensor.Verdicts);
}

/// <summary>A station's state in plain lists and numbers, for the dashboard. Weights are diffusion's.</summary>
public sealed record StationDetails(
    StationSummary Summary, int[] Channels, string Reason, string[] Neighbours, int Band, int[] Busy, int Free,
    float[]? Weights)
{
    public static StationDetails Of(StationView view, ISensor? sensor) => new(
        view.Summary,
        [.. view.Channels],
        view.Reason,
        view.Neighbours,
        view.Band,
        [.. view.Verdicts.Busy],
        view.Verdicts.Free.Count,
        sensor is DiffusionSensor diffusion ? [.. diffusion.Weights] : null);
}
