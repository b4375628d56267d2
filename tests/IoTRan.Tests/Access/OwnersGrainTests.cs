using IoTRan.Access.Live;
using IoTRan.Control.Access;
using IoTRan.Control.Networks;
using IoTRan.Grains.Access;
using IoTRan.Grains.Coordination;
using IoTRan.Radio;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Grains;
using IoTRan.Tests.Spectrum;
using IoTRan.Tests.Support;
using Orleans.Core.Internal;

namespace IoTRan.Tests.Access;

/// <summary>On two silos, so that the stations' reports of their devices are really serialised.</summary>
[Collection(LiveTests.Name)]
public sealed class OwnersGrainTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private const int Stations = 4;

    [Fact]
    public async Task DevicesThatAllStationsHear_HaveOneOwner_WhomARestartDoesNotChange()
    {
        StationSpec[] stations =
            [.. Enumerable.Range(0, Stations).Select(id => new StationSpec(new Site($"{id}", id, 0), 0))];
        StationSettings settings = Networks.Tuned(channels: 1) with { StaleAfterMs = 600_000 };
        await silos.Cluster.Client.GetGrain<INetworkEditorGrain>("owned")
            .TryApply(new NetworkSpec("tuned", AssignmentMethod.Coverage, settings, 1, stations, "{}"));

        string[][] before = await Task.WhenAll(Enumerable.Range(0, Stations).Select(ReportAsync));
        await silos.Cluster.Client.GetGrain<IOwnersGrain>("owned").Cast<IGrainManagementExtension>().DeactivateOnIdle();
        string[][] after = await Task.WhenAll(Enumerable.Range(0, Stations).Reverse().Select(ReportAsync));

        Assert.Equal(["0", "1", "2", "3", "x", "y"], before.SelectMany(devices => devices).Order());
        Assert.Equal(before, Enumerable.Reverse(after));
    }

    /// <summary>The station hears a device of its own, and two that all hear. Gives those of its plan.</summary>
    private async Task<string[]> ReportAsync(int station)
    {
        var grain = silos.Cluster.Client.GetGrain<IAccessGrain>($"owned/{station}");
        var setup = new AccessSetup(NetworkVersion: 1, station, new AccessLoopSettings { Channels = 2 });
        var window = ActivityWindow.Of(slots: 5, isCensored: false, [(0, [$"{station}", "x", "y"], 0)]);
        await grain.Report(new AccessBatch(setup, [window], Guid.Empty));
        await Patience.UntilAsync(async () => (await grain.Describe(setup)).IsSettled);
        return [.. (await grain.Describe(setup)).Table.ChannelOf.Keys.Order()];
    }
}
