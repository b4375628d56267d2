using System.Globalization;
using Grpc.Core;
using IoTRan.Api.V1;

namespace IoTRan.Tests.Api;

/// <summary>An operators' service that keeps one network, and lists its stations one to a page.</summary>
internal sealed class FakeOperator : OperatorService.OperatorServiceBase
{
    public Network? Network { get; private set; }

    public List<StationView> Stations { get; } = [];

    public override Task<ApplyNetworkResponse> ApplyNetwork(ApplyNetworkRequest request, ServerCallContext context)
    {
        if (request.Network.Name == "refused")
        {
            throw new RpcException(new Status(StatusCode.InvalidArgument, "first fault\nsecond fault"));
        }

        Network = request.Network;
        return Task.FromResult(new ApplyNetworkResponse { Created = true, Warnings = { "a warning" } });
    }

    public override Task<GetNetworkResponse> GetNetwork(GetNetworkRequest request, ServerCallContext context) =>
        request.Network == Network?.Name
            ? Task.FromResult(new GetNetworkResponse { Network = Network })
            : throw new RpcException(new Status(StatusCode.NotFound, $"There is no network {request.Network}."));

    public override Task<GetStatusResponse> GetStatus(GetStatusRequest request, ServerCallContext context) =>
        Task.FromResult(new GetStatusResponse { Stations = 2, RefusedReports = 3, RefusedByReason = { ["unreadable"] = 3 } });

    public override Task<ListProblemsResponse> ListProblems(ListProblemsRequest request, ServerCallContext context) =>
        Task.FromResult(new ListProblemsResponse());

    public override Task<ListStationsResponse> ListStations(ListStationsRequest request, ServerCallContext context)
    {
        int index = request.PageToken.Length == 0 ? 0 : int.Parse(request.PageToken, CultureInfo.InvariantCulture);
        string next = index + 1 < Stations.Count ? $"{index + 1}" : "";
        return Task.FromResult(new ListStationsResponse { Stations = { Stations[index] }, NextPageToken = next });
    }
}
