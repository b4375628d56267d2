using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Hosting;
using IoTRan.Grains.Loops;
using IoTRan.Silo.Storage;
using IoTRan.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Orleans.TestingHost;

namespace IoTRan.Tests.Loops;

/// <summary>Two silos on a store that can be made to fail. Their planning loops run on a fake clock.</summary>
public sealed class LoopSilos : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly SqliteStore _sqlite;
    private readonly InProcessTestCluster _cluster;

    public LoopSilos()
    {
        _sqlite = SqliteStore.Open(_folder.Path);
        Store = new FailingStore(_sqlite);
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => silo.AddController(Store).Services.AddSingleton(new LoopClock(Time)));
        builder.ConfigureClient(client => client.Services.AddControllerSerializer());
        _cluster = builder.Build();
    }

    public FakeTimeProvider Time { get; } = new(DateTimeOffset.UnixEpoch);

    public IGrainFactory Grains => _cluster.Client;

    internal FailingStore Store { get; }

    public Task InitializeAsync() => _cluster.DeployAsync();

    public async Task DisposeAsync() => await _cluster.DisposeAsync();

    public void Dispose()
    {
        _sqlite.Dispose();
        _folder.Dispose();
    }

    /// <summary>Lets the loops' time pass until the condition holds.</summary>
    public Task RunUntilAsync(Func<Task<bool>> condition) => Patience.UntilAsync(() =>
    {
        Time.Advance(TimeSpan.FromMilliseconds(50));
        return condition();
    });

    internal Task SettleAsync(TestStream stream, string station) =>
        RunUntilAsync(() => Task.FromResult(stream.Lanes.IsSettled(station)));

    internal async Task<TestStream> ApplyAsync(string network, NetworkSpec spec)
    {
        await Grains.GetGrain<INetworkEditorGrain>(network).TryApply(spec);
        return await TestStream.OpenAsync(Grains, network, Time);
    }
}
