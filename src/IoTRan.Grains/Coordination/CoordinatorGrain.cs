using System.Diagnostics.CodeAnalysis;
using IoTRan.Api.V1;
using IoTRan.Control.Explanations;
using IoTRan.Control.Networks;
using IoTRan.Grains.Loops;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Storage;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace IoTRan.Grains.Coordination;

/// <summary>Reentrant, since streams and stations call while it waits for storage.</summary>
[Reentrant]
[GrainType("coordinator")]
internal sealed partial class CoordinatorGrain
    : Grain, ICoordinatorGrain, INetworkEditorGrain, INetworkStatusGrain, IMovesGrain, IDisposable
{
    // Streams ask more often than this, even about a network that is not there.
    private const int UnwantedAfterMs = 1500;

    private static readonly TimeSpan UpkeepInterval = TimeSpan.FromMilliseconds(100);

    private readonly IControlStore _store;
    private readonly TimeProvider _time;
    private readonly ILogger<CoordinatorGrain> _logger;
    private readonly CancellationToken _stopping;
    private readonly NetworkRegistry _registry;
    private readonly StationTracker _stations;
    private readonly LostHistory _lostHistory;
    private readonly NetworkEditor _editor;
    private readonly MoveKeeper _moves;
    private readonly LoopWaker _loops;
    private NetworkJournal _journal;
    private JournalKeeper _keeper;
    private long _askedAtMs;

    public CoordinatorGrain(
        IControlStore store,
        IGrainFactory grains,
        IHostApplicationLifetime host,
        TimeProvider time,
        ILogger<CoordinatorGrain> logger)
    {
        string network = this.GetPrimaryKeyString();
        _stopping = host.ApplicationStopping;
        _store = store;
        _time = time;
        _logger = logger;
        _askedAtMs = time.MonotonicMs;
        _registry = new NetworkRegistry(network, store);
        _stations = new StationTracker(network, _registry, grains, time);
        _lostHistory = new LostHistory(network, store, time, logger);
        _editor = new NetworkEditor(network, _registry, _stations, _lostHistory, time, logger);
        _moves = new MoveKeeper(_registry, _editor, _stations, time);
        _loops = new LoopWaker(network, grains, time);
        StartJournal(sinceUnixMs: long.MinValue);
    }

    private NetworkSpec? Wanted => _registry.Record?.Wanted;

    private string DamageMessage => $"The stored record of network {this.GetPrimaryKeyString()} is damaged. "
        + "Replace it with \"iotran network apply\", or delete the network.";

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        await _registry.RefreshAsync();
        if (_registry.IsDamaged)
        {
            LogDamaged(_logger, DamageMessage);
        }

        this.RegisterGrainTimer(UpkeepAsync, new GrainTimerCreationOptions(TimeSpan.Zero, UpkeepInterval));
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        Wanted is null ? Task.CompletedTask : _keeper.FlushAsync(_registry.Version);

    public void Dispose() => _editor.Dispose();

    public async Task<bool> TryApply(NetworkSpec spec, ChangeNote? note)
    {
        _askedAtMs = _time.MonotonicMs;
        bool isApplied = await _editor.TryApplyAsync(spec, note);
        PassSettingsOn();
        return isApplied;
    }

    public async Task<bool> Delete(ChangeNote? note)
    {
        bool existed = await _editor.DeleteAsync(note);
        StartJournal(_time.UnixMs);
        PassSettingsOn();
        return existed;
    }

    public Task<NetworkSpec?> ReadSpec() => Answer(Wanted);

    public async Task<ListAuditTrailResponse?> ReadAudit(long? before) =>
        _registry.Version == 0 ? null : await _editor.ReadAuditAsync(_store, before);

    public Task<bool> IsDamaged() => Task.FromResult(_registry.IsDamaged);

    public Task<ListMovesResponse?> ReadMoves() => Answer(_moves.Describe());

    public Task<MovesChange> ChangeMoves(ChangeMovesRequest request, string who) => _moves.ChangeAsync(request, who);

    public async Task<SyncMoveResponse> SyncMove(SyncMoveRequest request, string who) =>
        await Answer(Wanted) is null ? new SyncMoveResponse() : await _moves.SyncAsync(request, who);

    public Task NoteLostHistory(string stationId, StoreLossEvidence evidence)
    {
        IEnumerable<string> waiting =
            _stations.Summaries().Where(summary => summary.IsRecovering).Select(summary => summary.Id);
        return _lostHistory.NoteAsync(evidence, [.. _registry.Setups.Keys.Except([stationId, .. waiting])]);
    }

    public Task<string[]> ReadRivals(string stationId)
    {
        IEnumerable<string> Near(string id) =>
            _registry.Setups.GetValueOrDefault(id)?.Neighbours.Select(each => each.Id) ?? [];

        return Task.FromResult<string[]>(
            [.. Near(stationId).Concat(Near(stationId).SelectMany(Near)).Except([stationId])]);
    }

    public Task<NetworkDirectory?> ReadDirectory(long afterVersion) =>
        Answer(_registry.Version > afterVersion ? _registry.Directory() : null);

    public Task<GetStatusResponse?> GetState() => Answer(Status());

    public Task<ListProblemsResponse?> ReadProblems() =>
        Answer(Wanted is null ? null : StationTotals.ProblemsOf(_stations.SummariesToJudge(), Wanted.Controls));

    public Task<ForbiddenUse[]> ReadForbiddenUse() => Task.FromResult(_stations.ForbiddenUses());

    public Task Post(StationSummary[] summaries)
    {
        // Stations that were running when their record was damaged go on as they are.
        if (!_registry.IsDamaged)
        {
            Array.ForEach(summaries, _stations.Note);
        }

        if (Wanted is not null)
        {
            Array.ForEach(summaries, _journal.Note);
        }

        return Task.CompletedTask;
    }

    public Task Count(ReportLosses losses)
    {
        if (Wanted is not null)
        {
            _journal.Note(losses);
        }

        return Task.CompletedTask;
    }

    public Task Time(LatencyCounts latencies)
    {
        _journal.Note(latencies);
        return Task.CompletedTask;
    }

    public async Task<GetHistoryResponse?> ReadHistory(long afterUnixMs) =>
        (await ReadJournalAsync())?.History(afterUnixMs);

    public async Task<ListEventsResponse?> ReadEvents(string? stationId, int most, string text) =>
        (await ReadJournalAsync())?.Events(stationId, most, text);

    public Task<GetLayoutResponse?> ReadLayout() => Answer(Wanted is null ? null : NetworkLayout.Of(_registry));

    public Task<NetworkSummary?> ReadSummary() => Answer(Wanted is null ? null : new NetworkSummary
    {
        Name = this.GetPrimaryKeyString(),
        Profile = Wanted.Profile,
        Stations = (uint)Wanted.Stations.Length,
        Channels = (uint)Wanted.Settings.Plan.Count,
    });

    [LoggerMessage(LogLevel.Error, "{Message}")]
    private static partial void LogDamaged(ILogger logger, string message);

    private Task<T> Answer<T>(T fromRecord)
    {
        _askedAtMs = _time.MonotonicMs;
        return _registry.IsDamaged ? throw new InvalidDataException(DamageMessage) : Task.FromResult(fromRecord);
    }

    [MemberNotNull(nameof(_journal), nameof(_keeper))]
    private void StartJournal(long sinceUnixMs)
    {
        string network = this.GetPrimaryKeyString();
        _journal = new NetworkJournal(network, _time, _logger) { SinceUnixMs = sinceUnixMs };
        _keeper = new JournalKeeper(network, _journal, _store, _time, _logger);
    }

    private async Task<NetworkJournal?> ReadJournalAsync()
    {
        if (await Answer(Wanted) is null)
        {
            return null;
        }

        await _keeper.WaitUntilRestoredAsync(_registry.Version);
        return _journal;
    }

    private GetStatusResponse? Status()
    {
        if (_registry.Record is not { Wanted: { } wanted } record)
        {
            return null;
        }

        GetStatusResponse status = _journal.StatusOf([.. _stations.Summaries()]);
        status.Profile = wanted.Profile;
        status.Stations = (uint)wanted.Stations.Length;
        status.ChangesPerRound = Math.Round(status.ChangesPerSecond * wanted.Settings.RoundMs / 1000, 2);
        status.Mode = wanted.Controls.Channels.Mode.ApiName();
        status.Shared = wanted.Settings.Sharing is not null;
        status.HasUplink = wanted.Uplink is not null;
        status.Changing = record.IsChanging || !_stations.IsUpToDate();
        if (_lostHistory.Notice is { } notice)
        {
            status.StoreNotice = notice.ToString();
        }

        return status;
    }

    private void PassSettingsOn() => _loops.Wake(_registry.Version, exists: Wanted is not null);

    private async Task UpkeepAsync()
    {
        if (_stopping.IsCancellationRequested)
        {
            return;
        }

        _stations.SendSetups();
        PassSettingsOn();
        _journal.SampleIfDue(() =>
        {
            _journal.NoteEpochs(_stations.Summaries());
            return Status();
        });
        if (Wanted is not null)
        {
            _keeper.Step(_registry.Version);
        }

        await _editor.CarryOnAsync();
        _moves.StartTidying();
        await EndIfUnwantedAsync();
    }

    // A deleted network's loops must first have heard of it, so that they tell their receivers to stop.
    private async Task EndIfUnwantedAsync()
    {
        bool IsUnwanted() => _registry is { IsDamaged: false, Record: null or { Wanted: null, IsChanging: false } }
            && !_loops.IsOwedACall && _time.MonotonicMs - _askedAtMs > UnwantedAfterMs;

        if (IsUnwanted() && _registry.Version > 0)
        {
            string network = this.GetPrimaryKeyString();
            GrainFactory.GetGrain<ITapGrain>(network).Retire().Ignore();
            GrainFactory.GetGrain<IOwnersGrain>(network).Retire().Ignore();

            // If this fails, a silo's upkeep starts the grain again for another try.
            await _store.UnlistNetworkAsync(network, _registry.Version).Quietly();
        }

        if (IsUnwanted())
        {
            DeactivateOnIdle();
        }
    }
}
