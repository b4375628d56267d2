using IoTRan.Api;

namespace IoTRan.WebConsole.Live;

/// <summary>What several views read in the same way.</summary>
internal static class Readings
{
    /// <summary>The samples within the span. It asks only for those that it lacks.</summary>
    public static async Task<GetHistoryResponse> ReadHistoryAsync(
        this OperatorService.OperatorServiceClient silo, string network, long fromUnixMs, GetHistoryResponse? before)
    {
        long afterUnixMs = before?.Samples.LastOrDefault()?.UnixMs ?? fromUnixMs;
        GetHistoryResponse latest = await silo.GetHistoryAsync(new() { Network = network, AfterUnixMs = afterUnixMs });
        IEnumerable<HistorySample> kept = before?.Samples.SkipWhile(sample => sample.UnixMs < fromUnixMs) ?? [];
        return new GetHistoryResponse { Samples = { kept, latest.Samples }, Diffusion = { latest.Diffusion } };
    }

    public static async Task<ValueList<StationView>> ReadStationsAsync(
        this OperatorService.OperatorServiceClient silo, string network)
    {
        List<ListStationsResponse> pages = [];
        do
        {
            string token = pages.LastOrDefault()?.NextPageToken ?? "";
            pages.Add(await silo.ListStationsAsync(new() { Network = network, PageToken = token }));
        }
        while (pages[^1].NextPageToken.Length > 0);
        return [.. pages.SelectMany(page => page.Stations)];
    }

    /// <summary>
    /// The chosen station, or with no choice the first. Never another in place of one that is unknown.
    /// </summary>
    public static string StationOf(this GetLayoutResponse layout, Place place) => place.Station switch
    {
        null => layout.Ids.FirstOrDefault() ?? throw Calls.Refusal("The network's stations are not yet in force."),
        var id when layout.Ids.Contains(id) => id,
        var id =>
            throw Calls.Refusal($"{place.Network} has no station {UserText.Quote(id)}. Choose one under “Station”."),
    };

    /// <summary>
    /// The chosen channel. With no choice, one that the station holds, as most of thousands are idle.
    /// </summary>
    public static async Task<uint> ChannelOfAsync(this Viewer viewer, GetLayoutResponse layout, Place place)
    {
        if (place.Channel is { } chosen)
        {
            return layout.Channels.Contains(chosen)
                ? chosen
                : throw Calls.Refusal($"{place.Network} has no channel {chosen}. Choose one under “Channel”.");
        }

        if (viewer.UsualChannel is not { } usual || !layout.Channels.Contains(usual))
        {
            var request = new GetStationRequest { Network = place.Network, Station = layout.StationOf(place) };
            GetStationResponse? station = await viewer.Silo.GetStationAsync(request).OrNullAsync();
            viewer.UsualChannel = (station?.Channels ?? []).Concat(layout.Allowed).Concat(layout.Channels).First();
        }

        return viewer.UsualChannel.Value;
    }

    /// <summary>
    /// The stations on each channel, in rising order. An allowed one is there even if nobody is on it.
    /// </summary>
    public static SortedDictionary<uint, List<StationView>> ByChannel(
        this IEnumerable<StationView> stations, IEnumerable<uint> allowed)
    {
        SortedDictionary<uint, List<StationView>> groups =
            new(allowed.ToDictionary(each => each, _ => new List<StationView>()));
        foreach (StationView station in stations)
        {
            foreach (uint channel in station.Channels)
            {
                groups.TryAdd(channel, []);
                groups[channel].Add(station);
            }
        }

        return groups;
    }
}
