using IoTRan.Api;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Formats;

/// <summary>The files that describe a shared band. Any may be missing, or name stations that the others do not.</summary>
public sealed record SurveyFiles(
    NamedRows<ListedStation>? Stations, NamedRows<StationLinks>? Links, NamedRows<ScanRow>? Energy,
    NamedRows<StationChannels>? Current)
{
    /// <summary>Their stations are planned. What was found there is for <see cref="PlaceScans"/> to add.</summary>
    public NamedRows<PlaceSurvey>? Places { get; init; }

    /// <summary>The surveyed places whose neighbours no link or position tells of.</summary>
    public IEnumerable<PlaceSurvey> UnplacedSurveys => Links is not null
        ? []
        : (Places?.Rows ?? []).ExceptBy(
            (Stations?.Rows ?? []).Where(row => row.HasPosition).Select(row => row.Site.Id), place => place.Id);

    /// <summary>Those of the site list in its order, and then all others in the order of their ids.</summary>
    /// <param name="band">The channels.</param>
    /// <param name="allowed">Those that a plan may use.</param>
    /// <param name="demand">Where the site list gives none. Null for as many channels as a station has today, or one.</param>
    public Survey ToSurvey(StandardBand band, ChannelSet allowed, int? demand)
    {
        Dictionary<string, HeardStation[]?> heard = (Links?.Rows ?? []).ToDictionary(row => row.Station, row => row.Hears);
        AddPlaces(heard, band);
        ILookup<string, ChannelScan> scans = (Energy?.Rows ?? []).ToLookup(row => row.Station, row => row.Scan);
        Dictionary<string, ChannelSet> held = (Current?.Rows ?? []).ToDictionary(row => row.Station, row => row.Channels);
        IReadOnlyList<ListedStation> listed = Stations?.Rows ?? [];
        string[] others = Ids.Sorted(
            heard.Keys.Concat(scans.Select(scan => scan.Key)).Concat(held.Keys).Except(listed.Select(row => row.Site.Id)));
        if (listed.Count + others.Length > StationValidator.MostStations)
        {
            throw new BadInputException(
                $"The files name {listed.Count + others.Length} stations. Plan up to {StationValidator.MostStations} at once.");
        }

        SurveyedStation Surveyed(ListedStation station)
        {
            ChannelSet today = held.GetValueOrDefault(station.Site.Id, ChannelSet.Empty);
            return new SurveyedStation(station.ToSpec(demand ?? Math.Max(1, today.Count)))
            {
                Neighbours = heard.GetValueOrDefault(station.Site.Id),
                Scan = MeanScan.Of(scans[station.Site.Id]),
                Airtime = station.Details.Airtime,
                Using = today,
            };
        }

        return new Survey(band.ToBandPlan(), allowed, [.. listed.Concat(others.Select(ListedStation.OfId)).Select(Surveyed)]);
    }

    // With no neighbours, all the places of a building would get the one channel that is best everywhere.
    private void AddPlaces(Dictionary<string, HeardStation[]?> heard, StandardBand band)
    {
        double dbm = PlaceScans.UnknownLinkDbm + new SharedBand(band.ToBandPlan()).LevelOffsetDb;
        foreach (PlaceSurvey place in UnplacedSurveys)
        {
            IEnumerable<PlaceSurvey> near = Places!.Rows.Where(other => other.Id != place.Id && place.MayBeNear(other));
            heard[place.Id] = [.. near.Select(other => new HeardStation(other.Id, dbm))];
        }

        foreach (PlaceSurvey place in Places?.Rows ?? [])
        {
            heard.TryAdd(place.Id, null);
        }
    }
}
