using Google.Protobuf.WellKnownTypes;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Placement;
using IoTRan.Grains.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace IoTRan.Grains.Loops;

/// <summary>The loops' clock. A test can stop it while Orleans' own runs on.</summary>
public sealed record LoopClock(TimeProvider Time);

/// <summary>Reentrant, since reports come while it waits for storage or a job.</summary>
[Reentrant]
[GrainType("loop")]
[TilePlacement]
internal sealed class PlanHostGrain(
    IControlStore store, NetworkCopies networks, LoopClock clock, ILogger<PlanHostGrain> logger) : Grain, IPlanHost
{
    private Task<HostedLoop>? _starting;
    private long _networkVersion = -1;

    private LoopKey Key => field ??= LoopKey.Parse(this.GetPrimaryKeyString());

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (_starting is { IsCompletedSuccessfully: true })
        {
            await (await _starting).DisposeAsync();
        }
    }

    public async Task<LoopReceipt> Submit(LoopBatch batch, IPlanObserver observer) =>
        await (await LoopAtAsync(batch.NetworkVersion)).SubmitAsync(batch, observer);

    public Task Follow(long networkVersion) => LoopAtAsync(networkVersion);

    public async Task<LoopHealth> ReadHealth(long networkVersion)
    {
        HostedLoop loop = await LoopAtAsync(networkVersion);
        loop.Advance();
        return loop.Health();
    }

    public async Task<ListProblemsResponse> ReadProblems(long networkVersion) =>
        (await LoopAtAsync(networkVersion)).Problems();

    public async Task<Any?> Describe(long networkVersion, Any request)
    {
        // Not on the solver pool, where an operator would wait behind every station's replan.
        Description? describe = (await LoopAtAsync(networkVersion)).Describe(request);
        return describe is null ? null : await Task.Run(async () => Any.Pack(await describe()));
    }

    public async Task<LoopHealth?> GetState() => _networkVersion < 0 ? null : await ReadHealth(_networkVersion);

    // Not in OnActivateAsync, so that the caller learns why it failed, and the next call tries again.
    private async Task<HostedLoop> LoopAtAsync(long networkVersion)
    {
        LoopNetwork? network = null;
        if (networkVersion > _networkVersion)
        {
            // A loop that was running when the record was damaged goes on as it is.
            network = await networks.ReadForLoopsAsync(Key.Network, networkVersion);
            if (network is null && _networkVersion < 0)
            {
                throw new IOException($"The stored record of network {Key.Network} is damaged.");
            }
        }

        _starting = _starting is null or { IsCompleted: true, IsCompletedSuccessfully: false }
            ? StartAsync()
            : _starting;
        HostedLoop loop = await _starting;
        if (network?.Version > _networkVersion)
        {
            _networkVersion = network.Version;
            loop.Configure(network);
        }

        return loop;
    }

    private async Task<HostedLoop> StartAsync()
    {
        LoopKey key = Key;
        var plans = new LoopStore(store, key, GrainContext.EndForSuccessor, logger);
        var start = new LoopStart(key.Station, clock.Time, new GrainPeers(GrainFactory, key.Network))
        {
            Stored = await Task.Run(plans.ReadAsync),
            WasDamaged = plans.WasDamaged,
            LeastVersion = store.History.LeastPlanVersion,
            StoreDoubtedAtUnixMs = store.History.DoubtedAtUnixMs,
        };
        return new HostedLoop(key, key.Kind.Create(start), plans, clock.Time, DeactivateOnIdle, logger);
    }
}
