using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>The sources at a place. A scan says where they are and how loud, and seldom how much they send.</summary>
/// <param name="place">What was found.</param>
/// <param name="isForWifi">The plan is for Wi-Fi, so what the surveying radio sent itself is not foreign.</param>
internal sealed class PlaceSignals(PlaceSurvey place, bool isForWifi)
{
    // Of a source that only a busy time tells of, or that nobody has looked for.
    private const double UsualDbm = -70;

    // An access point that was idle during the survey will not stay so.
    private const double LeastBusy = 0.05;

    // The SSIDs of one radio have addresses that differ in an octet or two, and arrive about equally strong.
    private const int OctetsInCommon = 4;
    private const double SameRadioDb = 6;

    // Beside a channel, about at the limits of 802.11's mask. Only a loud frame that meets a weak one does harm there.
    private const double SkirtHz = 10e6;
    private static readonly (double BelowDb, double ShareOfAirtime)[] Skirts = [(25, 0.1), (35, 0.05)];

    /// <param name="usual">The channels on which Wi-Fi is to be expected, if nothing has looked there.</param>
    public IEnumerable<ForeignSignal> All(ListedChannel[] usual)
    {
        ForeignSignal[] wifi =
        [
            .. Wifi(usual),
            .. usual.Where(channel => !place.ShowsWifiOn(channel))
                .Select(channel => new ForeignSignal(channel, Decibels.ToLinear(UsualDbm), AccessPoint.UsualAirtime)),
        ];

        // Every router of a Thread network answers, and they share its traffic.
        IEnumerable<ForeignSignal> thread =
            from found in place.Networks
            where found is { IsWifi: false, IsOwn: false }
            group found.Dbm by (found.Primary, Network: string.Join('\n', found.Names)) into levels
            select new ForeignSignal(levels.Key.Primary, Decibels.ToLinear(levels.Max()), Contention.UsualAirtime);
        return [.. wifi, .. isForWifi ? [] : wifi.SelectMany(SkirtsOf), .. thread];
    }

    private static IEnumerable<ForeignSignal> SkirtsOf(ForeignSignal signal) =>
        from skirt in Skirts.Index()
        from side in new[] { -1, 1 }
        let centreHz =
            signal.Channel.CentreHz + (side * ((signal.Channel.WidthHz / 2) + ((skirt.Index + 0.5) * SkirtHz)))
        let milliwatts = signal.Milliwatts * SkirtHz / signal.Channel.WidthHz / Decibels.ToLinear(skirt.Item.BelowDb)
        select new ForeignSignal(new(centreHz, SkirtHz), milliwatts, skirt.Item.ShareOfAirtime * signal.Airtime);

    private static double BusyOf(double hazard) => 1 - Math.Exp(-hazard);

    // A busy time or a load counts all that is on the channel, so it is shared among the sources and not given to each.
    private List<ForeignSignal> Wifi(ListedChannel[] usual)
    {
        ILookup<ListedChannel, FoundNetwork> found =
            place.Networks.Where(each => each.IsWifi).ToLookup(each => each.Primary);
        Dictionary<ListedChannel, double> measured = place.BusyTimes.GroupBy(time => time.Channel)
            .ToDictionary(times => times.Key, times => Contention.Hazard(BusyShare([.. times])));

        // A source also makes the channels beside its own busy. So the likeliest places for one come first.
        IEnumerable<ListedChannel> channels = found.Select(each => each.Key).Union(measured.Keys)
            .OrderBy(channel => (!found.Contains(channel), !usual.Contains(channel), channel.CentreHz));
        List<ForeignSignal> signals = [];
        List<(ListedChannel Channel, double Hazard)> explained = [];
        foreach (ListedChannel channel in channels)
        {
            FoundNetwork[] radios = Radios(found[channel]);
            double hazard = radios.Length > 0
                ? Math.Max(measured.GetValueOrDefault(channel, SaidHazard(radios)), Contention.Hazard(LeastBusy))
                : Math.Max(0, measured[channel] - explained.Sum(each => each.Hazard * channel.ShareOf(each.Channel)));
            explained.Add((channel, hazard));
            signals.AddRange(radios.Length == 0
                ? [new ForeignSignal(channel, Decibels.ToLinear(UsualDbm), BusyOf(hazard))]
                : radios.Where(radio => !radio.IsOwn)
                    .Select(radio => new ForeignSignal(
                        radio.Span, Decibels.ToLinear(radio.Dbm), BusyOf(hazard / radios.Length))));
        }

        return signals;
    }

    private double BusyShare(BusyTime[] times)
    {
        double ownMs = isForWifi ? times.Sum(time => time.SendingMs) : 0;
        double listeningMs = times.Sum(time => time.ActiveMs) - ownMs;
        return listeningMs > 0 ? Math.Clamp((times.Sum(time => time.BusyMs) - ownMs) / listeningMs, 0, 1) : 0;
    }

    // The loudest access point is the nearest, so its load is most like the place's.
    private static double SaidHazard(FoundNetwork[] radios) =>
        radios.FirstOrDefault(radio => radio.Busy is not null)?.Busy is { } busy
            ? Contention.Hazard(busy)
            : Math.Sqrt(radios.Length) * Contention.Hazard(AccessPoint.UsualAirtime);

    // The loudest first.
    private static FoundNetwork[] Radios(IEnumerable<FoundNetwork> onChannel)
    {
        static int SharedOctets(FoundNetwork one, FoundNetwork other) =>
            one.Address.Split(':').Zip(other.Address.Split(':')).Count(pair => pair.First == pair.Second);
        static bool AreOneRadio(FoundNetwork one, FoundNetwork other) => one.Address == other.Address
            || (Math.Abs(one.Dbm - other.Dbm) <= SameRadioDb && SharedOctets(one, other) >= OctetsInCommon);

        List<FoundNetwork> radios = [];
        IEnumerable<FoundNetwork> loudestFirst =
            onChannel.OrderByDescending(each => each.Dbm).ThenBy(each => each.Address, StringComparer.Ordinal);
        foreach (FoundNetwork found in loudestFirst)
        {
            if (radios.FindIndex(radio => AreOneRadio(radio, found)) is >= 0 and int index)
            {
                FoundNetwork radio = radios[index];
                radios[index] = radio with { Busy = radio.Busy ?? found.Busy, IsOwn = radio.IsOwn || found.IsOwn };
            }
            else
            {
                radios.Add(found);
            }
        }

        return [.. radios];
    }
}
