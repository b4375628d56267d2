using System.Collections.Concurrent;
using IoTRan.Control.Networks;
using IoTRan.Grains.Storage;
using IoTRan.Silo.Cluster;
using IoTRan.Spectrum.Permits;
using StackExchange.Redis;

namespace IoTRan.Silo.Storage;

/// <summary>
/// A cluster's store. If Redis loses writes, it puts back the networks that this silo knows, and ends.
/// </summary>
internal sealed class RedisStore : IControlStore
{
    private static readonly TimeSpan RecoverAgainAfter = TimeSpan.FromMilliseconds(500);
    private static readonly RedisKey TermsKey = "iotran:terms";
    private static readonly RedisKey VersionsKey = "iotran:network-versions";
    private static readonly RedisKey NetworksKey = "iotran:networks";
    private static readonly RedisKey UnlistedKey = "iotran:unlisted";
    private static readonly RedisKey RosterKey = "iotran:roster";

    private readonly ConcurrentDictionary<string, StoredNetwork> _newest = [];
    private readonly IDatabase _redis;
    private readonly RedisGuard _guard;
    private volatile NetworkLists? _lastLists;

    private RedisStore(IDatabase redis, RedisGuard guard)
    {
        (_redis, _guard) = (redis, guard);
        Loss = RecoverOnceRefusedAsync();
    }

    public string StoreId => _guard.StoreId;

    public StoreHistory History => _guard.History;

    public Task<string> Loss { get; }

    /// <summary>Once it is set, terms are taken only as a member of the roster, and outlast an outage.</summary>
    public TermVouching? Vouching { get; set; }

    /// <summary>True a moment before <see cref="Loss"/> completes.</summary>
    public bool IsLost => _guard.Refused.IsCompleted;

    /// <exception cref="IOException">Redis takes no writes, or the data is from a newer IoTRan.</exception>
    public static async Task<RedisStore> OpenAsync(IDatabase redis)
    {
        try
        {
            return new RedisStore(redis, await RedisGuard.OpenAsync(redis));
        }
        catch (RedisServerException failure) when (RedisFaults.WhyUnwritable(failure) is { } why)
        {
            throw new IOException(why);
        }
    }

    public async Task<long> TakeNextTermAsync(string writer)
    {
        const string Take = """
            local roster = redis.call('HMGET', keys[2], 'version', 'members')
            local members = ' ' .. (roster[2] or '') .. ' '
            if args[2] ~= '' and not string.find(members, ' ' .. args[2] .. ' ', 1, true) then return nil end
            return {write('HINCRBY', keys[1], args[1], 1), roster[1] or 0}
            """;
        RedisResult taken = await _guard.RunAsync(Take, [TermsKey, RosterKey], writer, Vouching?.Silo ?? "");
        if (taken.IsNull)
        {
            throw new IOException("The other silos have given up on this one, so it starts nothing.");
        }

        Vouching?.NoteTaken(writer, term: (long)taken[0], rosterVersion: (long)taken[1]);
        return (long)taken[0];
    }

    public async Task<bool> TryRaiseTermAsync(string writer, long term)
    {
        const string Raise = """
            if tonumber(redis.call('HGET', keys[1], args[1]) or 0) >= tonumber(args[2]) then return 0 end
            write('HSET', keys[1], args[1], args[2])
            return 1
            """;
        return (bool)await _guard.RunAsync(Raise, [TermsKey], writer, term);
    }

    public async Task<IReadOnlyDictionary<string, long>> ReadTermsAsync(IReadOnlyCollection<string> writers) =>
        Vouching is null ? (await ReadRosterAndTermsAsync(writers)).Terms : await Vouching.ReadTermsAsync(writers);

    /// <summary>In one step, so that the terms are those under that roster.</summary>
    public async Task<(SiloRoster Roster, Dictionary<string, long> Terms)> ReadRosterAndTermsAsync(
        IReadOnlyCollection<string> writers)
    {
        const string Read = """
            local roster, terms = redis.call('HMGET', keys[2], 'version', 'members', 'applicants'), {}
            for index = 1, #args do terms[index] = redis.call('HGET', keys[1], args[index]) or 0 end
            return {roster[1] or 0, roster[2] or '', roster[3] or '', terms}
            """;
        RedisResult found =
            await _guard.RunAsync(Read, [TermsKey, RosterKey], [.. writers.Select(key => (RedisValue)key)]);
        string[] SilosAt(int index) => ((string)found[index]!).Split(' ', StringSplitOptions.RemoveEmptyEntries);

        return (
            new SiloRoster((long)found[0], SilosAt(1), SilosAt(2)),
            writers.Index().ToDictionary(key => key.Item, key => (long)found[3][key.Index]));
    }

