namespace IoTRan.Radio;

/// <summary>A radio's side of the permit rules: it refuses old decisions, and stops when its time is up.</summary>
public sealed class ChannelLease
{
    /// <summary>The expiry of a decision that stands until the next, whatever becomes of the controller.</summary>
    public const long Never = long.MaxValue;

    // Kept per store, so that a late decision from a lost store cannot reopen the door to old ones from the new store.
    private readonly Dictionary<string, Stamp> _newestByStore = [];
    private ChannelSet _channels = ChannelSet.Empty;

    public string StoreId { get; private set; } = "";

    public Stamp Newest => _newestByStore.GetValueOrDefault(StoreId);

    /// <summary>On the radio's own clock, like every time here.</summary>
    public long ValidUntilMs { get; private set; }

    public ChannelSet ChannelsAt(long clockMs) => clockMs < ValidUntilMs ? _channels : ChannelSet.Empty;

    public long RemainingMsAt(long clockMs) => ChannelsAt(clockMs).IsEmpty ? 0 : ValidUntilMs - clockMs;

    /// <summary>Puts a decision in force, unless a newer one has been seen.</summary>
    public bool TryAccept(string storeId, Stamp stamp, ChannelSet channels, long validUntilMs)
    {
        if (!TryKeep(storeId, stamp))
        {
            return false;
        }

        _channels = channels;
        ValidUntilMs = validUntilMs;
        return true;
    }

    /// <summary>Notes a restarted controller's term, and goes on with the decision in force if its store is the same.</summary>
    public bool TryKeep(string storeId, Stamp stamp)
    {
        if (!stamp.IsAfter(_newestByStore.GetValueOrDefault(storeId)))
        {
            return false;
        }

        if (storeId != StoreId)
        {
            _channels = ChannelSet.Empty;
            StoreId = storeId;
        }

        _newestByStore[storeId] = stamp;
        return true;
    }
}
