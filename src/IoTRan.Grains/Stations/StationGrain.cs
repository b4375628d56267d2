using IoTRan.Grains.Coordination;
using IoTRan.Grains.Hosting;
using IoTRan.Grains.Placement;
using IoTRan.Grains.Relay;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Runtime.Placement;

namespace IoTRan.Grains.Stations;

/// <summary>Owns a station's term and timer. Once active, no call awaits, so none can hold up another.</summary>
[GrainType("station")]
[TilePlacement]
internal sealed class StationGrain(
    IControlStore store, NetworkCopies networks, StationRegistry registry, StationRouter router, ISiloStatusOracle silo,
    TimeProvider time, IOptions<StationOptions> options, ILogger<StationGrain> logger)
    : Grain, IStationGrain
{
    private LiveStation? _station;
    private StartedStation? _started;
    private StoreLossEvidence? _storeLoss;
    private Task _reportingStoreLoss = Task.CompletedTask;
    private IGrainTimer? _timer;
    private long _stepAtMs = long.MaxValue;
    private bool _isRemoved;

    // Any key can be activated, from the dashboard for one. An activation that is no station goes away again.
    private LiveStation? Station
    {
        get
        {
            if (_station is null)
            {
                DeactivateOnIdle();
            }

            // On a silo that is leaving, a message would only try to activate neighbours that have gone.
            return silo.CurrentStatus.IsTerminating() ? null : _station;
        }
    }

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        StationKey key = StationKey.Parse(this.GetPrimaryKeyString());
        var start = new StationStart(key, store, networks, options.Value, time, logger);
        _started = await start.StartAsync(cancellationToken);
        if (_started is { Node: var node })
        {
            var output = new StationOutput(key, node, router, time);
            StationRegistry.Entry entry = registry.Add(key, node.Term.Number, this.AsReference<IStationGrain>());
            _station = new LiveStation(node, entry, output, time, _started.ClockAheadMs);
            TimeSpan never = Timeout.InfiniteTimeSpan;
            _timer = this.RegisterGrainTimer(StepAsync, new(dueTime: never, period: never) { KeepAlive = true });
            ScheduleStep(_station);
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        // Its neighbours can renew nothing without it, so it must not wait for a call to start it again.
        bool isSiloLeaving = reason.ReasonCode == DeactivationReasonCode.ShuttingDown;

        // The list may still have this silo, and Orleans logs a failure if there is no other.
        if (isSiloLeaving && _station is not null && silo.GetActiveSilos().Except([silo.SiloAddress]).Any())
        {
            MigrateOnIdle();
        }

        // The next activation's term must come after this.
        await _reportingStoreLoss.Quietly();
        LiveStation? station = _station is { Entry.IsSuperseded: false } ? _station : null;
        Handover? handover = (station?.Node as StationNode)?.HandOver(time.MonotonicMs);
        Stop();
        if (station is not null)
        {
            await _started!.Writer.StoreAllAsync(station.NowMs);
        }
        else if (_isRemoved)
        {
            // Here, since a station that takes over the id cannot start, and store anything, until this has ended.
            await _started!.Writer.EraseAsync();
        }

        if (handover is not null)
        {
            // If this fails, the successor only has to wait as after a crash.
            await _started!.Handovers.WriteAsync(handover).Quietly();
        }
    }

    public Task<bool> TryMoveTo(SiloAddress destination)
    {
        bool moves = Station is { Node.IsReadyToMove: true } && !destination.Equals(silo.SiloAddress);
        if (moves)
        {
            // If it only ended, the next call to its old address would start it here again.
            RequestContext.Set(IPlacementDirector.PlacementHintKey, destination);
            MigrateOnIdle();
        }

        return Task.FromResult(moves);
    }

    public Task Configure(StationSetup setup)
    {
        if (Station is not { } station || setup.Revision <= station.Node.Setup.Revision)
        {
            return Task.CompletedTask;
        }

        // The id has come back as another station, or all that it has learned is of other channels.
        StationSetup before = station.Node.Setup;
        bool isOnOtherBand = station.Node is SharingNode && setup.Settings.Plan != before.Settings.Plan;
        if (setup.Number != before.Number || isOnOtherBand)
        {
            return Retire(before.Number);
        }

        station.Node.Configure(setup, station.NowMs);
        station.Step();
        FollowStep(station);
        return Task.CompletedTask;
    }

    public Task Retire(int number)
    {
        if (Station is { } station && station.Node.Setup.Number == number)
        {
            _isRemoved = !station.Node.Setup.MayTransmit && !station.Entry.IsSuperseded;
            Stop();
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }

    public Task<ReportReceipt> Report(ReportBatch batch, IRadioObserver radio)
    {
        if (Station is not { } station)
        {
            return Task.FromResult(new ReportReceipt(IsReplaced: false, IsSettled: true));
        }

        HeedLostHistory(batch, station);
        bool wasSettled = station.Node.IsSettled;
        ReportReceipt receipt = station.Report(batch, radio);

        // It has stepped, so the timer starts afresh. A station whose radio reports often then needs no ticks at all,
        // except the one that ends it once it has a successor.
        _stepAtMs = station.Entry.IsSuperseded ? _stepAtMs : long.MaxValue;
        FollowStep(station);

        // Whoever has just reported must not be told by an older summary that all has been acted on.
        if (station.Node is SharingNode && wasSettled && !receipt.IsSettled)
        {
            GrainFactory.GetGrain<ICoordinatorGrain>(station.Entry.Key.Network).Post([station.Entry.Summary!]).Ignore();
        }

        return Task.FromResult(receipt);
    }

    public Task<SiloAddress?> Locate() => Task.FromResult(Station is null ? null : silo.SiloAddress);

    public Task Wake()
    {
        if (Station is { } station)
        {
            ScheduleStep(station.Node.GatherMs);
        }

        return Task.CompletedTask;
    }

    public Task<StationView?> Describe() => Task.FromResult(Station?.View());

    public Task<double?> ReadLevelDbm(int channel) => Task.FromResult(AccountOf(channel)?.LevelDbm);

    public Task<ChannelAccount?> Explain(int channel) => Task.FromResult(AccountOf(channel));

    public Task<Api.V1.GetStationResponse?> Inspect(int channel) => Task.FromResult(Station?.Inspect(channel));

    public Task<StationDetails?> GetState() => Task.FromResult(Station?.Details());

    private ChannelAccount? AccountOf(int channel) =>
        Station is { } station ? ChannelAccount.Of(station.Node, channel, station.NowMs) : null;

    /// <exception cref="IOException">The station has stopped as in a crash: the batch is its successor's.</exception>
    private void HeedLostHistory(ReportBatch batch, LiveStation station)
    {
        StationKey key = station.Entry.Key;
        long storeOpenForMs = time.MonotonicMs - store.History.OpenedAtMs;
        if (StoreLossEvidence.In(batch, key, station.Node, _started!.Refusals, storeOpenForMs) is not { } evidence
            || evidence == _storeLoss)
        {
            return;
        }

        _storeLoss = evidence;
        _reportingStoreLoss = evidence.ReportAsync(key, store, GrainFactory);
        _reportingStoreLoss.Ignore();
        if (evidence.MayPermitsStand || evidence.LeastTerm is not null)
        {
            Stop();
            DeactivateOnIdle();
            throw new IOException(evidence.What);
        }
    }

    private Task StepAsync()
    {
        if (Station is not { } station)
        {
            return Task.CompletedTask;
        }

        if (station.Entry.IsSuperseded)
        {
            return Retire(station.Node.Setup.Number);
        }

        _stepAtMs = long.MaxValue;
        try
        {
            station.Step();
        }
        finally
        {
            FollowStep(station);
        }

        return Task.CompletedTask;
    }

    private void FollowStep(LiveStation station)
    {
        ScheduleStep(station);
        _started!.Writer.StoreNews(station.NowMs, stored: () => ScheduleStep(station));
    }

    private void ScheduleStep(LiveStation station)
    {
        if (station == _station)
        {
            ScheduleStep(station.Node.StepWithinMs(station.NowMs));
        }
    }

    private void ScheduleStep(int withinMs)
    {
        long nowMs = time.MonotonicMs;
        if (nowMs + withinMs < _stepAtMs)
        {
            _stepAtMs = nowMs + withinMs;
            _timer!.Change(TimeSpan.FromMilliseconds(withinMs), Timeout.InfiniteTimeSpan);
        }
    }

    private void Stop()
    {
        if (_station is not null)
        {
            registry.Remove(_station.Entry);
            _timer!.Dispose();
            _station = null;
        }
    }
}
