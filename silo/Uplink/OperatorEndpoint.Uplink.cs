using Grpc.Core;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Control.Uplink;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Uplink;
using IoTRan.Silo.Uplink;

namespace IoTRan.Silo.Operators;

internal sealed partial class OperatorEndpoint
{
    public override async Task<GetUplinkPlanResponse> GetUplinkPlan(GetUplinkPlanRequest request, ServerCallContext context)
    {
        NetworkDirectory directory = await DirectoryOf(request.Network);
        UplinkLoopSettings settings = directory.Uplink ?? throw Cannot(UplinkRules.Missing(request.Network));
        IServerGrain server = grains.GetGrain<IServerGrain>(request.Network);
        await server.Follow(directory.Version);

        // So that a script sees the plan for the network that it has just applied.
        await WaitAsync(
            async () => await server.GetState() is not { IsOnOldSettings: true, Fault: null }, context.CancellationToken);
        UplinkStatus status = await server.GetState();
        GetUplinkPlanResponse response =
            status.Plan?.ToResponse(settings.Method) ?? new() { Method = Profile.NameOf(settings.Method) };
        response.HeldBack = status.Advice.Nodes.Length > 0;
        response.Settled = status is { IsSettled: true, Fault: null } && !response.HeldBack;
        response.Fault = status.Fault ?? "";
        (HashSet<string> silent, HashSet<string> pinned) = ([.. status.Silent], [.. status.Pinned]);
        HashSet<string> confirmed = [.. status.Confirmed];
        foreach (UplinkNodePlan node in response.Aggregators.Append(response.Server).OfType<UplinkNodePlan>())
        {
            node.Confirmed = confirmed.Contains(node.Id);
            (node.Silent, node.Pinned) = (silent.Contains(node.Id), pinned.Contains(node.Id));
        }

        return response;
    }
}
