using Grpc.Core;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Silo.Slots;

namespace IoTRan.Silo.Operators;

internal sealed partial class OperatorEndpoint
{
    public override async Task<GetSlotPlanResponse> GetSlotPlan(GetSlotPlanRequest request, ServerCallContext context)
    {
        NetworkSpec spec = await SpecOf(request.Network);
        HashSet<string> shown = [.. spec.Stations.Select(station => station.Site.Id)];
        if (request.Station.Length > 0)
        {
            shown = shown.Contains(request.Station) ? [request.Station] : throw NoStation(request.Network, request.Station);
        }

        return SlotTranslation.ToResponse(await CoordinatorOf(request.Network).ReadSlots(), shown.Contains);
    }
}
