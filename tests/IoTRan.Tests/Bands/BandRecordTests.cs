using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Storage;
using IoTRan.Silo.Storage;
using IoTRan.Tests.Support;
using static IoTRan.Tests.Bands.BandNetworks;
using static IoTRan.Tests.Grains.NetworkRecordTests;

namespace IoTRan.Tests.Bands;

public sealed class BandRecordTests
{
    [Theory]
    [InlineData(Grid, "", false)]
    [InlineData(Grid, Shared, true)]
    [InlineData(Grid + """, "allowed": [2]""", "", true)]
    [InlineData(Zigbee, Exclusive, true)]
    public async Task AnOlderSilo_RefusesOnlyWhatItWouldMisread(string spectrum, string more, bool isRefused)
    {
        using var folder = new ScratchFolder();
        using var store = SqliteStore.Open(folder.Path);
        NetworkSpec spec = SpecOf(spectrum, more);
        await new NetworkRegistry("floor", store).TrySaveAsync(InForce(spec));

        var reopened = new NetworkRegistry("floor", store);
        await reopened.RefreshAsync();
        string json = (await store.ReadNetworkAsync("floor", afterVersion: 0))!.Json;
        Exception? refusal = Record.Exception(() => StoredJson.Read<NetworkRecord>(json, newestFormat: 1, "It"));

        Assert.Equal(spec.Settings, reopened.Record!.Topology.InForce.Settings);
        Assert.Equal(isRefused, refusal is InvalidDataException);
    }

    [Fact]
    public void Sharing_IsFixed_AndANetworkMadeAgainWithTheOtherEmptiesFirst()
    {
        (NetworkSpec shared, NetworkSpec exclusive) = (SpecOf(Zigbee), SpecOf(Zigbee, Exclusive));

        NetworkRecord emptying = (InForce(shared) with { Wanted = exclusive, IsQueued = true }).Advance(isReady: false);

        Assert.StartsWith("sharing is \"exclusive\", but was fixed at \"shared\"", exclusive.WhyNotAfter(shared.Settings));
        Assert.Empty(emptying.Topology.Change!.Next.Stations);
    }

    [Fact]
    public void ASharedNetwork_WaitsForNoSensingAssignment()
    {
        Assert.False(InForce(SpecOf(Zigbee)).IsChanging);
        Assert.True(InForce(SpecOf(Zigbee, Exclusive)).NeedsAssignment);
    }
}
