using Grpc.Core;
using IoTRan.Api.V1;
using IoTRan.Grains.Storage;
using IoTRan.Silo.Hosting;

namespace IoTRan.Silo.Operators;

/// <summary>The operators' service. It hands each call to the class whose job it is.</summary>
[BindServiceMethod(typeof(RequestLimits.ForOperators), nameof(RequestLimits.ForOperators.BindService))]
internal sealed class OperatorEndpoint(IGrainFactory grains, TimeProvider time, IControlStore store, SiloSettings silo)
    : OperatorService.OperatorServiceBase
{
    private readonly NetworkCalls _networks = new(grains, store, silo.MostNetworks);

    public override async Task<ApplyNetworkResponse> ApplyNetwork(
        ApplyNetworkRequest request, ServerCallContext context) =>
        NetworkCalls.ForTheWire(
            await _networks.ApplyAsync(Call(request.Network?.Name, context), request), request.SkipChanges);

    public override Task<ImportSitesResponse> ImportSites(ImportSitesRequest request, ServerCallContext context) =>
        _networks.ImportAsync(Call(request.Network?.Name, context), request);

    public override Task<ListNetworksResponse> ListNetworks(ListNetworksRequest request, ServerCallContext context) =>
        _networks.ListAsync();

    public override Task<GetNetworkResponse> GetNetwork(GetNetworkRequest request, ServerCallContext context) =>
        NetworkCalls.GetAsync(Call(request.Network, context));

    public override Task<DeleteNetworkResponse> DeleteNetwork(
        DeleteNetworkRequest request, ServerCallContext context) =>
        NetworkCalls.DeleteAsync(Call(request.Network, context));

    public override Task<ListAuditTrailResponse> ListAuditTrail(
        ListAuditTrailRequest request, ServerCallContext context) =>
        NetworkCalls.ListAuditTrailAsync(Call(request.Network, context), request);

    public override Task<ChangeControlsResponse> ChangeControls(
        ChangeControlsRequest request, ServerCallContext context) =>
        new ControlCalls(Call(request.Network, context)).ChangeAsync(request);

    public override Task<GetControlsResponse> GetControls(GetControlsRequest request, ServerCallContext context) =>
        new ControlCalls(Call(request.Network, context)).GetAsync();

    public override Task<ExplainChannelResponse> ExplainChannel(
        ExplainChannelRequest request, ServerCallContext context) =>
        new ControlCalls(Call(request.Network, context)).ExplainAsync(request);

    public override Task<GetStatusResponse> GetStatus(GetStatusRequest request, ServerCallContext context) =>
        new StatusCalls(Call(request.Network, context)).GetStatusAsync();

    public override Task<GetAdviceResponse> GetAdvice(GetAdviceRequest request, ServerCallContext context) =>
        new StatusCalls(Call(request.Network, context)).GetAdviceAsync();

    public override Task<ListMovesResponse> ListMoves(ListMovesRequest request, ServerCallContext context) =>
        new MoveCalls(Call(request.Network, context)).ListAsync();

    public override Task<ChangeMovesResponse> ChangeMoves(ChangeMovesRequest request, ServerCallContext context) =>
        new MoveCalls(Call(request.Network, context)).ChangeAsync(request);

    public override Task<GetHistoryResponse> GetHistory(GetHistoryRequest request, ServerCallContext context) =>
        Call(request.Network, context).FoundAsync(network => network.ReadHistory(request.AfterUnixMs));

    public override Task<ListEventsResponse> ListEvents(ListEventsRequest request, ServerCallContext context) =>
        new StatusCalls(Call(request.Network, context)).ListEventsAsync(request);

    public override Task<ListReportsResponse> ListReports(ListReportsRequest request, ServerCallContext context) =>
        new StatusCalls(Call(request.Network, context)).ListReportsAsync(request.Cursor);

    public override Task<GetLorawanHealthResponse> GetLorawanHealth(
        GetLorawanHealthRequest request, ServerCallContext context) =>
        new StatusCalls(Call(request.Network, context)).GetLorawanHealthAsync();

    public override Task<GetLayoutResponse> GetLayout(GetLayoutRequest request, ServerCallContext context) =>
        Call(request.Network, context).FoundAsync(network => network.ReadLayout());

    public override Task<ListStationsResponse> ListStations(ListStationsRequest request, ServerCallContext context) =>
        new StationCalls(Call(request.Network, context)).ListAsync(request);

    public override Task<GetStationResponse> GetStation(GetStationRequest request, ServerCallContext context) =>
        new StationCalls(Call(request.Network, context)).GetAsync(request);

    public override Task<GetRadioMapResponse> GetRadioMap(GetRadioMapRequest request, ServerCallContext context) =>
        new StationCalls(Call(request.Network, context)).GetRadioMapAsync(request);

    public override Task<GetChannelUseResponse> GetChannelUse(
        GetChannelUseRequest request, ServerCallContext context) =>
        new StationCalls(Call(request.Network, context)).GetChannelUseAsync(request);

    public override Task<GetSlotPlanResponse> GetSlotPlan(GetSlotPlanRequest request, ServerCallContext context) =>
        new LoopReader(Call(request.Network, context)).ReadSlotPlanAsync(request.Station);

    public override Task<GetSlotQualityResponse> GetSlotQuality(
        GetSlotQualityRequest request, ServerCallContext context) =>
        new LoopReader(Call(request.Network, context)).ReadSlotQualityAsync();

    public override Task<GetAccessPlanResponse> GetAccessPlan(
        GetAccessPlanRequest request, ServerCallContext context) =>
        new LoopReader(Call(request.Network, context)).ReadAccessPlanAsync(request.Station);

    public override Task<GetUplinkPlanResponse> GetUplinkPlan(
        GetUplinkPlanRequest request, ServerCallContext context) =>
        new LoopReader(Call(request.Network, context)).ReadUplinkPlanAsync();

    public override Task<ListMatchesResponse> ListMatches(ListMatchesRequest request, ServerCallContext context) =>
        new FindCalls(Call(request.Network, context)).ListMatchesAsync(request);

    public override Task<ListDevicesResponse> ListDevices(ListDevicesRequest request, ServerCallContext context) =>
        new FindCalls(Call(request.Network, context)).ListDevicesAsync(request);

    public override Task<ListProblemsResponse> ListProblems(ListProblemsRequest request, ServerCallContext context) =>
        new FindCalls(Call(request.Network, context)).ListProblemsAsync();

    private OperatorCall Call(string? network, ServerCallContext context) =>
        new(network ?? "", context.GetHttpContext(), grains, time);
}
