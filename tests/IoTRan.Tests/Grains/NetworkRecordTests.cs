using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Radio;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Spectrum;

namespace IoTRan.Tests.Grains;

public sealed class NetworkRecordTests
{
    [Fact]
    public void AChangeAppliedWhileAnotherWaits_BeginsOnlyAfterIt_AndNumbersAreNeverReused()
    {
        NetworkRecord waiting = Wanting(InForce(Spec("a", "b")), Spec("a")).Advance(isReady: false);
        NetworkRecord queued = Wanting(waiting, Spec("b", "a"));
        Assert.Same(queued, queued.Advance(isReady: false));

        NetworkRecord done = Finished(queued);

        Assert.Equal([("a", 0), ("b", 2)], done.Topology.InForce.Stations.Select(station => (station.Site.Id, station.Number)));
    }

    [Fact]
    public void ANetworkMadeAgainWithOtherPermits_EmptiesFirst_EvenIfItsDeletionNeverBegan()
    {
        NetworkSpec again = Spec("a") with { Settings = Networks.Tuned(channels: 4) with { PermitMs = 2000 } };

        NetworkRecord emptying = Wanting(InForce(Spec("a")), again).Advance(isReady: false);

        Assert.Empty(emptying.Topology.Change!.Next.Stations);
        Assert.Equal(2000, Finished(emptying).Topology.InForce.Settings.PermitMs);
    }

    [Fact]
    public void SensingIsAssignedAgain_OnlyWhenStationsComeGoOrMove()
    {
        NetworkRecord assigned = InForce(Spec("a", "b")).WithBands([1, 0], AssignmentMethod.Coverage);

        NetworkRecord wider = Finished(Wanting(assigned, Spec("a", "b") with { RadiusM = 500 }));
        NetworkRecord larger = Finished(Wanting(assigned, Spec("a", "b", "c")));

        Assert.False(wider.NeedsAssignment);
        Assert.True(larger.NeedsAssignment);
        Assert.Equal((1, 0), (larger.Bands["a"], larger.Bands["b"]));
    }

    internal static NetworkSpec Spec(params string[] ids) => new(
        "tuned",
        AssignmentMethod.Coverage,
        Networks.Tuned(channels: 4, channelsPerBand: 1),
        RadiusM: 100,
        [.. ids.Select(id => new StationSpec(new Site(id, id[0], 0), 1))],
        "{}");

    internal static NetworkRecord InForce(NetworkSpec spec) =>
        Finished(new NetworkRecord { Wanted = spec, IsQueued = true, Topology = TopologyState.Empty(spec.Settings) });

    private static NetworkRecord Wanting(NetworkRecord record, NetworkSpec spec) =>
        record with { Wanted = spec, IsQueued = true };

    private static NetworkRecord Finished(NetworkRecord record) =>
        record.Advance(isReady: true) is var next && ReferenceEquals(next, record) ? record : Finished(next);
}
