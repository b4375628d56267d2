using IoTRan.Radio;
using IoTRan.Spectrum.Runner;
using static IoTRan.Tests.Spectrum.Networks;

namespace IoTRan.Tests.Spectrum.Allocation;

/// <summary>Networks that reuse their channels. There are four bands of 32.</summary>
public sealed class ReuseTests
{
    private const int PerBand = 32;

    private readonly float[] _bandsDbm = [QuietDbm, QuietDbm, QuietDbm, QuietDbm];
    private readonly NetworkRunner _runner;

    public ReuseTests() => _runner = new NetworkRunner(
        Tuned(4 * PerBand, PerBand) with { IsReused = true }, Reading((_, channel) => _bandsDbm[channel / PerBand]));

    [Fact]
    public void EveryStationGetsItsDemand_WhereExclusionCouldNot_AndNeverABusyChannel()
    {
        _bandsDbm[1] = LoudDbm;

        Start(Line(stations: 5, demand: 80));

        Assert.All(_runner.Setups.Keys, id => Assert.Equal(80, _runner.OnAir(id).Count));
        Assert.All(_runner.Setups.Keys, id => Assert.DoesNotContain(1, BandsOf(id)));
    }

    [Fact]
    public void CloseNeighbours_KeepApartWhereThereIsRoom_AndThenRest()
    {
        Start([(new Site("a", 0, 0), 60), (new Site("b", 20, 0), 60), (new Site("c", 10, 99), 0)]);
        int changes = _runner.Agents.Sum(agent => agent.Changes.Count);

        _runner.RunSafely(60_000);

        Assert.Empty(_runner.OnAir("a").Intersect(_runner.OnAir("b")));
        Assert.Equal(changes, _runner.Agents.Sum(agent => agent.Changes.Count));
    }

    [Fact]
    public void Neighbours_ShareTheOneQuietBand_RatherThanTakeANoisyOne_UntilItTurnsBusy()
    {
        Array.Fill(_bandsDbm, -75, 1, 3);
        Start(Line(stations: 3, demand: PerBand));
        Assert.All(_runner.Setups.Keys, id => Assert.Equal([0], BandsOf(id)));

        _bandsDbm[0] = LoudDbm;
        _runner.RunSafely(500);

        Assert.All(_runner.Setups.Keys, id => Assert.DoesNotContain(0, BandsOf(id)));
        Assert.All(_runner.Setups.Keys, id => Assert.Equal(PerBand, _runner.OnAir(id).Count));
    }

    [Fact]
    public void ARestart_CostsNoChannel_AndANeighbourThatIsCutOffHoldsNobodyUp()
    {
        Start(Line(stations: 2, demand: 10));
        ChannelSet held = _runner.OnAir("0");

        _runner.Restart("0");
        _runner.Transport.Block("0", "1", durationMs: 60_000, loses: true);
        _runner.AgentOf("1").Demand = 20;
        _runner.RunSafely(12_000);

        Assert.Equal((held, 20), (_runner.OnAir("0"), _runner.OnAir("1").Count));
    }

    [Fact]
    public void ASilentRadio_LosesItsChannels_AndALowerDemandIsKeptTo()
    {
        Start(Line(stations: 2, demand: 10));

        _runner.AgentOf("0").IsMeasuring = false;
        _runner.AgentOf("1").Demand = 3;
        _runner.RunSafely(6000);

        Assert.Equal((0, 3), (_runner.OnAir("0").Count, _runner.OnAir("1").Count));
    }

    private void Start((Site Site, int Demand)[] stations)
    {
        _runner.Apply(SpacingM, stations);
        _runner.RunSafely(20_000);
    }

    private int[] BandsOf(string id) => [.. _runner.OnAir(id).Select(channel => channel / PerBand).Distinct()];
}
