using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>Between valid messages and the radio model's types.</summary>
public static class ModelConversions
{
    public static BandPlan ToBandPlan(this SpectrumSettings spectrum)
    {
        if (spectrum.Standard() is { } standard)
        {
            return standard.ToBandPlan();
        }

        ListedChannel[] listed = spectrum.HasPreset
            ? SpectrumPresets.ByName[spectrum.Preset]
            : [.. spectrum.ChannelList.Select(entry => new ListedChannel(entry.CentreHz, entry.WidthHz))];
        int channels = listed.Length > 0 ? listed.Length : (int)spectrum.Channels;
        int channelsPerBand = spectrum.HasChannelsPerBand ? (int)spectrum.ChannelsPerBand : channels;
        return listed.Length > 0
            ? BandPlan.Of(listed, channelsPerBand)
            : new BandPlan(spectrum.StartHz, spectrum.ChannelHz, channels, channelsPerBand);
    }

    /// <summary>A preset comes out as its list, so that a radio need know none. It does know its own standard.</summary>
    public static SpectrumSettings ToSpectrum(this BandPlan plan)
    {
        static ChannelEntry ToEntry(ListedChannel channel) => new() { CentreHz = channel.CentreHz, WidthHz = channel.WidthHz };

        if (plan.Standard is not null)
        {
            return new SpectrumSettings { Preset = plan.Standard };
        }

        SpectrumSettings spectrum = plan.Listed is { Channels: var listed }
            ? new() { ChannelList = { listed.Select(ToEntry) } }
            : new() { StartHz = plan.StartHz, ChannelHz = plan.ChannelHz, Channels = (uint)plan.Channels };
        spectrum.ChannelsPerBand = (uint)plan.ChannelsPerBand;
        return spectrum;
    }

    /// <summary>Null unless the preset is a standard band.</summary>
    public static StandardBand? Standard(this SpectrumSettings? spectrum) => StandardBand.Named(spectrum?.Preset);

    /// <summary>Null unless there is a preset.</summary>
    public static BandPhysics? Physics(this SpectrumSettings? spectrum) => BandPhysics.Named(spectrum?.Preset);

    /// <summary>The channels that stations may be given. Null if nothing limits them.</summary>
    public static ChannelSet? AllowedChannels(this SpectrumSettings spectrum) => spectrum.Allowed.Count > 0
        ? spectrum.Allowed.ToChannelSet()
        : spectrum.Standard()?.UsuallyAllowed;

    /// <summary>Leaves out numbers that no network has, which would take megabytes.</summary>
    public static ChannelSet ToChannelSet(this IEnumerable<uint> channels) =>
        ChannelSet.Of(channels.Where(channel => channel < BandPlan.MostChannels).Select(channel => (int)channel));

    public static bool IsShared(this Network network) =>
        network.HasSharing ? network.Sharing == SharingValidator.Shared : network.Spectrum.Standard() is not null;

    public static bool HasPosition(this Station station) => station.HasX || station.HasLatitude;

    public static bool ListsNeighbours(this Network network) => network.Stations.Any(station => station.Neighbours.Count > 0);

    public static Site ToSite(this Station station)
    {
        Site site = station.HasLatitude
            ? new Site(station.Id, station.Longitude, station.Latitude, InDegrees: true)
            : new Site(station.Id, station.X, station.Y);
        return site with { HeightM = station.HasZ ? station.Z : null, Floor = station.HasFloor ? station.Floor : null };
    }

    public static Station ToStation(this Site site, bool hasPosition = true)
    {
        Station station = (hasPosition, site.InDegrees) switch
        {
            (false, _) => new() { Id = site.Id },
            (_, true) => new() { Id = site.Id, Latitude = site.Y, Longitude = site.X },
            _ => new() { Id = site.Id, X = site.X, Y = site.Y },
        };
        if (site.HeightM is { } heightM)
        {
            station.Z = heightM;
        }

        if (site.Floor is { } floor)
        {
            station.Floor = floor;
        }

        return station;
    }
}
