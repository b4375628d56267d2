using IoTRan.Grains.Storage;

namespace IoTRan.Tests.Support;

/// <summary>A store that can be made to fail.</summary>
internal class FailingStore(IControlStore store) : IControlStore
{
    private readonly TaskCompletionSource _missed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _isFull;
    private volatile bool _isAway;

    public bool IsFull
    {
        set => _isFull = value;
    }

    /// <summary>Plans and journals cannot be read.</summary>
    public bool IsAway
    {
        set => _isAway = value;
    }

    /// <summary>Completes when a read of a plan has failed.</summary>
    public Task Missed => _missed.Task;

    public bool CannotList { get; init; }

    public string StoreId => store.StoreId;

    public StoreHistory History => store.History;

    public Task<string> Loss => store.Loss;

    public Task<bool> TryWritePlanAsync(string network, string name, string? json, WriterTerm term) =>
        _isFull ? Fail<bool>("The disk is full.") : store.TryWritePlanAsync(network, name, json, term);

    public Task<string?> ReadPlanAsync(string network, string name)
    {
        if (!_isAway)
        {
            return store.ReadPlanAsync(network, name);
        }

        _missed.TrySetResult();
        return Fail<string?>("Storage is away.");
    }

    public Task<long> TakeNextTermAsync(string writer) => store.TakeNextTermAsync(writer);

    public Task<bool> TryRaiseTermAsync(string writer, long term) => store.TryRaiseTermAsync(writer, term);

    public Task<IReadOnlyDictionary<string, long>> ReadTermsAsync(IReadOnlyCollection<string> writers) =>
        store.ReadTermsAsync(writers);

    public Task<IReadOnlyList<string>> ListNetworksAsync() =>
        CannotList ? Fail<IReadOnlyList<string>>("Storage is away.") : store.ListNetworksAsync();

    public Task<IReadOnlyList<string>> ListUnlistedNetworksAsync() => store.ListUnlistedNetworksAsync();

    public Task UnlistNetworkAsync(string name, long version) => store.UnlistNetworkAsync(name, version);

    public virtual Task<StoredNetwork?> ReadNetworkAsync(string name, long afterVersion) =>
        store.ReadNetworkAsync(name, afterVersion);

    public Task<bool> TryWriteNetworkAsync(
        string name, StoredNetwork network, IReadOnlyList<string>? archived = null, bool dropsPlans = false) =>
        store.TryWriteNetworkAsync(name, network, archived, dropsPlans);

    public Task<long> CountArchivedAuditAsync(string network) => store.CountArchivedAuditAsync(network);

    public Task<IReadOnlyList<string>> ReadArchivedAuditAsync(string network, long first, int count) =>
        store.ReadArchivedAuditAsync(network, first, count);

    public Task<bool> TryAppendJournalAsync(string network, long version, JournalBatch batch) =>
        _isFull ? Fail<bool>("The disk is full.") : store.TryAppendJournalAsync(network, version, batch);

    public Task<IReadOnlyList<string>> ReadJournalAsync(string network, JournalSeries series) =>
        _isAway ? Fail<IReadOnlyList<string>>("Storage is away.") : store.ReadJournalAsync(network, series);

    private static Task<T> Fail<T>(string why) => Task.FromException<T>(new IOException(why));
}
