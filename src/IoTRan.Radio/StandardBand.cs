namespace IoTRan.Radio;

/// <summary>A band whose channels carry the numbers that its standard gives them.</summary>
/// <param name="Name">The preset's name.</param>
/// <param name="Channels">All that the standard has.</param>
/// <param name="UsuallyAllowed">Those that a network uses unless it lists its own.</param>
/// <param name="ChannelZeroHz">Where channel 0 would have its centre.</param>
/// <param name="WidthHz">Of each channel.</param>
/// <param name="OutageMs">How long a network is usually out when it changes channel.</param>
public sealed record StandardBand(
    string Name, ChannelSet Channels, ChannelSet UsuallyAllowed, double ChannelZeroHz, double WidthHz, int OutageMs)
{
    private const double SpacingHz = 5e6;

    /// <summary>Zigbee and Thread at 2.4 GHz.</summary>
    public static StandardBand Ieee802154 { get; } = new(
        "802.15.4", ChannelSet.Of(Range(11, 26)), ChannelSet.Of(Range(11, 26)), 2350e6, WidthHz: 2e6, OutageMs: 13_000);

    public static StandardBand Wifi24 { get; } = new(
        "wifi-2.4", ChannelSet.Of(Range(1, 13)), ChannelSet.Of(1, 6, 11), 2407e6, WidthHz: 20e6, OutageMs: 2000);

    /// <summary>Channels 52 to 144 need radar detection, so they are not allowed unless listed.</summary>
    public static StandardBand Wifi5 { get; } = new(
        "wifi-5",
        ChannelSet.Of([.. Range(36, 64, step: 4), .. Range(100, 144, step: 4), .. Range(149, 165, step: 4)]),
        ChannelSet.Of([.. Range(36, 48, step: 4), .. Range(149, 165, step: 4)]),
        5000e6,
        WidthHz: 20e6,
        OutageMs: 2000);

    public static IReadOnlyList<StandardBand> All { get; } = [Ieee802154, Wifi24, Wifi5];

    /// <summary>Its channels as a message names them, such as "11 to 26".</summary>
    public string ChannelsInWords
    {
        get
        {
            int step = Channels.ElementAt(1) - Channels.First();
            IEnumerable<int> firsts = Channels.Where(channel => !Channels.Contains(channel - step));
            IEnumerable<int> lasts = Channels.Where(channel => !Channels.Contains(channel + step));
            string[] runs = [.. firsts.Zip(lasts, (first, last) => $"{first} to {last}")];
            string all = runs.Length == 1 ? runs[0] : $"{string.Join(", ", runs[..^1])} and {runs[^1]}";
            return step == 1 ? all : $"{all}, in steps of {step}";
        }
    }

    /// <summary>Null if no standard band has that name.</summary>
    public static StandardBand? Named(string? name)
    {
        // A loop allocates nothing, and every report of every network asks.
        for (int index = 0; name is not null && index < All.Count; index++)
        {
            if (All[index].Name == name)
            {
                return All[index];
            }
        }

        return null;
    }

    public ListedChannel Channel(int number) => new(ChannelZeroHz + (number * SpacingHz), WidthHz);

    /// <summary>The numbers that the standard skips are in the plan's range, and are no channels.</summary>
    public BandPlan ToBandPlan()
    {
        int numbers = Channels.Max() + 1;
        return new BandPlan(Channel(0).LowHz, WidthHz, numbers, ChannelsPerBand: numbers) { Standard = Name };
    }

    private static IEnumerable<int> Range(int first, int last, int step = 1) => Enumerable.Sequence(first, last, step);
}
