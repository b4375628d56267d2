using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>Channels to share out once, on rewards that stand still.</summary>
/// <param name="Graph">Who is whose neighbour.</param>
/// <param name="Rewards">By station and channel. A channel with no positive reward is not available.</param>
/// <param name="Demand">The most channels that a station may end with, or null for no limit.</param>
public sealed record ChannelProblem(NeighbourGraph Graph, double[][] Rewards, int? Demand)
{
    /// <summary>Methods keep several numbers for every station and channel, so a stray channel could exhaust memory.</summary>
    private const long MostBlocks = 60_000_000;

    /// <summary>Leaves room for any sum or product of rewards.</summary>
    public const double LargestReward = 1e30;

    /// <summary>By default, the stations' numbers.</summary>
    public IReadOnlyList<string> StationIds { get; init; } = [.. Rewards.Select((_, station) => $"{station}")];

    public int ChannelCount => Rewards.Length == 0 ? 0 : Rewards[0].Length;

    /// <summary>Under a demand the aim is to serve all stations, and otherwise the highest reward.</summary>
    public ChannelMethod UsualMethod => Demand is null ? ChannelMethod.Negotiated : ChannelMethod.Ladder;

    public int MostChannelsEach => Math.Min(Demand ?? ChannelCount, ChannelCount);

    public static void RequireWithinLimit(int stations, int channels) => BadInputException.ThrowIf(
        (long)stations * channels > MostBlocks,
        $"{channels} channels are too many for {stations} stations. Give up to {MostBlocks / Math.Max(1, stations)}.");

    /// <summary>By station and channel, up to the highest channel that a row names. 0 where there is no row.</summary>
    public static double[][] RewardTable(int stations, IReadOnlyList<(int Station, int Channel, double Reward)> rows)
    {
        int channels = rows.Select(row => row.Channel + 1).DefaultIfEmpty().Max();
        RequireWithinLimit(stations, channels);
        double[][] rewards = [.. Enumerable.Range(0, stations).Select(_ => new double[channels])];
        foreach ((int station, int channel, double reward) in rows)
        {
            rewards[station][channel] = reward;
        }

        return rewards;
    }

    public ChannelSet AvailableAt(int station) =>
        ChannelSet.Of(Enumerable.Range(0, ChannelCount).Where(channel => Rewards[station][channel] > 0));
}
