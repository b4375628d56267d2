using Grpc.Core;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using IoTRan.Silo.Observability;
using IoTRan.Spectrum.Controls;

namespace IoTRan.Silo.Operators;

internal sealed partial class OperatorEndpoint
{
    private const uint DefaultEvents = 100;

    public override async Task<GetHistoryResponse> GetHistory(GetHistoryRequest request, ServerCallContext context)
    {
        HistoryPoint[] points = await (await ExistingAsync(request.Network)).ReadHistory(request.AfterUnixMs);
        return new GetHistoryResponse { Samples = { points.Select(WatchTranslation.ToSample) } };
    }

    public override async Task<ListEventsResponse> ListEvents(ListEventsRequest request, ServerCallContext context)
    {
        Require(FieldRules.Within("limit", request.HasLimit, request.Limit, 1, NetworkJournal.MostEntries));
        if (request.HasStation && !(await DirectoryOf(request.Network)).StationIds.Contains(request.Station))
        {
            throw NoStation(request.Network, request.Station);
        }

        JournalEntry[] entries = await (await ExistingAsync(request.Network))
            .ReadJournal(request.HasStation ? request.Station : null, (int)(request.HasLimit ? request.Limit : DefaultEvents));
        return new ListEventsResponse
        {
            Events = { entries.Select(WatchTranslation.ToEvent).OrderByDescending(decision => decision.UnixMs) },
        };
    }

    public override async Task<GetLayoutResponse> GetLayout(GetLayoutRequest request, ServerCallContext context) =>
        WatchTranslation.ToResponse(
            await CoordinatorOf(request.Network).ReadLayout() ?? throw NotFound(request.Network),
            await SpecOf(request.Network),
            (await DirectoryOf(request.Network)).Settings!.Plan);

    public override async Task<GetChannelUseResponse> GetChannelUse(GetChannelUseRequest request, ServerCallContext context)
    {
        NetworkDirectory directory = await DirectoryOf(request.Network);
        Require(FieldRules.Channel("channel", true, request.Channel, directory.Settings!.Plan));

        // Newcomers have the highest numbers, so the stations in force come first, as in the layout.
        ChannelAccount?[] accounts = await Task.WhenAll(
            directory.StationIds.Select(id => new StationKey(request.Network, id).GrainIn(grains).Explain((int)request.Channel)));
        return new GetChannelUseResponse
        {
            Version = directory.Version,
            Causes = { accounts.Select(account => CauseOnMap(account).ApiName()) },
        };
    }

    public override async Task<GetStationResponse> GetStation(GetStationRequest request, ServerCallContext context)
    {
        await ExistingAsync(request.Network);
        Require(FieldRules.Within("channel", true, request.Channel, 0, BandPlan.MostChannels));
        StationInsight? station = StationValidator.IsUsableId(request.Station)
            ? await new StationKey(request.Network, request.Station).GrainIn(grains).Inspect((int)request.Channel)
            : null;
        return WatchTranslation.ToResponse(station ?? throw NoStation(request.Network, request.Station));
    }

    public override async Task<GetSlotQualityResponse> GetSlotQuality(GetSlotQualityRequest request, ServerCallContext context) =>
        WatchTranslation.ToResponse(await (await ExistingAsync(request.Network)).InspectSlots());

    public override async Task<ListReportsResponse> ListReports(ListReportsRequest request, ServerCallContext context)
    {
        TapPosition? after = WatchTranslation.ToPosition(request.Cursor);
        if (after is null && request.Cursor.Length > 0)
        {
            throw Invalid(["cursor is not one that this service gave out. Leave it out to start recording."]);
        }

        await ExistingAsync(request.Network);
        return WatchTranslation.ToResponse(await grains.GetGrain<ITapGrain>(request.Network).Read(after));
    }

    // A map agrees with the list of stations, which shows proposed channels as held.
    private static ChannelCause CauseOnMap(ChannelAccount? account) => account?.Cause switch
    {
        null => ChannelCause.Changing,
        ChannelCause.Proposed => ChannelCause.Held,
        { } cause => cause,
    };
}
