using System.Net;
using IoTRan.Grains.Loops;
using IoTRan.Grains.Storage;
using IoTRan.Silo.Cluster;
using IoTRan.Silo.Demo;
using IoTRan.Silo.Storage;
using IoTRan.Tests.Loops;
using IoTRan.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;
using StackExchange.Redis;

namespace IoTRan.Tests.Cluster;

[Collection(LiveTests.Name)]
public sealed class RedisStoreTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly DnsEndPoint _address = new("127.0.0.1", Ports.FreeRun(1));
    private readonly StringWriter _notices = new();
    private RunningProgram? _redis;

    public void Dispose()
    {
        _redis?.Dispose();
        _notices.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task TheDemosOwnStore_KeepsEveryPromise_AndWritesARosterOnlyOnTopOfTheLatest()
    {
        using var embedded = new EmbeddedRedis(_address.Port);
        await using ConnectionMultiplexer connection = await ConnectionMultiplexer.ConnectAsync(new ConfigurationOptions
        {
            EndPoints = { embedded.Address },
            Password = embedded.Password,
            ConnectTimeout = (int)Patience.Limit.TotalMilliseconds,
            AsyncTimeout = (int)Patience.Limit.TotalMilliseconds,
        });
        RedisStore store = await RedisStore.OpenAsync(connection.GetDatabase());

        await StorePromises.CheckAsync(store);
        Assert.True(await store.TryWriteRosterAsync(new(Version: 1, ["a", "b"], ["c"])));
        Assert.False(await store.TryWriteRosterAsync(new(Version: 1, ["d"], [])));
        Assert.Equal(["a", "b"], (await store.ReadRosterAndTermsAsync([])).Roster.Members);
    }

    [RedisFact]
    public async Task WhatWasAcknowledged_SurvivesAKill()
    {
        using RedisConnection first = await StartAsync();
        long[] terms = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => first.Store.TakeNextTermAsync("n/a")));
        bool[] written =
            await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => first.Store.TryWriteNetworkAsync("n", new(1, "{}"))));
        await first.Store.TryWritePlanAsync("n", "slots", "[1]", new WriterTerm("n/a", 20));
        await StorePromises.CheckAsync(first.Store);

        using RedisConnection second = await StartAsync();

        Assert.Equal(Enumerable.Range(1, 20).Select(term => (long)term), terms.Order());
        Assert.Single(written, isWritten => isWritten);
        Assert.Equal([("n/a", 20L), ("n/b", 0)],
            (await second.Store.ReadTermsAsync(["n/a", "n/b"])).Select(each => (each.Key, each.Value)));
        Assert.Equal((first.Store.StoreId, "[1]"), (second.Store.StoreId, await second.Store.ReadPlanAsync("n", "slots")));
        Assert.Equal(new StoredNetwork(1, "{}"), await second.Store.ReadNetworkAsync("n", afterVersion: 0));
        Assert.Null(await second.Store.ReadNetworkAsync("n", afterVersion: 1));
        Assert.Equal((null, null), (first.Store.History.DoubtedAtMs, second.Store.History.Notice));
    }

    [RedisFact]
    public async Task ARedisThatIsNotDurable_OrDoesNotSay_IsRefused()
    {
        IOException stock =
            await Assert.ThrowsAsync<IOException>(() => StartAsync("--appendonly", "no", "--appendfsync", "everysec"));
        IOException hosted = await Assert.ThrowsAsync<IOException>(() => StartAsync("--rename-command", "CONFIG", ""));

        Assert.Matches("is not durable.* Set \"appendonly yes\", \"appendfsync always\"", stock.Message);
        Assert.Contains("IOTRAN_REDIS_IS_DURABLE=yes", hosted.Message);
    }

    [RedisFact]
    public async Task ARedisThatLosesWrites_IsFoundOut_AndGetsItsNetworksBack()
    {
        using RedisConnection link = await StartAsync();
        using RedisConnection idle = await ConnectAsync();
        await using ConnectionMultiplexer admin = await ConnectionMultiplexer.ConnectAsync(link.Options);
        IDatabase redis = admin.GetDatabase();
        await link.Store.TryWriteNetworkAsync("n", new(1, "open"));
        (RedisKey, byte[]?)[] backup = [.. admin.GetServers()[0].Keys().Select(key => (key, redis.KeyDump(key)))];
        await link.Store.TryWriteNetworkAsync("n", new(2, "blocked"));

        await redis.ExecuteAsync("FLUSHALL");
        Array.ForEach(backup, each => redis.KeyRestore(each.Item1, each.Item2!));

        // A silo that has missed nothing takes the count of writes back up.
        await idle.Store.TakeNextTermAsync("n/a");
        await Assert.ThrowsAsync<IOException>(link.Store.ListNetworksAsync);
        Assert.Contains("back in time", await link.Store.Loss);
        await Assert.ThrowsAsync<IOException>(idle.Store.ListNetworksAsync);
        Assert.Contains("back in time", await idle.Store.Loss);

        using RedisConnection next = await ConnectAsync();
        Assert.NotEqual(link.Store.StoreId, next.Store.StoreId);
        Assert.Equal(new StoredNetwork(2, "blocked"), await next.Store.ReadNetworkAsync("n", afterVersion: 0));
        Assert.NotNull(next.Store.History.DoubtedAtMs);

        await redis.ExecuteAsync("FLUSHALL");
        await Assert.ThrowsAsync<IOException>(next.Store.ListNetworksAsync);
        Assert.Contains("the store is new", await next.Store.Loss);
        using RedisConnection last = await ConnectAsync();
        Assert.Equal(["n"], await last.Store.ListNetworksAsync());
    }

    [RedisFact]
    public async Task ARedisThatRestartedWithNoSiloToVouchForIt_IsDoubted()
    {
        (await StartAsync()).Dispose();

        using RedisConnection link = await StartAsync();

        Assert.NotNull(link.Store.History.DoubtedAtMs);
    }

    [RedisFact]
    public async Task WhatFormat1Stored_OpensWhole()
    {
        using RedisConnection first = await StartAsync();
        await using ConnectionMultiplexer admin = await ConnectionMultiplexer.ConnectAsync(first.Options);
        IDatabase redis = admin.GetDatabase();
        await redis.ExecuteAsync("FLUSHALL");
        await redis.HashSetAsync("iotran:store", [new("id", "b5d6fa54663451da"), new("schema", 1)]);
        await redis.HashSetAsync("iotran:terms", "n/a", 4);
        await redis.HashSetAsync("iotran:network-versions", "n", 2);
        await redis.HashSetAsync("iotran:networks", "n", "record");
        await redis.HashSetAsync("iotran:plans:n", "slots", """{"format":1,"plan":"schedule"}""");

        using RedisConnection link = await ConnectAsync();
        var key = new LoopKey("n", LoopCases.TextKind);
        var slots = new LoopStore(link.Store, key, () => { }, NullLogger.Instance);

        Assert.Equal(("b5d6fa54663451da", 5), (link.Store.StoreId, await link.Store.TakeNextTermAsync("n/a")));
        Assert.Equal(["n"], await link.Store.ListNetworksAsync());
        Assert.Equal(new StoredNetwork(2, "record"), await link.Store.ReadNetworkAsync("n", afterVersion: 0));
        Assert.Equal("schedule", await slots.ReadAsync());
    }

    [RedisFact]
    public async Task ARedisThatIsFullOrReadOnly_IsNamedAsSuch()
    {
        using RedisConnection link = await StartAsync();
        await using ConnectionMultiplexer admin = await ConnectionMultiplexer.ConnectAsync(link.Options);
        async Task AssertRefusedAsync(string cause)
        {
            Assert.Contains(
                cause, (await Assert.ThrowsAsync<IOException>(() => link.Store.TakeNextTermAsync("n/a"))).Message);
            Assert.Contains(cause, (await Assert.ThrowsAsync<IOException>(ConnectAsync)).Message);
            Assert.Empty(await link.Store.ListNetworksAsync());
        }

        await admin.GetServers()[0].ConfigSetAsync("maxmemory", "1");
        await AssertRefusedAsync("Redis is full");

        await admin.GetServers()[0].ConfigSetAsync("maxmemory", "0");
        await admin.GetServers()[0].ExecuteAsync("REPLICAOF", "127.0.0.1", _address.Port);
        await AssertRefusedAsync("Redis is read-only");
    }

    [RedisFact]
    public async Task NewerDataOrAMissingPassword_IsRefused()
    {
        using RedisConnection link = await StartAsync();
        await using (ConnectionMultiplexer redis = await ConnectionMultiplexer.ConnectAsync(link.Options))
        {
            await redis.GetDatabase().HashSetAsync("iotran:store", "schema", 999);
        }

        Assert.Contains("newer IoTRan", (await Assert.ThrowsAsync<IOException>(ConnectAsync)).Message);
        Assert.Contains("password", (await Assert.ThrowsAsync<IOException>(() => StartAsync("--requirepass", "x"))).Message);
    }

    [Fact]
    public async Task ASiloThatIsStoppedWhileItWaitsForRedis_EndsNormally()
    {
        using var silo = new RunningProgram(
            "dotnet", RunningProgram.Ours("iotran-silo", "--redis", $"127.0.0.1:{_address.Port}"));
        await Patience.UntilAsync(() => silo.Errors.Contains("Waiting for Redis"));

        silo.Terminate();

        Assert.Equal(0, await silo.ExitCodeAsync());
    }

    private Task<RedisConnection> ConnectAsync() =>
        RedisConnection.ConnectAsync(_address, tls: null, _notices, default).WaitAsync(Patience.Limit);

    private Task<RedisConnection> StartAsync(params string[] options)
    {
        _redis?.Dispose();
        string[] place = ["--bind", "127.0.0.1", "--port", $"{_address.Port}", "--dir", _folder.Path, "--save", ""];
        string[] durable = ["--appendonly", "yes", "--appendfsync", "always"];
        _redis = new RunningProgram("redis-server", [.. place, .. durable, .. options]);
        return ConnectAsync();
    }
}
