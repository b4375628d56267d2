using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Hosting;
using IoTRan.Grains.Placement;
using IoTRan.Grains.Relay;
using IoTRan.Grains.Stations;
using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Grains;
using IoTRan.Tests.Spectrum;
using IoTRan.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Orleans.TestingHost;

namespace IoTRan.Tests.Cluster;

[Collection(LiveTests.Name)]
public sealed class MovingStationsTests : IAsyncLifetime, IDisposable
{
    private const string Network = "moving";
    private const int Channels = 8;
    private const int LongMs = 600_000;

    // Longer than any wait here. But a message lost in a move is mended by a renewal, which must come within one.
    private const int PermitMs = 150_000;

    private static readonly Site[] Sites = [.. Enumerable.Range(0, 48).Select(k => new Site($"{k}", 100 * k, 0))];

    // One cluster for each test, since they count all its stations.
    private readonly TwoSilos _silos = new();

    public Task InitializeAsync() => _silos.InitializeAsync();

    public Task DisposeAsync() => _silos.DisposeAsync();

    public void Dispose() => _silos.Dispose();

    [Fact]
    public async Task WhileStorageIsAway_NoStationIsMoved()
    {
        await StartAsync();
        IServiceProvider services = _silos.Cluster.Silos[0].ServiceProvider;
        var locator = services.GetRequiredService<TileLocator>();
        await UntilAllAreAtHomeAsync(locator);
        Dictionary<string, (SiloAddress Silo, long Term)> before = await WhereaboutsAsync();
        var mover = ActivatorUtilities.CreateInstance<TileMover>(services, new FailingStore(_silos.Store) { CannotList = true });
        Tile[] allOnOneSilo = await locator.TilesOfAsync(Network, mover.ActiveSilos[..1]);

        await Assert.ThrowsAsync<IOException>(() => mover.MoveAsync(allOnOneSilo, tilesAtOnce: 1, mover.ActiveSilos, default));

        Assert.Equal(before, await WhereaboutsAsync());
    }

    // Permits outlast each wait, so a station that started without a handover would grant too late.
    [Fact]
    public async Task WhenASiloJoinsAndLeaves_OnlyStraysMove_EachOnce_AndGrantsGoOn()
    {
        GrainRadio[] radios = await StartAsync();
        Dictionary<string, (SiloAddress Silo, long Term)> onTwo = await WhereaboutsAsync();

        InProcessSiloHandle third = await _silos.Cluster.StartAdditionalSiloAsync();
        await Patience.UntilAsync(() => third.ServiceProvider.GetRequiredService<StationRebalancer>().HasItsShare);
        await UntilAllAreAtHomeAsync(third.ServiceProvider.GetRequiredService<TileLocator>());
        Assert.All(_silos.Cluster.Silos, silo => Assert.Equal(Sites.Length / 3, RegistryOf(silo).Entries.Length));
        Dictionary<string, (SiloAddress Silo, long Term)> onThree = await WhereaboutsAsync();
        Assert.All(onThree, now => Assert.Equal(
            onTwo[now.Key].Term + (now.Value.Silo.Equals(onTwo[now.Key].Silo) ? 0 : 1), now.Value.Term));

        await Patience.UntilAsync(async () =>
        {
            await Task.WhenAll(radios.Select(radio => radio.ReportAsync(Measurement(busy: null))));
            StationView?[] views = await Task.WhenAll(radios.Select(radio => radio.Station.Describe()));
            return views.All(view => view is { Summary: { IsSettled: true, ChannelsHeld: 1 } });
        });
        await _silos.Cluster.StopSiloAsync(third);
        Assert.All(await WhereaboutsAsync(), now => Assert.Equal(
            onThree[now.Key].Term + (onThree[now.Key].Silo.Equals(third.SiloAddress) ? 1 : 0), now.Value.Term));
        Assert.All(radios, radio => Assert.Single(radio.Channels));

        // Each must now leave its channel for another.
        int[] busy = [.. radios.Select(radio => radio.Channels.Single())];
        await Patience.UntilAsync(async () =>
        {
            await Task.WhenAll(radios.Zip(busy, (radio, channel) => radio.ReportAsync(Measurement(channel))));
            return radios.Zip(busy).All(each => each.First.Channels.Count == 1 && !each.First.Channels.Contains(each.Second));
        });
    }

    [Fact]
    public async Task AStationWhoseTermIsOvertaken_StartsAgain_ThoughItsRadioNeverPauses()
    {
        GrainRadio radio = (await StartAsync())[0];

        long overtaking = await _silos.Store.TakeNextTermAsync(new StationKey(Network, radio.Id).ToString());

        await Patience.UntilAsync(async () =>
        {
            await radio.ReportAsync(Measurement(busy: null));
            return radio.Term > overtaking;
        });
    }

