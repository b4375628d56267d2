using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Storage;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Loops;
using IoTRan.Tests.Support;
using static IoTRan.Tests.Grains.NetworkRecordTests;

namespace IoTRan.Tests.Grains;

/// <summary>What grains do when storage is damaged, is behind the radios, or has gone on without them.</summary>
[Collection(LiveTests.Name)]
public sealed class StoredStateTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private IGrainFactory Grains => silos.Cluster.Client;

    [Fact]
    public async Task DamagedPlansAndHandovers_AreMadeAgain()
    {
        await silos.Store.TakeNextTermAsync("mended/a");
        foreach (string name in new[] { "slots", "uplink", "access/a", "handover/a", "channels/a" })
        {
            await silos.Store.TryWritePlanAsync("mended", name, """{"format": 1, "plan": {"ver""", new("mended/a", 1));
        }

        await ApplyAsync("mended", Spec("a").WithUplink());
        using TestStream stream = await TestStream.OpenAsync(Grains, "mended");
        stream.Send(LoopCases.Heard("a", "d1"));

        await Patience.UntilAsync(async () => (await stream.SlotPlanAsync()).Slots == 1);
        await Patience.UntilAsync(async () => (await stream.UplinkPlanAsync()).Server is not null);
        Assert.Empty((await stream.AccessPlanAsync("a")).Fault);
        Assert.True((await Grains.GetGrain<IStationGrain>("mended/a").Describe())!.Summary.IsRecovering);
        Assert.Contains("d1", await silos.Store.ReadPlanAsync("mended", "slots"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ADamagedNetwork_SaysSo_AndItsReplacementWaitsForOldPermits(bool isDeletedFirst)
    {
        string network = $"damaged-{isDeletedFirst}";
        await silos.Store.TryWriteNetworkAsync(network, new StoredNetwork(1, "{\"format\": 1, \"wan"));
        var coordinator = Grains.GetGrain<ICoordinatorGrain>(network);

        Assert.Contains("is damaged", (await Assert.ThrowsAsync<InvalidDataException>(coordinator.Status.GetState)).Message);
        Assert.True(!isDeletedFirst || await coordinator.Editor.Delete());
        await ApplyAsync(network, Spec("a"));

        await Patience.UntilAsync(async () => await coordinator.Status.GetState() is { Recovering: 1 });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ARadioThatKnowsMoreThanStorage_IsOvertaken_AndItsWholeNetworkWaits(bool isSameStore)
    {
        string network = $"ahead-{isSameStore}";
        NetworkSpec spec = Spec("a", "b");
        ICoordinatorGrain coordinator =
            await ApplyAsync(network, spec with { Settings = spec.Settings with { PermitMs = 600_000 } });
        await Patience.UntilAsync(async () => await coordinator.Status.GetState() is { Changing: false });
        var radio = new GrainRadio(Grains, new StationKey(network, "a"), _ => { });
        var report = new RadioReport("agent", ClockMs: 0)
        {
            Confirmation = isSameStore ? new Confirmation(new Stamp(7, 1), ChannelSet.Of(1), RemainingMs: 5000) : null,
            IsFromOtherStore = !isSameStore,
        };

        await Assert.ThrowsAsync<IOException>(() =>
            radio.Station.Report(
                new ReportBatch("agent", false, [report]), Grains.CreateObjectReference<IRadioObserver>(radio)));

        await Patience.UntilAsync(async () =>
            await Grains.GetGrain<IStationGrain>($"{network}/b").Describe() is { Summary.IsRecovering: true });
        Assert.Equal(isSameStore ? 8 : 2, (await radio.Station.Describe())!.Summary.Term);
        Assert.Contains(isSameStore ? "back in time" : "replaced", (await coordinator.Status.GetState())!.StoreNotice);
    }

    [Fact]
    public async Task OnANewStore_ARadioThatKnowsOfNoOther_IsGrantedNothingUntilOldPermitsMustHaveExpired()
    {
        using var fresh = new TwoSilos { IsFirstStart = false };
        await using var cluster = fresh.Cluster;
        await fresh.InitializeAsync();
        GrainRadio longPermits = await RadioOnAsync("long", permitMs: 600_000);
        GrainRadio shortPermits = await RadioOnAsync("short", permitMs: 1000);

        await Patience.UntilAsync(async () =>
        {
            await longPermits.ReportAsync(new EnergyReport(0, [-95]));
            await shortPermits.ReportAsync(new EnergyReport(0, [-95]));
            return !shortPermits.Channels.IsEmpty && await longPermits.Station.Describe() is { Advised.IsEmpty: false };
        });

        Assert.True(TimeProvider.System.MonotonicMs - fresh.Store.History.OpenedAtMs >= 1000 + StationTerm.GraceMs);
        Assert.True(await longPermits.Station.Describe() is { Channels.IsEmpty: true, Summary.IsRecovering: true });

        async Task<GrainRadio> RadioOnAsync(string network, int permitMs)
        {
            NetworkSpec spec = Spec("a");
            await cluster.Client.GetGrain<ICoordinatorGrain>(network).Editor
                .TryApply(spec with { Settings = spec.Settings with { PermitMs = permitMs } });
            return new GrainRadio(cluster.Client, new StationKey(network, "a"), _ => { });
        }
    }

    [Fact]
    public async Task ADeletedNetwork_LeavesNoGrainRunning_AndCanBeMadeAgain()
    {
        ICoordinatorGrain coordinator = await ApplyAsync("doomed", Spec("a", "b").WithUplink());
        await Grains.GetGrain<ITapGrain>("doomed").Offer(new());
        using (TestStream stream = await TestStream.OpenAsync(Grains, "doomed"))
        {
            stream.Send(LoopCases.Heard("a", "d1"));
            stream.Send(LoopCases.Epoch("a", "d2"));
            await Patience.UntilAsync(() => stream.Lanes.IsSettled("a"));
            await Patience.UntilAsync(async () => (await stream.UplinkPlanAsync()).Server is not null);
        }

        await coordinator.Editor.Delete(new ChangeNote("ann", "deleted the network"));
        await Patience.UntilAsync(async () => !Array.Exists(
            await Grains.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics(),
            grain => grain.GrainId.Key.ToString().StartsWith("doomed", StringComparison.Ordinal)));

        Assert.DoesNotContain("doomed", await silos.Store.ListNetworksAsync());
        Assert.Equal("ann", Assert.Single((await coordinator.Editor.ReadAudit())!.Changes).Who);
        await ApplyAsync("doomed", Spec("a"));
        Assert.Contains("doomed", await silos.Store.ListNetworksAsync());
    }

    [Fact]
    public async Task TheCurves_GoWithACoordinator_ToAnotherSilo()
    {
        ICoordinatorGrain coordinator = await ApplyAsync("roaming", Spec("a"));
        var management = Grains.GetGrain<IManagementGrain>(0);
        async Task<long[]> ReadTimesAsync() =>
            [.. (await coordinator.Status.ReadHistory(afterUnixMs: 0))!.Samples.Select(sample => sample.UnixMs)];

        await Patience.UntilAsync(async () => (await ReadTimesAsync()).Length > 0);
        long[] before = await ReadTimesAsync();
        SiloAddress first = (await management.GetActivationAddress(coordinator))!;
        SiloAddress other = silos.Cluster.Silos.Select(silo => silo.SiloAddress).Single(silo => !silo.Equals(first));
        await silos.Cluster.MigrateAsync(coordinator, other);

        await Patience.UntilAsync(async () => (await ReadTimesAsync()).Take(before.Length).SequenceEqual(before));
        Assert.Equal(other, await management.GetActivationAddress(coordinator));
    }

    [Fact]
    public async Task TheAuditTrail_KeepsEveryEntry()
    {
        AuditEntry[] all =
            [.. Enumerable.Range(0, 4200).Select(count => new AuditEntry(count, "ann", $"change {count}"))];
        var registry = new NetworkRegistry("audited", silos.Store);
        await registry.TrySaveAsync(InForce(Spec()) with { Audit = all });
        var coordinator = Grains.GetGrain<ICoordinatorGrain>("audited");
        await coordinator.Editor.Delete(new ChangeNote("bob", "deleted the network"));

        List<AuditEntry> read = [];
        for (long? before = null; before != 0;)
        {
            var page = (await coordinator.Editor.ReadAudit(before))!;
            read.InsertRange(0, page.Changes.Select(each => new AuditEntry(each.UnixMs, each.Who, each.What)));
            before = (long)page.EarlierChanges;
        }

        Assert.Equal(all, read.SkipLast(1));
        Assert.Equal("bob", read[^1].Who);
    }

    private async Task<ICoordinatorGrain> ApplyAsync(string network, NetworkSpec spec)
    {
        var coordinator = Grains.GetGrain<ICoordinatorGrain>(network);
        await coordinator.Editor.TryApply(spec);
        return coordinator;
    }
}