    /// <summary>Writes a version only if the one before it is the latest.</summary>
    public async Task<bool> TryWriteRosterAsync(SiloRoster roster)
    {
        const string Write = """
            if tonumber(redis.call('HGET', keys[1], 'version') or 0) + 1 ~= tonumber(args[1]) then return 0 end
            write('HSET', keys[1], 'version', args[1], 'members', args[2], 'applicants', args[3])
            return 1
            """;
        return (bool)await _guard.RunAsync(
            Write, [RosterKey], roster.Version, string.Join(' ', roster.Members), string.Join(' ', roster.Applicants));
    }

    public async Task<IReadOnlyList<string>> ListNetworksAsync() => (await ReadListsAsync()).Listed;

    public async Task<IReadOnlyList<string>> ListUnlistedNetworksAsync() => (await ReadListsAsync()).Unlisted;

    public Task UnlistNetworkAsync(string name, long version)
    {
        const string Unlist =
            "if redis.call('HGET', keys[1], args[1]) == args[2] then write('HSET', keys[2], args[1], args[2]) end";
        return _guard.RunAsync(Unlist, [VersionsKey, UnlistedKey], name, version);
    }

    public async Task<StoredNetwork?> ReadNetworkAsync(string name, long afterVersion)
    {
        const string Read = """
            local version = tonumber(redis.call('HGET', keys[1], args[1]) or 0)
            if version <= tonumber(args[2]) then return nil end
            return {version, redis.call('HGET', keys[2], args[1]) or ''}
            """;
        RedisResult found = await _guard.RunAsync(Read, [VersionsKey, NetworksKey], name, afterVersion);
        return found.IsNull ? null : Remember(name, new StoredNetwork((long)found[0], (string)found[1]!));
    }

    public async Task<bool> TryWriteNetworkAsync(
        string name, StoredNetwork network, IReadOnlyList<string>? archived = null, bool dropsPlans = false)
    {
        const string Write = """
            if tonumber(redis.call('HGET', keys[1], args[1]) or 0) + 1 ~= tonumber(args[2]) then return 0 end
            write('HSET', keys[2], args[1], args[3])
            redis.call('HSET', keys[1], args[1], args[2])
            redis.call('HDEL', KEYS[1], 'follows')
            if args[4] == '1' then redis.call('DEL', keys[3], unpack(keys, 5)) end
            for index = 5, #args do redis.call('RPUSH', keys[4], args[index]) end
            return 1
            """;
        IEnumerable<RedisKey> journal = Enum.GetValues<JournalSeries>().Select(series => JournalKey(name, series));
        RedisKey[] keys = [VersionsKey, NetworksKey, PlansKey(name), AuditKey(name), .. journal];
        RedisValue[] entries = [.. (archived ?? []).Select(entry => (RedisValue)entry)];
        if (!(bool)await _guard.RunAsync(Write, keys, [name, network.Version, network.Json, dropsPlans, .. entries]))
        {
            return false;
        }

        Remember(name, network);
        return true;
    }

    public async Task<long> CountArchivedAuditAsync(string network) =>
        (long)await _guard.RunAsync("return redis.call('LLEN', keys[1])", [AuditKey(network)]);

    public async Task<IReadOnlyList<string>> ReadArchivedAuditAsync(string network, long first, int count)
    {
        const string Read = "return redis.call('LRANGE', keys[1], args[1], args[2])";
        return count == 0
            ? []
            : (string[])(await _guard.RunAsync(Read, [AuditKey(network)], first, first + count - 1))!;
    }

