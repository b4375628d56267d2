using IoTRan.Api.V1;
using IoTRan.Control.Moves;
using IoTRan.Control.Networks;
using IoTRan.Grains.Hosting;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using IoTRan.Spectrum.Stations;
using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Coordination;

/// <summary>Writes a network's record, one write at a time: an operator's change, and the steps that follow.</summary>
internal sealed partial class NetworkEditor(
    string network,
    NetworkRegistry registry,
    StationTracker stations,
    LostHistory lostHistory,
    TimeProvider time,
    ILogger logger) : IDisposable
{
    private const int MostTries = 3;

    private readonly SemaphoreSlim _writing = new(1);
    private readonly RetriedFault _storageFault = new(reason => LogChangeWaits(logger, network, reason));
    private BandSolver? _solver;

    /// <inheritdoc cref="INetworkEditorGrain.TryApply"/>
    public async Task<bool> TryApplyAsync(NetworkSpec spec, ChangeNote? note)
    {
        // Nobody knows what the stations of a damaged record have granted. Before the write, this keeps a new station
        // from starting at term 1, which waits for nothing. After it, it ends those that are still running on the old
        // record.
        string[] unsure = registry.IsDamaged || registry.Record is { FollowsDamage: true }
            ? [.. spec.Stations.Select(station => station.Site.Id)]
            : [];
        await lostHistory.RestartAsync(unsure);
        bool isOutdated = false;
        await WriteNotedAsync(note, record =>
        {
            isOutdated = note?.OverEdition is { } edition && edition != (record?.Wanted?.Edition ?? 0);
            if (isOutdated)
            {
                return record;
            }

            record ??= registry.IsDamaged
                ? NetworkRecord.AfterDamage(time.UnixMs)
                : new NetworkRecord { Wanted = null, Topology = TopologyState.Empty(spec.Settings) };
            return record.Wanting(spec);
        });
        await lostHistory.RestartAsync(unsure);
        return !isOutdated;
    }

    /// <summary>False if there is no such network.</summary>
    public Task<bool> DeleteAsync(ChangeNote? note) => WriteNotedAsync(
        note, record => registry.IsDamaged ? NetworkRecord.AfterDamage(time.UnixMs) : record?.Deleted());

    /// <summary>Changes the moves, and gives what the audit trail has gained.</summary>
    /// <param name="change">May be called again, if another silo has written first.</param>
    /// <param name="isAnswered">An adapter or an operator will be told the outcome.</param>
    public async Task<string[]> EditMovesAsync(Action<MoveEdit> change, bool isAnswered = true)
    {
        MoveNote[] notes = [];
        await WriteAsync(
            record =>
            {
                if (record is not { Wanted: { } spec })
                {
                    notes = [];
                    return record;
                }

                var edit = new MoveEdit(record.Moves ?? MoveLedger.Empty, spec, time.UnixMs);
                change(edit);
                notes = [.. edit.Notes];
                AuditEntry[] entries = [.. notes.Select(note => new AuditEntry(time.UnixMs, note.Who, note.What))];
                return edit.IsChange
                    ? record with { Moves = edit.Ledger, Audit = [.. record.Audit, .. entries] }
                    : record;
            },
            // A coordinator that has been replaced must not hand out a step that is over.
            mustRefresh: isAnswered && registry.Record?.Moves?.UnderWay is not null);
        Array.ForEach(notes, note => LogChanged(logger, network, note.Who, note.What));
        return [.. notes.Select(note => note.What)];
    }

    /// <inheritdoc cref="AuditTrail.ReadAsync"/>
    public async Task<ListAuditTrailResponse> ReadAuditAsync(IControlStore store, long? before)
    {
        await _writing.WaitAsync();
        try
        {
            return await AuditTrail.ReadAsync(store, network, registry.Record?.Audit ?? [], before);
        }
        finally
        {
            _writing.Release();
        }
    }

    /// <summary>Takes a change that is under way as far as the stations, the solver and storage allow.</summary>
    public async Task CarryOnAsync()
    {
        try
        {
            if (registry.MayBeBehind || registry.Record is { IsChanging: true })
            {
                await WriteAsync(record => record is null ? null : WithSolvedBands(record));
            }

            _storageFault.Clear();
        }
        catch (IOException failure)
        {
            _storageFault.Note(failure);
        }
    }

    public void Dispose() => _solver?.Dispose();

    private NetworkRecord WithSolvedBands(NetworkRecord record)
    {
        if (!ReferenceEquals(_solver?.Record, record))
        {
            _solver?.Dispose();
            _solver = record.NeedsAssignment ? new BandSolver(record) : null;
        }

        if (_solver is not { Bands.IsCompleted: true })
        {
            return record;
        }

        if (_solver.Bands.IsCompletedSuccessfully)
        {
            return record.WithBands(_solver.Bands.Result, _solver.Method);
        }

        LogAssignmentFailed(logger, _solver.Bands.Exception, network);
        return record.WithBands(_solver.QuickBands, _solver.Method);
    }

    /// <summary>Makes an operator's change with its entry in the audit trail. False if it changed nothing.</summary>
    private async Task<bool> WriteNotedAsync(ChangeNote? note, Func<NetworkRecord?, NetworkRecord?> edit)
    {
        bool isChanged = false;
        await WriteAsync(record =>
        {
            NetworkRecord? edited = edit(record);
            isChanged = !ReferenceEquals(edited, record);
            return isChanged ? edited!.Noting(note, time.UnixMs) : record;
        });
        if (isChanged && note is not null)
        {
            LogChanged(logger, network, note.Who, note.What);
        }

        return isChanged;
    }

    /// <summary>Edits the record, takes it as far as the stations allow, and stores the result in one write.</summary>
    private async Task WriteAsync(Func<NetworkRecord?, NetworkRecord?> edit, bool mustRefresh = false)
    {
        await _writing.WaitAsync();
        try
        {
            if (registry.MayBeBehind || mustRefresh)
            {
                await registry.RefreshAsync();
            }

            for (int tries = 0; tries < MostTries; tries++)
            {
                NetworkRecord? record = edit(registry.Record) is { } edited ? Advance(edited) : null;
                if (record is null || ReferenceEquals(record, registry.Record))
                {
                    return;
                }

                if (await registry.TrySaveAsync(record))
                {
                    stations.SendSetups();
                    return;
                }
            }

            throw new IOException($"Network {network} was changed by another silo at the same time. Try again.");
        }
        finally
        {
            _writing.Release();
        }
    }

    private NetworkRecord Advance(NetworkRecord record)
    {
        bool isReady = record.Topology.Change is not null && stations.IsReady(SetupsOf(record));
        NetworkRecord next = record.Advance(isReady);
        return ReferenceEquals(next, record) ? record : Advance(next);
    }

    private IReadOnlyDictionary<string, StationSetup> SetupsOf(NetworkRecord record) =>
        record.Topology == registry.Record?.Topology
            ? registry.Setups
            : StationSetups.For(record.Topology, record.Bands);

    [LoggerMessage(LogLevel.Warning, "A change to network {Network} waits for storage: {Reason}")]
    private static partial void LogChangeWaits(ILogger logger, string network, string reason);

    [LoggerMessage(LogLevel.Error, "The sensing assignment of network {Network} failed. The quick plan stays.")]
    private static partial void LogAssignmentFailed(ILogger logger, Exception? failure, string network);

    [LoggerMessage(LogLevel.Information, "Network {Network} was changed by {Who}: {What}")]
    private static partial void LogChanged(ILogger logger, string network, string who, string what);
}
