using System.Globalization;
using Grpc.Core;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Controls;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Storage;
using IoTRan.Silo.Hosting;

namespace IoTRan.Silo.Operators;

/// <summary>The operators' service. It validates and translates; the coordinator decides.</summary>
internal sealed partial class OperatorEndpoint(IGrainFactory grains, IControlStore store, SiloSettings silo)
    : OperatorService.OperatorServiceBase
{
    private const uint DefaultMapColumns = 100;
    private const uint MostMapColumns = 500;

    public override async Task<ListNetworksResponse> ListNetworks(ListNetworksRequest request, ServerCallContext context)
    {
        var response = new ListNetworksResponse();
        foreach (string name in await store.ListNetworksAsync())
        {
            try
            {
                if (await grains.GetGrain<ICoordinatorGrain>(name).GetState() is { } status)
                {
                    response.Networks.Add(new NetworkSummary
                    {
                        Name = name,
                        Profile = status.Profile,
                        Stations = (uint)status.Stations,
                        Channels = (uint)status.Channels,
                    });
                }
            }
            catch (InvalidDataException)
            {
                // One that is damaged, or from a newer IoTRan, must not hide the others. Any call about it says which.
                response.Networks.Add(new NetworkSummary { Name = name, Profile = "unreadable" });
            }
        }

        return response;
    }

    public override async Task<GetNetworkResponse> GetNetwork(GetNetworkRequest request, ServerCallContext context) =>
        new() { Network = NetworkTranslation.ToNetwork(await SpecOf(request.Network)) };

    public override async Task<DeleteNetworkResponse> DeleteNetwork(DeleteNetworkRequest request, ServerCallContext context)
    {
        ICoordinatorGrain coordinator = CoordinatorOf(request.Network);
        if (!await coordinator.Delete(new ChangeNote(WhoCalls(context), "deleted the network")))
        {
            throw NotFound(request.Network);
        }

        await WaitAsync(async () => await coordinator.ReadDirectory(0) is { IsChanging: false }, context.CancellationToken);
        return new DeleteNetworkResponse();
    }

    public override async Task<ListStationsResponse> ListStations(ListStationsRequest request, ServerCallContext context)
    {
        int first = 0;
        if (request.PageToken.Length > 0
            && !int.TryParse(request.PageToken, NumberStyles.None, CultureInfo.InvariantCulture, out first))
        {
            throw Invalid(["page_token is not one that this service gave out. Leave it out to get the first page."]);
        }

        NetworkDirectory directory = await DirectoryOf(request.Network);
        (List<StationView> page, int next) =
            await new PlanReader(grains, request.Network).ReadPageAsync(directory, first, request.Verdicts);
        return new ListStationsResponse
        {
            Stations = { page },
            Shared = directory.Settings!.Sharing is not null,
            NextPageToken = next < directory.StationIds.Length ? next.ToString(CultureInfo.InvariantCulture) : "",
        };
    }

    public override async Task<GetRadioMapResponse> GetRadioMap(GetRadioMapRequest request, ServerCallContext context)
    {
        NetworkSpec spec = await SpecOf(request.Network);
        uint columns = request.HasColumns ? request.Columns : DefaultMapColumns;
        Require(FieldRules.Channel("channel", true, request.Channel, spec.Settings.Plan));
        Require(FieldRules.Within("columns", true, columns, 1, MostMapColumns));
        var reader = new PlanReader(grains, request.Network);
        string needed = spec.Settings.Sharing is null ? "a fresh level" : "both a position and a level";
        return await reader.ReadMapAsync(spec, (int)request.Channel, (int)columns, context.CancellationToken)
            ?? throw Cannot($"No station of {request.Network} has {needed} for channel {request.Channel}.");
    }
}
