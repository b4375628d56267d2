using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Loops;
using IoTRan.Silo.Loops;
using IoTRan.Silo.Radios;
using IoTRan.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace IoTRan.Tests.Loops;

/// <summary>A stream's lanes in a client of the cluster, so that every message is really serialised.</summary>
internal sealed class TestStream : IDisposable
{
    private readonly CancellationTokenSource _ended = new();
    private readonly StreamOutbox _outbox = new("store");
    private readonly IGrainFactory _grains;
    private readonly string _network;
    private long _version;

    private TestStream(IGrainFactory grains, string network, TimeProvider time)
    {
        _grains = grains;
        _network = network;
        var context = new LaneContext(grains, "agent", () => _version, Losses, time, NullLogger.Instance, _ended.Token);
        Lanes = new PlanLanes(network, _outbox, context);
    }

    public PlanLanes Lanes { get; }

    public LossCounter Losses { get; } = new();

    public static async Task<TestStream> OpenAsync(IGrainFactory grains, string network, TimeProvider? time = null)
    {
        var stream = new TestStream(grains, network, time ?? TimeProvider.System);
        await stream.FollowAsync();
        return stream;
    }

    /// <summary>Waits until the network's last change is in force.</summary>
    public Task FollowAsync() => Patience.UntilAsync(async () =>
    {
        NetworkDirectory directory = (await _grains.GetGrain<ICoordinatorGrain>(_network).ReadDirectory(0))!;
        _version = directory.Version;
        return !directory.IsChanging;
    });

    public void Send(Report report) =>
        Lanes.Add(LoopKind.Taking(report)!, report, left: report.Activity is null ? null : () => { });

    public void Confirm(ConnectResponse response) =>
        response.UplinkOrders.Select(UplinkAgent.ConfirmationOf).ToList().ForEach(Send);

    public IPlanHost HostOf(LoopKind kind, string station = "") => new LoopKey(_network, kind, station).HostIn(_grains);

    public Task<LoopHealth> HealthOf(LoopKind kind, string station = "") => HostOf(kind, station).ReadHealth(_version);

    public async Task<T> DescribeAsync<T>(LoopKind kind, IMessage request, string station = "")
        where T : IMessage, new() => (await HostOf(kind, station).Describe(_version, Any.Pack(request)))!.Unpack<T>();

    public Task<GetSlotPlanResponse> SlotPlanAsync() =>
        DescribeAsync<GetSlotPlanResponse>(LoopKind.Named("slots"), new GetSlotPlanRequest());

    public Task<GetAccessPlanResponse> AccessPlanAsync(string station) =>
        DescribeAsync<GetAccessPlanResponse>(LoopKind.Named("access"), new GetAccessPlanRequest(), station);

    public Task<GetUplinkPlanResponse> UplinkPlanAsync() =>
        DescribeAsync<GetUplinkPlanResponse>(LoopKind.Named("uplink"), new GetUplinkPlanRequest());

    /// <summary>All that has come down since the last time.</summary>
    public async Task<ConnectResponse> ReadAsync()
    {
        var all = new ConnectResponse();
        _outbox.Add(new ConnectResponse { Progress = { new Progress() } });
        await foreach (ConnectResponse response in _outbox.ReadAllAsync(_ended.Token))
        {
            all.MergeFrom(response);
            if (all.Progress.Count > 0)
            {
                break;
            }
        }

        return all;
    }

    public void Dispose()
    {
        _ended.Cancel();
        Lanes.Dispose();
        _ended.Dispose();
    }
}