    // Its radios call the grains themselves, and only the stations at the border have neighbours on the other silo.
    [Fact]
    public async Task ASilo_KnowsWhereEveryStationRuns_BeforeItHasAnythingForIt()
    {
        await StartAsync();
        IServiceProvider services = _silos.Cluster.Silos[0].ServiceProvider;
        await UntilAllAreAtHomeAsync(services.GetRequiredService<TileLocator>());
        InProcessSiloHandle other = _silos.Cluster.Silos[1];
        var locations = services.GetRequiredService<StationLocations>();

        await Patience.UntilAsync(
            () => RegistryOf(other).Entries.All(entry => other.SiloAddress.Equals(locations.Find(entry.Key))));
    }

    [Fact]
    public async Task WhenASiloDies_CallsThatItWouldKeepWaitingEnd_AndNoMoreAreMade()
    {
        var deaths = _silos.Cluster.Silos[0].ServiceProvider.GetRequiredService<SiloDeaths>();
        InProcessSiloHandle other = _silos.Cluster.Silos[1];
        int calls = 0;
        Task<int> NeverAnswered()
        {
            calls++;
            return new TaskCompletionSource<int>().Task;
        }

        Task[] before =
            [deaths.CallAsync(other.SiloAddress, NeverAnswered), deaths.CallAsync(silo: null, NeverAnswered)];
        await _silos.Cluster.StopSiloAsync(other);

        foreach (Task call in before)
        {
            await Assert.ThrowsAsync<SiloUnavailableException>(() => call.WaitAsync(Patience.Limit));
        }

        await Assert.ThrowsAsync<SiloUnavailableException>(() => deaths.CallAsync(other.SiloAddress, NeverAnswered));
        Assert.Equal(2, calls);
    }

    private static EnergyReport Measurement(int? busy) =>
        new(0, [.. Enumerable.Range(0, Channels).Select(channel => channel == busy ? -40 : Networks.QuietDbm)]);

    private static StationRegistry RegistryOf(InProcessSiloHandle silo) =>
        silo.ServiceProvider.GetRequiredService<StationRegistry>();

    private async Task<GrainRadio[]> StartAsync()
    {
        StationSettings settings = Networks.Tuned(Channels) with { StaleAfterMs = LongMs, PermitMs = PermitMs };
        StationSpec[] stations = [.. Sites.Select(site => new StationSpec(site, Demand: 1))];
        var coordinator = _silos.Cluster.Client.GetGrain<ICoordinatorGrain>(Network);
        await coordinator.Editor.TryApply(new NetworkSpec("tuned", AssignmentMethod.Kmeans, settings, RadiusM: 100, stations, "{}"));
        await Patience.UntilAsync(async () => !(await coordinator.Status.GetState())!.Changing);

        GrainRadio[] radios =
            [.. Sites.Select(site => new GrainRadio(_silos.Cluster.Client, new StationKey(Network, site.Id), _ => { }))];
        await Task.WhenAll(radios.Select(radio => radio.ReportAsync(Measurement(busy: null))));
        await Patience.UntilAsync(() => radios.All(radio => radio.Channels.Count == 1));
        return radios;
    }

    // Equal shares alone may be a moment in passing, with tiles still to swap.
    private async Task UntilAllAreAtHomeAsync(TileLocator locator)
    {
        Dictionary<SiloAddress, StationRegistry> registries =
            _silos.Cluster.Silos.ToDictionary(silo => silo.SiloAddress, RegistryOf);
        Tile[] tiles = await locator.TilesOfAsync(Network, [.. registries.Keys]);
        await Patience.UntilAsync(
            () => tiles.All(tile => tile.Stations.All(key => registries[tile.Home].Find(key) is not null)));
    }

    private async Task<Dictionary<string, (SiloAddress Silo, long Term)>> WhereaboutsAsync()
    {
        (string Key, SiloAddress Silo)[] Running() =>
        [
            .. _silos.Cluster.GetActiveSilos()
                .SelectMany(silo => RegistryOf(silo).Entries, (silo, entry) => (entry.Key.ToString(), silo.SiloAddress)),
        ];

        await Patience.UntilAsync(() => Running().Length == Sites.Length);
        (string Key, SiloAddress Silo)[] running = Running();
        IReadOnlyDictionary<string, long> terms = await _silos.Store.ReadTermsAsync([.. running.Select(station => station.Key)]);
        return running.ToDictionary(station => station.Key, station => (station.Silo, terms[station.Key]));
    }
}
