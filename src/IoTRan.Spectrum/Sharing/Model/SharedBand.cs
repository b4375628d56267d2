using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>A shared network's channels. Tables list them by place, from 0, whatever their numbers.</summary>
public sealed class SharedBand
{
    // One Wi-Fi network covers the 802.15.4 channels of one such block.
    private const double GroupHz = 25e6;

    // Wi-Fi radios send and hear at levels this much higher than 802.15.4 radios.
    private const double WideLevelsHigherDb = 15;
    private const double NarrowestWideHz = 10e6;

    private readonly int[] _numbers;
    private readonly int[] _groups;

    public SharedBand(BandPlan plan)
    {
        _numbers = [.. plan.Numbers];
        ListedChannel[] channels = Array.ConvertAll(_numbers, plan.Channel);
        Overlaps = [.. channels.Select(own => Array.ConvertAll(channels, other => Math.Round(own.ShareOf(other), 3)))];
        _groups = Array.ConvertAll(channels, channel => (int)(channel.CentreHz / GroupHz));
        CarrierHz = channels.Average(channel => channel.CentreHz);
        LevelOffsetDb = channels[0].WidthHz >= NarrowestWideHz ? WideLevelsHigherDb : 0;
    }

    public int Count => _numbers.Length;

    /// <summary>By two places: the share of the second channel's power that falls within the first.</summary>
    public double[][] Overlaps { get; }

    public double CarrierHz { get; }

    /// <summary>Taken off every level, since <see cref="Contention"/> knows the scale of 802.15.4 radios.</summary>
    public double LevelOffsetDb { get; }

    /// <summary>Negative if there is no such channel.</summary>
    public int PlaceOf(int channel) => Array.BinarySearch(_numbers, channel);

    public int[] PlacesOf(ChannelSet channels) => [.. channels.Select(PlaceOf).Where(place => place >= 0)];

    public ChannelSet ChannelsAt(IEnumerable<int> places) => ChannelSet.Of(places.Select(place => _numbers[place]));

    /// <summary>Channels of one group are likely to meet the same foreign source.</summary>
    public int GroupOf(int place) => _groups[place];

    /// <summary>How much of these loads, one sent on each place, falls on this one.</summary>
    public double LoadOn(int place, double[] loads)
    {
        double sum = 0;
        for (int other = 0; other < loads.Length; other++)
        {
            sum += Overlaps[place][other] * loads[other];
        }

        return sum;
    }

    /// <summary>How much of a station's airtime, spread evenly over its channels, falls on this place.</summary>
    public double ShareOn(int place, int[] others)
    {
        double share = 0;
        foreach (int other in others)
        {
            share += Overlaps[place][other] / others.Length;
        }

        return share;
    }
}
