namespace IoTRan.Radio;

/// <summary>A network's channels, in bands that a radio measures at once. The last band may be short.</summary>
/// <param name="StartHz">The lower edge of channel 0.</param>
/// <param name="ChannelHz">The width of a channel.</param>
/// <param name="Channels">One more than the highest channel. In a standard band, not every number below it is one.</param>
/// <param name="ChannelsPerBand">How many channels a full band has.</param>
public sealed record BandPlan(double StartHz, double ChannelHz, int Channels, int ChannelsPerBand)
{
    public const int MostChannels = 65_536;

    /// <summary>Each channel's own centre and width. Null if they are adjacent and all as wide as channel 0.</summary>
    public ChannelList? Listed { get; init; }

    /// <summary>The name of the <see cref="StandardBand"/> whose numbers the channels carry. Null if they count from 0.</summary>
    public string? Standard { get; init; }

    /// <summary>Every channel that there is.</summary>
    public ChannelSet Numbers => StandardBand.Named(Standard)?.Channels ?? ChannelSet.Of(Enumerable.Range(0, Channels));

    /// <summary>How many channels there are.</summary>
    public int Count => StandardBand.Named(Standard)?.Channels.Count ?? Channels;

    /// <summary>The channels as a message names them, such as "11 to 26".</summary>
    public string NumbersInWords => StandardBand.Named(Standard)?.ChannelsInWords ?? $"0 to {Channels - 1}";

    public int Bands => (Channels + ChannelsPerBand - 1) / ChannelsPerBand;

    /// <summary>The channels must not overlap, and may be in any order.</summary>
    public static BandPlan Of(ListedChannel[] channels, int channelsPerBand) =>
        new(channels[0].LowHz, channels[0].WidthHz, channels.Length, channelsPerBand) { Listed = new ChannelList(channels) };

    public bool Has(long channel) => channel >= 0 && channel < Channels && (Standard is null || Numbers.Contains((int)channel));

    /// <summary>A channel that there is and those after it, which is how a run of levels counts.</summary>
    public IEnumerable<int> ChannelsFrom(int first) =>
        Standard is null ? Enumerable.Range(first, Channels - first) : Numbers.Where(channel => channel >= first);

    public int BandOf(int channel) => channel / ChannelsPerBand;

    public ListedChannel Channel(int channel) => Standard is not null
        ? StandardBand.Named(Standard)!.Channel(channel)
        : Listed?.Channels[channel] ?? new ListedChannel(StartHz + ((channel + 0.5) * ChannelHz), ChannelHz);

    public double CentreHz(int channel) => Channel(channel).CentreHz;

    /// <summary>The channels that lie between two frequencies at least in part, in the order of their numbers.</summary>
    public IEnumerable<int> ChannelsWithin(double lowHz, double highHz)
    {
        if (Listed is not null || Standard is not null)
        {
            return ChannelsFrom(0).Where(each => Channel(each).LowHz < highHz && Channel(each).HighHz > lowHz);
        }

        int first = (int)Math.Clamp(Math.Floor((lowHz - StartHz) / ChannelHz), 0, Channels);
        int end = (int)Math.Clamp(Math.Ceiling((highHz - StartHz) / ChannelHz), first, Channels);
        return Enumerable.Range(first, end - first);
    }

    public int FirstChannelOf(int band) => band * ChannelsPerBand;

    public int ChannelsIn(int band) => Math.Min(ChannelsPerBand, Channels - FirstChannelOf(band));

    public IEnumerable<int> ChannelsOf(int band) => Enumerable.Range(FirstChannelOf(band), ChannelsIn(band));
}

public readonly record struct ListedChannel(double CentreHz, double WidthHz)
{
    public double LowHz => CentreHz - (WidthHz / 2);

    public double HighHz => CentreHz + (WidthHz / 2);

    /// <summary>The share of another channel's power that falls within this one, if it is spread evenly.</summary>
    public double ShareOf(ListedChannel other) =>
        Math.Max(0, Math.Min(HighHz, other.HighHz) - Math.Max(LowHz, other.LowHz)) / other.WidthHz;
}

/// <summary>Equal to any list of the same channels, so that band plans compare by value.</summary>
public sealed record ChannelList(ListedChannel[] Channels)
{
    public bool Equals(ChannelList? other) => other is not null && Channels.AsSpan().SequenceEqual(other.Channels);

    public override int GetHashCode() => HashCode.Combine(Channels.Length, Channels[0]);
}
