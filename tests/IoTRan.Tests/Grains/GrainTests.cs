using System.Collections.Concurrent;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Spectrum;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Grains;

[Collection(LiveTests.Name)]
public sealed class GrainTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private const double RadiusM = 150;
    private const int LongMs = 600_000;

    private static readonly Site[] Sites = [.. Enumerable.Range(0, 16).Select(k => new Site($"{k}", k % 4 * 100, k / 4 * 100))];

    private readonly ConcurrentBag<string> _conflicts = [];

    public static TheoryData<string> Allocations => [.. Enum.GetNames<AllocationMethod>()];

    private IGrainFactory Grains => silos.Cluster.Client;

    [Theory]
    [InlineData(nameof(SensingMethod.Diffusion))]
    [InlineData(nameof(SensingMethod.Rotating))]
    public async Task WithNoFaults_GrainsAndRunner_GiveTheSameWeightsAndVerdicts(string sensing)
    {
        // Rounds this long keep deadlines, which only a slow machine would meet, out of the comparison.
        const int Rounds = 47;
        string network = $"same-{sensing}";
        StationSettings settings = Networks.Tuned(channels: 6, channelsPerBand: 2) with
        {
            Sensing = Enum.Parse<SensingMethod>(sensing),
            RoundMs = LongMs,
            StaleAfterMs = 10 * LongMs,
        };
        static EnergyReport? Measure(string id, StationSetup setup, long round)
        {
            float MeanDbm(int channel) => -90f + (Seeds.Mix(setup.Number, channel) % 25);
            float FadingDb(int channel) => Seeds.Mix((int)round, (10 * setup.Number) + channel) % 900 / 100f;

            Measure reading = Networks.Reading((_, channel) => MeanDbm(channel) + FadingDb(channel));

            // Levels fade by time, so these are a replay whose rounds lie too far apart for either clock to matter.
            return round < Rounds ? reading(id, setup, round)! with { AheadMs = round * LongMs } : null;
        }

        GrainRadio[] radios = await StartAsync(network, settings);
        NetworkStations stations = await new NetworkCopies(silos.Store, TimeProvider.System).ReadAsync(network);
        StationSetup[] setups = [.. Sites.Select(site => stations.Setups[site.Id])];
        await Task.WhenAll(radios.Zip(setups, async (radio, setup) =>
        {
            for (long round = 0; round < Rounds; round++)
            {
                await radio.ReportAsync(Measure(radio.Id, setup, round)!);
            }
        }));

        var runner = new NetworkRunner(settings with { RoundMs = 100 }, Measure, bands: Sites.ToDictionary(
            site => site.Id, site => setups[Array.IndexOf(Sites, site)].Band));
        runner.Apply(RadiusM, [.. Sites.Select(site => (site, 2))]);
        runner.RunSafely((Rounds * 100) - 20);

        foreach (GrainRadio radio in radios)
        {
            await Patience.UntilAsync(async () => (await radio.Station.Describe())!.Summary.Round == Rounds);
            ISensor expected = runner.NodeOf(radio.Id).Sensor;
            Assert.Equal(Rounds, expected.Round);
            Assert.Equal(expected.Verdicts, (await radio.Station.Describe())!.Verdicts);
            Assert.Equal((expected as DiffusionSensor)?.Weights, (await radio.Station.GetState())!.Weights);
        }

        Assert.Contains(Sites, site => runner.NodeOf(site.Id).Sensor.Verdicts is { Free.IsEmpty: false, Busy.IsEmpty: false });
        Assert.Empty(_conflicts);
        await Coordinator(network).Editor.Delete();
    }

    [Theory]
    [MemberData(nameof(Allocations))]
    public async Task AcrossTwoSilos_StationsSettleOnAMaximalAllocation(string allocation)
    {
        string network = $"settle-{allocation}";
        GrainRadio[] radios = await StartAsync(network, Quiet() with { Allocation = Enum.Parse<AllocationMethod>(allocation) });

        await ReportUntilMaximalAsync(radios);

        Assert.Empty(_conflicts);
        await Coordinator(network).Editor.Delete();
    }

    [Fact]
    public async Task AcrossTwoSilos_StationsThatReuseChannels_AllGetTheirDemand()
    {
        GrainRadio[] radios = await StartAsync("reuse", Quiet() with { IsReused = true });

        await Task.WhenAll(radios.Select(radio => radio.ReportAsync(new EnergyReport(0, [-90, -90, -40, -90]))));
        await Patience.UntilAsync(() => radios.All(radio => radio.Channels.Count == 2));

        Assert.Equal([0, 1, 3], ChannelSet.UnionOf([.. radios.Select(radio => radio.Channels)]));
        await Coordinator("reuse").Editor.Delete();
    }

    [Fact]
    public async Task AStationThatIsDeactivated_IsWokenWithNoReport_AndItsRadioKeepsItsChannels()
    {
        GrainRadio[] radios = await StartAsync("woken", Quiet() with { PermitMs = 60_000 });
        await ReportUntilMaximalAsync(radios);
        await Patience.UntilAsync(async () =>
            await Coordinator("woken").Status.GetState() is { Changing: false } status
                && status.Settled == status.Stations);
        GrainRadio radio = radios.First(radio => !radio.Channels.IsEmpty);
        ChannelSet held = radio.Channels;

        await silos.Cluster.DeactivateAsync(radio.Station.GetGrainId());
        string key = $"woken/{radio.Id}";
        await Patience.UntilAsync(async () => (await silos.Store.ReadTermsAsync([key]))[key] == 2);
        await radio.ReportAsync(new EnergyReport(0, [.. Enumerable.Repeat(Networks.QuietDbm, 4)]));
        await Patience.UntilAsync(async () => (await radio.Station.Describe())!.Channels.Equals(held));

        Assert.Equal((2, held), (radio.Term, radio.Channels));
        Assert.Empty(_conflicts);
        await Coordinator("woken").Editor.Delete();
    }

    [Theory]
    [InlineData("no-such-network/a")]
    [InlineData("no slash")]
    [InlineData("/")]
    public async Task AKeyThatIsNoStation_HasNoState(string key) =>
        Assert.Null(await Grains.GetGrain<IStationGrain>(key).GetState());

    [Fact]
    public async Task ControlsAndAllThatTheConsoleReads_CrossBetweenSilos()
    {
        const string Network = "watched";
        ICoordinatorGrain coordinator = Coordinator(Network);
        GrainRadio[] radios = await StartAsync(Network, Networks.Tuned(channels: 3) with { StaleAfterMs = LongMs });
        var controls = new ChannelControls { Blocks = [new(0)], Pins = [new("5", 2)], Drained = ["6"] };
        NetworkSpec spec = (await coordinator.Editor.ReadSpec())! with { Controls = new(controls, [new("d", 1)], [], "some") };

        Assert.False(await coordinator.Editor.TryApply(spec, new ChangeNote("ann", "too late", spec.Edition - 1)));
        await coordinator.Editor.TryApply(spec, new ChangeNote("bob", "in time", spec.Edition));
        await coordinator.Time(new LatencyCounts(new() { [1500] = 1 }, Late: 3));
        await Patience.UntilAsync(async () =>
        {
            await Task.WhenAll(radios.Select(radio => radio.ReportAsync(new EnergyReport(0, [-90, -90, -90]))));
            return radios[5].Channels.Contains(2) && (await coordinator.Status.ReadEvents("5", most: 1))!.Events.Count == 1
                && (await coordinator.Status.ReadHistory(afterUnixMs: 0))!.Samples.Count > 0
                && await coordinator.Status.GetState() is { Changing: false };
        });

        var station = (await radios[5].Station.Inspect(channel: 2))!;
        Assert.Equal((2u, 3u), (station.Pinned.Single(), station.LastReport!.Channels));
        Assert.Contains(station.Decisions, decision => decision.Channels.Contains(2));
        Assert.Equal(ChannelCause.Drained, (await radios[6].Station.Explain(channel: 1))!.Cause);
        Assert.Equal("bob", Assert.Single((await coordinator.Editor.ReadAudit())!.Changes).Who);
        Assert.Equal(3u, (await coordinator.Status.GetState())!.LateDecisions);
        Assert.Equal(Sites.Select(site => site.X), (await coordinator.Status.ReadLayout())!.X);

        ITapGrain tap = Grains.GetGrain<ITapGrain>(Network);
        string start = (await tap.Read(""))!.Cursor;
        Assert.NotNull(await tap.Offer(new() { Reports = { new IoTRan.Api.V1.RecordedReport { UnixMs = 7 } } }));
        Assert.Equal(7, Assert.Single((await tap.Read(start))!.Reports).UnixMs);
    }

    private static StationSettings Quiet() => Networks.Tuned(channels: 4) with { StaleAfterMs = LongMs };

    private static async Task ReportUntilMaximalAsync(GrainRadio[] radios)
    {
        var graph = new NeighbourGraph([.. Sites.Select(site => site.ToPosition())], RadiusM);
        bool IsServed(int station) => radios[station].Channels.Count >= 2
            || ChannelSet.UnionOf([.. graph.ConflictsOf(station).Append(station).Select(other => radios[other].Channels)])
                .Count == 4;

        await Task.WhenAll(
            radios.Select((radio, k) => radio.ReportAsync(new EnergyReport(0, [-80 - k, -99 + k, -90, -85 - (k % 3)]))));
        await Patience.UntilAsync(() => Enumerable.Range(0, radios.Length).All(IsServed));
    }

    private ICoordinatorGrain Coordinator(string network) => Grains.GetGrain<ICoordinatorGrain>(network);

    private async Task<GrainRadio[]> StartAsync(string network, StationSettings settings)
    {
        StationSpec[] stations = [.. Sites.Select(site => new StationSpec(site, Demand: 2))];
        await Coordinator(network).Editor.TryApply(new NetworkSpec("tuned", AssignmentMethod.Kmeans, settings, RadiusM, stations, "{}"));
        await Patience.UntilAsync(async () => !(await Coordinator(network).Status.GetState())!.Changing);

        var graph = new NeighbourGraph([.. Sites.Select(site => site.ToPosition())], RadiusM);
        var radios = new GrainRadio[Sites.Length];
        void Check(GrainRadio radio)
        {
            foreach (GrainRadio rival in graph.ConflictsOf(Array.IndexOf(radios, radio)).Select(other => radios[other]))
            {
                if (rival.Channels.Overlaps(radio.Channels))
                {
                    _conflicts.Add($"{radio.Id} and {rival.Id}");
                }
            }
        }

        for (int station = 0; station < radios.Length; station++)
        {
            radios[station] = new GrainRadio(Grains, new StationKey(network, Sites[station].Id), Check);
        }

        DetailedGrainStatistic[] running = await Grains.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics();
        Assert.Equal(2, running
            .Where(grain => grain.GrainId.Key.ToString().StartsWith($"{network}/", StringComparison.Ordinal))
            .DistinctBy(grain => grain.SiloAddress).Count());
        return radios;
    }
}
