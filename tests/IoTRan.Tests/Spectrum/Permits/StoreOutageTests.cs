using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Runner;

namespace IoTRan.Tests.Spectrum.Permits;

/// <summary>Six stations in a line on three silos, each with two of twelve channels.</summary>
public sealed class StoreOutageTests
{
    private const int PermitAndGraceMs = 13_000;

    private readonly HashSet<(string, int)> _busy = [];
    private readonly NetworkRunner _runner;
    private readonly SimulatedSilos _silos;

    public StoreOutageTests()
    {
        float DbmAt(string id, int channel) => _busy.Contains((id, channel)) ? Networks.LoudDbm : Networks.QuietDbm;
        _runner = new NetworkRunner(Networks.Tuned(channels: 12), Networks.Reading(DbmAt));
        _silos = _runner.StartSilos(3, Seeds.Stream(1));
        _runner.Apply(Networks.SpacingM, Networks.Line(stations: 6, demand: 2));
        _runner.RunSafely(10_000);
    }

    private int ChannelsOnAir => _runner.Agents.Sum(agent => agent.Channels.Count);

    [Fact]
    public void WithEverySiloUp_RadiosKeepTheirChannels_AndABusyOneIsReplaced()
    {
        int changes = _runner.Agents.Sum(agent => agent.Changes.Count);
        _runner.StopStorage(400_000);
        _runner.RunSafely(300_000);
        Assert.Equal((12, changes), (ChannelsOnAir, _runner.Agents.Sum(agent => agent.Changes.Count)));

        int busy = _runner.OnAir("0").First();
        _busy.Add(("0", busy));
        _runner.RunSafely(3000);
        Assert.DoesNotContain(busy, _runner.OnAir("0"));
        Assert.Equal(12, ChannelsOnAir);
    }

    [Fact]
    public void WithASiloDownToo_RadiosGoQuiet()
    {
        _runner.StopStorage(60_000);
        _silos.Running[0].Kill();
        _runner.RunSafely(PermitAndGraceMs);

        Assert.Equal(0, ChannelsOnAir);
    }

    [Fact]
    public void ANewcomerThatReachesNoMember_TakesOverOnlyOnceTheyHaveStoppedVouching()
    {
        Array.ForEach(_silos.Running, silo => silo.WithoutStoreUntilMs = silo.ApartUntilMs = long.MaxValue);
        _silos.Add();

        _runner.RunSafely(TermWitness.LongestOutageMs - 1000);
        Assert.Equal((12, false), (ChannelsOnAir, _silos.CanTakeTerm));
        _runner.RunSafely(PermitAndGraceMs + 2000);
        Assert.Equal((0, true), (ChannelsOnAir, _silos.CanTakeTerm));
    }
}
