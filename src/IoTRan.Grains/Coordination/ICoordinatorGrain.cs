using IoTRan.Control.Networks;
using IoTRan.Grains.Controls;
using IoTRan.Grains.Slots;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Watching;

namespace IoTRan.Grains.Coordination;

/// <summary>
/// One network's registry, keyed by its name. It gives out neighbour lists, sensing bands and time slots, and takes no part in
/// a round of sensing or allocation.
/// </summary>
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Returns once the network is stored. It comes into force when the stations are ready.</summary>
    Task<ApplyOutcome> Apply(NetworkSpec spec, ChangeNote? note = null);

    /// <summary>False if there is no such network.</summary>
    Task<bool> Delete(ChangeNote? note = null);

    /// <summary>The entries before that place, or the latest. Null if there has never been such a network.</summary>
    Task<AuditPage?> ReadAudit(long? before = null);

    /// <summary>
    /// Such a network can be applied or deleted. Calls that need its record throw <see cref="InvalidDataException"/>.
    /// </summary>
    Task<bool> IsDamaged();

    /// <summary>From a station whose radio knows more than storage does.</summary>
    Task NoteLostHistory(string stationId, StoreLossEvidence evidence);

    /// <summary>The stations that must not share a channel with this one: its neighbours, and theirs.</summary>
    Task<string[]> ReadRivals(string stationId);

    /// <summary>The network as last applied, or null if there is none.</summary>
    Task<NetworkSpec?> ReadSpec();

    /// <summary>Null if nothing has changed since that version.</summary>
    Task<NetworkDirectory?> ReadDirectory(long afterVersion);

    /// <summary>Null if there is no such network. The Orleans dashboard shows it under Grain Details.</summary>
    Task<NetworkStatus?> GetState();

    /// <summary>The stations whose radios may be on a channel that an operator has ruled out.</summary>
    Task<ForbiddenUse[]> ReadForbiddenUse();

    [ResponseTimeout("00:00:05")]
    Task Post(StationSummary[] summaries);

    Task Count(ReportLosses losses);

    /// <summary>Each list replaces its station's last one.</summary>
    [ResponseTimeout("00:00:05")]
    Task<ReportCount> Hear(HeardList[] lists);

    /// <summary>Waits a moment for a schedule that the stream's stations have not been sent.</summary>
    [ResponseTimeout("00:00:05")]
    Task<SlotNews> WatchSlots(PlanWatch known);

    Task<SlotStatus> ReadSlots();

    Task<SlotInsight> InspectSlots();

    Task<bool> Exists();

    /// <summary>From each silo: how long decisions have taken since it last said.</summary>
    Task Time(LatencyCounts latencies);

    /// <summary>A point for each second since that time, for an hour at most.</summary>
    Task<HistoryPoint[]> ReadHistory(long afterUnixMs);

    /// <summary>The latest changes of channels, newest first: one station's, or with null everyone's.</summary>
    Task<JournalEntry[]> ReadJournal(string? stationId, int most);

    /// <summary>Null if there is no such network.</summary>
    Task<NetworkLayout?> ReadLayout();
}