    // Not through write(): a few seconds of curves that Redis has lost are no reason to start every silo again.
    public async Task<bool> TryAppendJournalAsync(string network, long version, JournalBatch batch)
    {
        const string Append = """
            if redis.call('HGET', keys[1], args[1]) ~= args[2] then return 0 end
            redis.call('ZREMRANGEBYSCORE', keys[2], '-inf', '(' .. args[3])
            redis.call('ZADD', keys[2], args[4], args[5])
            return 1
            """;
        RedisValue[] values = [network, version, batch.KeepFromUnixMs, batch.NewestUnixMs, batch.Json];
        return (bool)await _guard.RunAsync(Append, [VersionsKey, JournalKey(network, batch.Series)], values);
    }

    public async Task<IReadOnlyList<string>> ReadJournalAsync(string network, JournalSeries series)
    {
        const string Read = "return redis.call('ZRANGE', keys[1], '0', '-1')";
        return (string[])(await _guard.RunAsync(Read, [JournalKey(network, series)]))!;
    }

    public async Task<string?> ReadPlanAsync(string network, string name) =>
        (string?)await _guard.RunAsync("return redis.call('HGET', keys[1], args[1])", [PlansKey(network)], name);

    public async Task<bool> TryWritePlanAsync(string network, string name, string? json, WriterTerm term)
    {
        const string Write = """
            if redis.call('HGET', keys[1], args[1]) ~= args[2] then return 0 end
            if args[4] then write('HSET', keys[2], args[3], args[4]) else write('HDEL', keys[2], args[3]) end
            return 1
            """;
        RedisValue[] values = json is null ? [term.Writer, term.Term, name] : [term.Writer, term.Term, name, json];
        return (bool)await _guard.RunAsync(Write, [TermsKey, PlansKey(network)], values);
    }

    private static RedisKey PlansKey(string network) => $"iotran:plans:{network}";

    private static RedisKey AuditKey(string network) => $"iotran:audit:{network}";

    private static RedisKey JournalKey(string network, JournalSeries series) =>
        $"iotran:journal:{network}:{series.ApiName()}";

    private async Task<NetworkLists> ReadListsAsync()
    {
        const string List = """
            local versions, listed, unlisted = redis.call('HGETALL', keys[1]), {}, {}
            for index = 1, #versions, 2 do
                local name = versions[index]
                local names = redis.call('HGET', keys[2], name) == versions[index + 1] and unlisted or listed
                names[#names + 1] = name
            end
            return {listed, unlisted}
            """;

        // Nothing changes during an outage, and operators must still be able to watch.
        if (Vouching is { IsVouching: true } && !IsLost && _lastLists is { } last)
        {
            return last;
        }

        RedisResult lists = await _guard.RunAsync(List, [VersionsKey, UnlistedKey]);
        string[] NamesAt(int index) => [.. ((string[])lists[index]!).Order(StringComparer.Ordinal)];

        return _lastLists = new NetworkLists(NamesAt(0), NamesAt(1));
    }

    private StoredNetwork Remember(string name, StoredNetwork network)
    {
        _newest.AddOrUpdate(name, network, (_, known) => known.Version > network.Version ? known : network);
        return network;
    }

    private async Task<string> RecoverOnceRefusedAsync()
    {
        await _guard.Refused.ConfigureAwait(false);
        while (true)
        {
            try
            {
                string what = await _guard.RenewAsync();
                await Task.WhenAll(_newest.Select(network => PutBackAsync(network.Key, network.Value)));
                return what;
            }
            catch (Exception failure) when (failure is RedisException or RedisTimeoutException)
            {
                await Task.Delay(RecoverAgainAfter);
            }
        }
    }

    // Only until the first change to the renewed store, which a silo that wakes late must not undo.
    private Task<RedisResult> PutBackAsync(string name, StoredNetwork network)
    {
        const string PutBack = """
            if redis.call('HGET', KEYS[1], 'follows') ~= ARGV[1] then return end
            if tonumber(redis.call('HGET', KEYS[2], ARGV[2]) or 0) >= tonumber(ARGV[3]) then return end
            redis.call('HSET', KEYS[3], ARGV[2], ARGV[4])
            redis.call('HSET', KEYS[2], ARGV[2], ARGV[3])
            """;
        return _redis.ScriptEvaluateAsync(
            PutBack, [RedisGuard.StoreKey, VersionsKey, NetworksKey], [StoreId, name, network.Version, network.Json]);
    }

    private sealed record NetworkLists(string[] Listed, string[] Unlisted);
}
