using Grpc.Core;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Grains.Coordination;
using IoTRan.Radio;
using IoTRan.Silo.Operators;
using IoTRan.Silo.Security;

namespace IoTRan.Silo.Radios;

/// <summary>Checks what an adapter says of its real networks. Some of it goes into the audit trail.</summary>
internal static class AdapterCalls
{
    private const int LongestFault = 500;

    public static Task<SyncMoveResponse> SyncAsync(SyncMoveRequest request, Credential caller, IGrainFactory grains)
    {
        IEnumerable<string> faults = request.Radios.Select(radio => radio.Fault).Append(request.Result?.Fault ?? "");
        if (request.AdapterId.Length is 0 or > RadioEndpoint.LongestAgentId
            || !NetworkNames.CouldExist(request.Network)
            || faults.Any(fault => fault.Length > LongestFault || fault.Any(char.IsControl))
            || request.Radios.Any(radio => radio.Channel > BandPlan.MostChannels))
        {
            throw CallErrors.Invalid(
                $"Give a network's name, an adapter_id of up to {RadioEndpoint.LongestAgentId} characters, "
                + $"channels that exist, and faults of one line of up to {LongestFault}.");
        }

        if (!caller.MayConnectTo(request.Network))
        {
            throw new RpcException(new(
                StatusCode.PermissionDenied,
                $"The token {UserText.Quote(caller.Name)} is not good for network {request.Network}."));
        }

        var allowed = new SyncMoveRequest
        {
            AdapterId = request.AdapterId,
            Radios = { request.Radios.Where(radio => caller.SpeaksForStation(radio.Station)) },
            Result = request.Result,
        };
        return grains.GetGrain<IMovesGrain>(request.Network).SyncMove(allowed, caller.Name);
    }
}
