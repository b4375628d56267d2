namespace IoTRan.Grains.Storage;

/// <summary>
/// What must outlive a silo. A write is durable when its task completes, and a read sees every write completed before
/// it. Every write is conditional, on a version or a term, so a writer that has been replaced changes nothing. A
/// failure is an <see cref="IOException"/>. Orleans' grain storage would not do: terms need an atomic increment, and
/// one read for all of a silo's stations.
/// </summary>
public interface IControlStore
{
    /// <summary>Random, and made with the store. It tells radios when terms have started again.</summary>
    string StoreId { get; }

    StoreHistory History { get; }

    /// <summary>Completes, with what happened, if the store is lost or goes back in time while it is open.</summary>
    Task<string> Loss { get; }

    /// <summary>Raises a writer's term in one step, and returns it. Terms start at 1 and are never deleted.</summary>
    Task<long> TakeNextTermAsync(string writer);

    /// <summary>Sets a writer's term, unless it is that high already.</summary>
    Task<bool> TryRaiseTermAsync(string writer, long term);

    /// <summary>0 for a writer that has none.</summary>
    Task<IReadOnlyDictionary<string, long>> ReadTermsAsync(IReadOnlyCollection<string> writers);

    Task<IReadOnlyList<string>> ListNetworksAsync();

    /// <summary>The deleted networks that are kept out of that list.</summary>
    Task<IReadOnlyList<string>> ListUnlistedNetworksAsync();

    /// <summary>
    /// Keeps a deleted network out of the list for as long as this version of its record is the latest.
    /// </summary>
    Task UnlistNetworkAsync(string name, long version);

    /// <summary>Null if there is no version later than the one given. Versions start at 1.</summary>
    Task<StoredNetwork?> ReadNetworkAsync(string name, long afterVersion);

    /// <summary>Writes a version only if the one before it is the latest.</summary>
    /// <param name="name">The network's.</param>
    /// <param name="network">Its record.</param>
    /// <param name="archived">
    /// Audit entries that leave the record, and are added to the archive in the same write.
    /// </param>
    /// <param name="dropsPlans">Whether that write also deletes all the network's plans, and its journal.</param>
    Task<bool> TryWriteNetworkAsync(
        string name, StoredNetwork network, IReadOnlyList<string>? archived = null, bool dropsPlans = false);

    Task<long> CountArchivedAuditAsync(string network);

    /// <summary>Oldest first. Entries count from 0.</summary>
    Task<IReadOnlyList<string>> ReadArchivedAuditAsync(string network, long first, int count);

    /// <summary>
    /// Adds to a network's journal, only if this version of its record is the latest. Unlike any other write, one that
    /// the store loses does not count as its <see cref="Loss"/>.
    /// </summary>
    Task<bool> TryAppendJournalAsync(string network, long version, JournalBatch batch);

    /// <summary>The JSON of each batch, oldest first.</summary>
    Task<IReadOnlyList<string>> ReadJournalAsync(string network, JournalSeries series);

    /// <summary>The JSON of one of a network's accepted plans, or null if there is none of that name.</summary>
    Task<string?> ReadPlanAsync(string network, string name);

    /// <summary>Writes a plan, or with null deletes it, only if the writer's term is still this one.</summary>
    Task<bool> TryWritePlanAsync(string network, string name, string? json, WriterTerm term);
}

public sealed record StoredNetwork(long Version, string Json);

public enum JournalSeries
{
    Events,
    Seconds,
    Minutes,
}

/// <summary>Entries of a journal that are stored as one.</summary>
/// <param name="Series">What they are.</param>
/// <param name="Json">All of them.</param>
/// <param name="NewestUnixMs">The time of the newest.</param>
/// <param name="KeepFromUnixMs">The same write deletes the series' batches that have nothing from this time on.</param>
public sealed record JournalBatch(JournalSeries Series, string Json, long NewestUnixMs, long KeepFromUnixMs);

/// <summary>One activation's right to write.</summary>
/// <param name="Writer">A station's key, or that of a plan with a writer of its own.</param>
/// <param name="Term">What the activation took.</param>
public readonly record struct WriterTerm(string Writer, long Term);
