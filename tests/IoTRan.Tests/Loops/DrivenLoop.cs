using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Uplink.Protocol;
using Microsoft.Extensions.Time.Testing;

namespace IoTRan.Tests.Loops;

/// <summary>One loop on a fake clock, with storage that can be full, and restarts from what was stored.</summary>
internal sealed class DrivenLoop : IPeers
{
    private const int TickMs = 50;

    private readonly FakeTimeProvider _time = new();
    private readonly LocalCourier _aggregators = new();
    private readonly DeviceOwners _owners = new();
    private readonly LoopKind _kind;
    private readonly string _station;
    private LoopNetwork _network;

    public DrivenLoop(LoopKind kind, NetworkSpec spec, string station = "")
    {
        _kind = kind;
        _station = station;
        _network = LoopNetwork.Of(spec);
        Loop = Start();
    }

    public PlanLoop Loop { get; private set; }

    public object? Stored { get; private set; }

    public bool IsStoreFull { get; set; }

    public bool AreOwnersAway { get; set; }

    public int Negotiations { get; private set; }

    public void Restart() => Loop = Start();

    public void Configure(LoopNetwork network) => Loop.Configure(_network = network);

    public void Apply(NetworkSpec spec) => Configure(LoopNetwork.Of(spec, _network.Version + 1));

    public void Take(params Report[] reports) => Take("agent", reports);

    public void Take(string agent, params Report[] reports) =>
        Loop.Take(new LoopInput(agent, Array.ConvertAll(reports, report => new TimedReport(report, _time.UnixMs))));

    public async Task RunAsync(int durationMs = 2000)
    {
        for (int passedMs = 0; passedMs < durationMs; passedMs += TickMs)
        {
            while (await TryWorkAsync())
            {
            }

            _time.Advance(TimeSpan.FromMilliseconds(TickMs));
        }
    }

    public async Task<T> DescribeAsync<T>(IMessage request) => (T)await Loop.Describe(Any.Pack(request))!();

    public Task<OwnerAnswer> ClaimDevicesAsync(OwnerReport report, long networkVersion) => AreOwnersAway
        ? Task.FromException<OwnerAnswer>(new TimeoutException("No answer."))
        : Task.FromResult(_owners.Take(report, _time.MonotonicMs));

    public Task<Reply?> AskAggregatorAsync(string aggregator, Guid negotiation, UplinkRequest request)
    {
        Negotiations += request is Enrol && aggregator == _network.Spec!.Uplink!.Declared.Aggregators[0].Id ? 1 : 0;
        return _aggregators.SendAsync(aggregator, negotiation, request);
    }

    public void DismissAggregator(string aggregator) => _aggregators.Restart(aggregator);

    private PlanLoop Start()
    {
        PlanLoop loop = _kind.Create(new LoopStart(_station, _time, this) { Stored = Stored });
        loop.Configure(_network);
        return loop;
    }

    private async Task<bool> TryWorkAsync()
    {
        Loop.Step();
        if (Loop.Jobs.TryDequeue(out Job? job))
        {
            await job.RunAsync((body, token) => body(token), CancellationToken.None);
            return true;
        }

        if (Loop.Propose() is not { } plan)
        {
            return false;
        }

        Loop.StoreFault = IsStoreFull ? "The disk is full." : null;
        if (IsStoreFull)
        {
            Loop.Reject();
            return false;
        }

        Loop.Commit(Stored = plan);
        return true;
    }
}
