using IoTRan.Grains.Hosting;
using IoTRan.Grains.Stations;
using IoTRan.Silo.Storage;
using IoTRan.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Orleans.TestingHost;

namespace IoTRan.Tests.Grains;

/// <summary>Two silos on one store, so that messages between stations are really serialised.</summary>
public sealed class TwoSilos : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly SqliteStore _store;

    public TwoSilos()
    {
        _store = SqliteStore.Open(_folder.Path);
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo(
            (_, silo) => silo.AddController(_store).Services
                .AddSingleton<PlacementStrategy, HashBasedPlacement>()
                .Configure<StationOptions>(stations => stations.IsFirstStart = IsFirstStart));
        builder.ConfigureClient(client => client.Services.AddControllerSerializer());
        Cluster = builder.Build();
    }

    public InProcessTestCluster Cluster { get; }

    public bool IsFirstStart { get; init; } = true;

    internal SqliteStore Store => _store;

    public Task InitializeAsync() => Cluster.DeployAsync();

    public async Task DisposeAsync() => await Cluster.DisposeAsync();

    public void Dispose()
    {
        _store.Dispose();
        _folder.Dispose();
    }
}
