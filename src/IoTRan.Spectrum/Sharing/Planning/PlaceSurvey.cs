using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>A Wi-Fi access point or a Thread router that a scan found.</summary>
/// <param name="Address">Its BSSID or MAC address.</param>
/// <param name="Names">Its SSID; or its network's name, extended PAN id and PAN id.</param>
/// <param name="Primary">The channel on which it was found.</param>
/// <param name="Dbm">The level of its beacon or answer.</param>
public sealed record FoundNetwork(string Address, string[] Names, ListedChannel Primary, double Dbm)
{
    /// <summary>All that it sends on, which for bonded Wi-Fi channels is more than the primary one.</summary>
    public ListedChannel Span { get; init; } = Primary;

    /// <summary>
    /// The share of time that it finds its channel busy, with anybody's traffic. Null if it does not say.
    /// </summary>
    public double? Busy { get; init; }

    public bool IsOwn { get; init; }

    public bool IsWifi => Primary.WidthHz == StandardBand.Wifi24.WidthHz;
}

/// <summary>How long a Wi-Fi radio has been on a channel, found it busy, and sent there itself.</summary>
public sealed record BusyTime(ListedChannel Channel, double ActiveMs, double BusyMs, double SendingMs);

/// <summary>The strongest level during one energy scan of an 802.15.4 channel.</summary>
public sealed record EnergyPeak(ListedChannel Channel, double Dbm);

/// <summary>What somebody found at one place, with the tools of Wi-Fi and Thread.</summary>
public sealed record PlaceSurvey(string Id, FoundNetwork[] Networks, BusyTime[] BusyTimes, EnergyPeak[] Peaks)
{
    /// <summary>Thread networks were looked for, even if none was found.</summary>
    public bool HasDiscovery { get; init; }

    public PlaceSurvey With(PlaceSurvey more) =>
        new(Id, [.. Networks, .. more.Networks], [.. BusyTimes, .. more.BusyTimes], [.. Peaks, .. more.Peaks])
        {
            HasDiscovery = HasDiscovery || more.HasDiscovery,
        };

    /// <summary>Whether any of it would show Wi-Fi traffic on the channel.</summary>
    public bool ShowsWifiOn(ListedChannel channel)
    {
        // A scan that found an access point has been through that whole band.
        const double WithinBandHz = 800e6;
        return Networks.Any(found => found.IsWifi && Math.Abs(found.Primary.CentreHz - channel.CentreHz) < WithinBandHz)
            || BusyTimes.Any(time => time.Channel == channel)
            || Peaks.Any(peak => channel.ShareOf(peak.Channel) > 0);
    }

    /// <summary>
    /// Two places that hear a network in common are near each other. If either lists none, they may be.
    /// </summary>
    public bool MayBeNear(PlaceSurvey other) =>
        !Networks.Any(found => found.IsWifi) || !other.Networks.Any(found => found.IsWifi)
        || Networks.IntersectBy(other.Networks.Select(found => found.Address), found => found.Address).Any();
}
