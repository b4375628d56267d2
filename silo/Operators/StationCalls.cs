using System.Globalization;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Maps;
using static IoTRan.Silo.Operators.CallErrors;
using StationView = IoTRan.Grains.Stations.StationView;

namespace IoTRan.Silo.Operators;

/// <summary>The calls that gather what a network's stations know.</summary>
internal sealed class StationCalls(OperatorCall call)
{
    private const uint DefaultMapColumns = 100;
    private const uint MostMapColumns = 500;

    public async Task<ListStationsResponse> ListAsync(ListStationsRequest request)
    {
        int first = 0;
        if (request.PageToken.Length > 0
            && !int.TryParse(request.PageToken, NumberStyles.None, CultureInfo.InvariantCulture, out first))
        {
            throw Invalid("page_token is not one that this service gave out. Leave it out to get the first page.");
        }

        // Stations are not read at one instant, so a channel that changes hands could show at both. One that a station
        // holds in two readings was held at the instant between them.
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        string[] ids = [.. directory.StationIds.Skip(first)];
        StationView?[] before = await Task.WhenAll(ids.Select(id => call.Station(id).Describe()));
        StationView?[] after = await Task.WhenAll(ids.Select(id => call.Station(id).Describe()));

        var page = new ListStationsResponse
        {
            Shared = directory.Settings!.Sharing is not null,
            Reused = directory.Settings.IsReused,
        };
        int read = 0;
        for (int bytes = 0; read < ids.Length && bytes < ResponseSizes.LargestPageBytes; read++)
        {
            if (after[read] is { } view)
            {
                ChannelSet heldBefore = page.Shared ? view.Channels : before[read]?.Channels ?? ChannelSet.Empty;
                page.Stations.Add(ToMessage(view, view.Channels.Intersect(heldBefore), request.Verdicts));
                bytes += page.Stations[^1].CalculateSize();
            }
        }

        page.NextPageToken = read < ids.Length ? $"{first + read}" : "";
        return page;
    }

    public async Task<GetStationResponse> GetAsync(GetStationRequest request)
    {
        await call.RequireNetworkAsync();
        Require(FieldRules.Within("channel", true, request.Channel, 0, BandPlan.MostChannels));
        GetStationResponse? station = StationValidator.IsUsableId(request.Station)
            ? await call.Station(request.Station).Inspect((int)request.Channel)
            : null;
        return station ?? throw call.NoStation(request.Station);
    }

    public async Task<GetChannelUseResponse> GetChannelUseAsync(GetChannelUseRequest request)
    {
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        Require(FieldRules.Channel("channel", true, request.Channel, directory.Settings!.Plan));

        // Newcomers have the highest numbers, so the stations in force come first, as in the layout.
        ChannelAccount?[] accounts =
            await Task.WhenAll(directory.StationIds.Select(id => call.Station(id).Explain((int)request.Channel)));
        IEnumerable<uint> PlacesOf(Func<ChannelAccount?, bool> isIt) =>
            Enumerable.Range(0, accounts.Length).Where(place => isIt(accounts[place])).Unsigned();

        return new GetChannelUseResponse
        {
            Version = directory.Version,
            Causes = { accounts.Select(account => CauseOnMap(account).ApiName()) },
            Unconfirmed = { PlacesOf(account => CauseOnMap(account) == ChannelCause.Held && !account!.IsConfirmed) },
            Leaving = { PlacesOf(account => account is { IsLeaving: true }) },
        };
    }

    public async Task<GetRadioMapResponse> GetRadioMapAsync(GetRadioMapRequest request)
    {
        NetworkSpec spec = await call.ReadSpecAsync();
        uint columns = request.HasColumns ? request.Columns : DefaultMapColumns;
        Require(FieldRules.Channel("channel", true, request.Channel, spec.Settings.Plan));
        Require(FieldRules.Within("columns", true, columns, 1, MostMapColumns));

        bool isShared = spec.Settings.Sharing is not null;
        Site[] sites = [.. spec.Stations.Where(each => !(isShared && each.LacksPosition)).Select(each => each.Site)];
        double?[] levelsDbm =
            await Task.WhenAll(sites.Select(site => call.Station(site.Id).ReadLevelDbm((int)request.Channel)));
        (Site Site, double Dbm)[] sensors = [.. sites.Zip(levelsDbm)
            .Where(each => each.Second is not null)
            .Select(each => (each.First, each.Second!.Value))];
        if (sensors.Length == 0)
        {
            string needed = isShared ? "both a position and a level" : "a fresh level";
            throw Cannot($"No station of {call.Network} has {needed} for channel {request.Channel}.");
        }

        var map = RadioMap.Of(sensors, (int)columns, call.Cancellation);
        return new GetRadioMapResponse
        {
            InDegrees = map.Bounds.InDegrees,
            LeastX = map.Bounds.West,
            LeastY = map.Bounds.South,
            GreatestX = map.Bounds.East,
            GreatestY = map.Bounds.North,
            Columns = (uint)map.Columns,
            Rows = (uint)map.Rows,
            Dbm = { map.LevelsDbm.Select(dbm => (float)dbm) },
            Sensors = { sensors.Select(ToMessage) },
        };
    }

    // A map agrees with the list of stations, which shows proposed channels as held.
    private static ChannelCause CauseOnMap(ChannelAccount? account) => account?.Cause switch
    {
        null => ChannelCause.Changing,
        ChannelCause.Proposed => ChannelCause.Held,
        { } cause => cause,
    };

    private static MapSensor ToMessage((Site Site, double Dbm) sensor) =>
        new() { Id = sensor.Site.Id, X = sensor.Site.X, Y = sensor.Site.Y, Dbm = sensor.Dbm };

    private static Api.V1.StationView ToMessage(StationView station, ChannelSet held, bool withVerdicts)
    {
        var view = new Api.V1.StationView
        {
            Id = station.Summary.Id,
            Neighbours = { station.Neighbours },
            Band = (uint)station.Band,
            Channels = { held.Unsigned() },
            Confirmed = { station.Confirmed.Intersect(held).Unsigned() },
            Leaving = { station.Leaving.Unsigned() },
            Reason = station.Reason,
            Reward = Math.Round(station.Reward, 2),
            Demand = (uint)station.Summary.Demand,
            Reporting = station.Summary.IsReporting,
            Settled = station.Summary.IsSettled,
            Free = { withVerdicts ? station.Verdicts.Free.Unsigned() : [] },
            Busy = { withVerdicts ? station.Verdicts.Busy.Unsigned() : [] },
        };

        // A station with no channel would seem to lose nothing.
        if (!held.IsEmpty && station.Summary.Sharing?.ExpectedLoss is { } expected)
        {
            view.ExpectedLoss = expected;
        }

        if (station.Summary.Sharing?.CountedLoss is { } counted)
        {
            view.CountedLoss = counted;
        }

        return view;
    }
}
