using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>Works out what a station's own scan would show, from a survey of its place.</summary>
public sealed class PlaceScans(BandPlan plan)
{
    /// <summary>
    /// Between places that may be near each other: loud enough to keep them apart, too faint to pool their scans.
    /// </summary>
    public const double UnknownLinkDbm = -95;

    /// <summary>The last channel of 802.15.4, on which some devices send with less power, or not at all.</summary>
    public const int EdgeChannel = 26;

    // These decide between channels that look alike. A survey misses some Wi-Fi, and that is mostly on 1, 6 and 11.
    private const double MissedWifiHazard = 0.03;
    private const double EdgeChannelHazard = 0.02;

    // A reading no further than this above the level of a network's router may be of that network's own frames.
    private const double OwnPeakDb = 6;

    private readonly bool _isForWifi = plan.Standard != StandardBand.Ieee802154.Name;
    private readonly SharedBand _band = new(plan);

    private readonly ListedChannel[] _usual = plan.Standard == StandardBand.Wifi5.Name
        ? [.. StandardBand.Wifi5.Channels.Select(StandardBand.Wifi5.Channel)]
        : [.. StandardBand.Wifi24.UsuallyAllowed.Select(StandardBand.Wifi24.Channel)];

    /// <summary>Whether the survey shows the Wi-Fi traffic in all of the band, or with false in none of it.</summary>
    public bool? ShowsWifi(PlaceSurvey place)
    {
        bool showsSome = _usual.Any(place.ShowsWifiOn)
            || place.BusyTimes.Any(time => Overlaps(time.Channel))
            || place.Peaks.Any(peak => Overlaps(peak.Channel));
        return _usual.All(place.ShowsWifiOn) ? true : showsSome ? null : false;
    }

    /// <summary>
    /// The sources may be the same in a survey's several parts and in a scan, so on each channel the worst stands.
    /// </summary>
    public SurveyedStation AddTo(SurveyedStation station, PlaceSurvey place)
    {
        IEnumerable<ChannelScan> worst = ForeignSignal.ScanOf(plan, new PlaceSignals(place, _isForWifi).All(_usual))
            .Concat(Energy(place))
            .Concat(station.Scan)
            .GroupBy(scan => scan.Channel, (_, scans) => scans.MaxBy(Load)!);
        return station with { Scan = [.. worst.Select(WithMissed)] };
    }

    private bool Overlaps(ListedChannel other) => plan.Numbers.Any(number => plan.Channel(number).ShareOf(other) > 0);

    private double Load(ChannelScan scan)
    {
        (double hazard, double onDbm) = Contention.Signal(scan, -_band.LevelOffsetDb);
        return Contention.ForeignLoad(hazard, onDbm);
    }

    // A peak says how loud a source is and not how often it sends, so its mean is that of a usual access point.
    private ChannelScan[] Energy(PlaceSurvey place)
    {
        bool MayBeOwn(EnergyPeak peak) =>
            place.Networks.Any(
                found => found.IsOwn && found.Primary == peak.Channel && peak.Dbm <= found.Dbm + OwnPeakDb);

        return MeanScan.Of(
            from peak in place.Peaks
            where !MayBeOwn(peak)
            from number in plan.Numbers
            let channel = plan.Channel(number)
            where channel.ShareOf(peak.Channel) > 0
            let peakDbm = peak.Dbm + Decibels.FromLinear(channel.WidthHz / peak.Channel.WidthHz)
            select new ChannelScan(number, peakDbm + Decibels.FromLinear(AccessPoint.UsualAirtime), peakDbm));
    }

    private ChannelScan WithMissed(ChannelScan scan)
    {
        double added = _isForWifi ? 0
            : scan.Channel == EdgeChannel ? EdgeChannelHazard
            : _usual.Any(wifi => plan.Channel(scan.Channel).ShareOf(wifi) > 0) ? MissedWifiHazard
            : 0;
        if (added == 0)
        {
            return scan;
        }

        (double hazard, double onDbm) = Contention.Signal(scan, offsetDb: 0);
        double busy = 1 - Math.Exp(-hazard - added);
        return new ChannelScan(scan.Channel, onDbm + Decibels.FromLinear(busy), onDbm, busy);
    }
}
