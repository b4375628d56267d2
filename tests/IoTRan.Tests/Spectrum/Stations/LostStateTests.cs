using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Stations;
using static IoTRan.Tests.Spectrum.Networks;

namespace IoTRan.Tests.Spectrum.Stations;

/// <summary>What stations get back from storage, and what they do when storage has lost it.</summary>
public sealed class LostStateTests
{
    private const int PermitAndGraceMs = 10_000 + StationTerm.GraceMs;

    private readonly HashSet<int> _loudChannels = [];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFrozenNetwork_GetsItsChannelsBack_HoweverLongItsSilosWereAway(bool isOrderly)
    {
        NetworkRunner runner = Settled(Tuned(channels: 6), stations: 2, demand: 2);
        runner.Control(new ChannelControls { Mode = ControlMode.Frozen });
        runner.RunSafely(1000);
        (ChannelSet, ChannelSet) frozen = (runner.OnAir("0"), runner.OnAir("1"));

        Array.ForEach<string>(["0", "1"], isOrderly ? runner.Move : id => runner.ActivationOf(id).IsAlive = false);
        runner.StopStorage(60_000);
        runner.RunSafely(59_000);
        Assert.Empty(runner.OnAir("0"));
        runner.RunSafely(2 * PermitAndGraceMs);

        Assert.Equal(2, frozen.Item1.Count);
        Assert.Equal(frozen, (runner.OnAir("0"), runner.OnAir("1")));
    }

    [Fact]
    public void AFrozenChannelThatIsBusy_OutlastsARestartAndNewSettings()
    {
        NetworkRunner runner = Settled(Tuned(channels: 6), stations: 1, demand: 2);
        runner.Control(new ChannelControls { Mode = ControlMode.Frozen });
        runner.RunSafely(1000);
        ChannelSet frozen = runner.OnAir("0");

        _loudChannels.Add(frozen.First());
        runner.RunSafely(1000);
        runner.Restart("0");
        runner.Apply(SpacingM, Line(stations: 1, demand: 2), Tuned(channels: 6) with { ThresholdDbm = -65 });
        runner.RunSafely(2000);
        Assert.Single(runner.OnAir("0"));
        _loudChannels.Clear();
        runner.RunSafely(120_000);

        Assert.Equal(frozen, runner.OnAir("0"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AHoldOff_RunsOnThroughARestart_AndThenEnds(bool isBusyAtTheRestart)
    {
        const int HoldOffMs = 600_000;
        NetworkRunner runner = Settled(Tuned(channels: 1) with { HoldOffMs = HoldOffMs }, stations: 1, demand: 1);
        _loudChannels.Add(0);
        runner.RunSafely(2000);
        _loudChannels.Clear();
        runner.RunSafely(isBusyAtTheRestart ? 0 : HoldOffMs / 2);

        runner.Restart("0");
        runner.RunSafely((isBusyAtTheRestart ? HoldOffMs : HoldOffMs / 2) - 1000);
        Assert.Empty(runner.OnAir("0"));
        runner.RunSafely(HoldOffMs / 4);

        Assert.Single(runner.OnAir("0"));
    }

    [Fact]
    public void OnARestoredStore_StationsOvertakeTheirRadiosTerms_AndTheRadiosKeepTheirChannels()
    {
        NetworkRunner runner = Settled(Tuned(channels: 4), stations: 2, demand: 2);
        SimulatedStore backup = runner.Store.Copy();
        for (int restart = 0; restart < 3; restart++)
        {
            runner.Restart("0");
            runner.RunSafely(1000);
        }

        int changes = runner.AgentOf("0").Changes.Count;
        runner.Restore(backup);
        runner.RunSafely(3 * PermitAndGraceMs);

        Assert.Equal((5, 2), (runner.NodeOf("0").Term.Number, runner.OnAir("0").Count));
        Assert.Equal(changes, runner.AgentOf("0").Changes.Count);
    }

    [Fact]
    public void ABackupThatIsRestoredAfterARunOnANewStore_IsObeyedAgain()
    {
        NetworkRunner runner = Settled(Tuned(channels: 4), stations: 1, demand: 2);
        SimulatedStore backup = runner.Store.Copy();
        for (int restart = 0; restart < 40; restart++)
        {
            runner.Restart("0");
            runner.RunSafely(500);
        }

        runner.LoseStore();
        runner.RunSafely(2 * PermitAndGraceMs);
        runner.Restore(backup);
        runner.RunSafely(3 * PermitAndGraceMs);

        Assert.Equal(2, runner.OnAir("0").Count);
    }

    [Fact]
    public void OnANewStore_NothingIsGrantedUntilARadioThatIsCutOffMustHaveStopped()
    {
        NetworkRunner runner = Settled(Tuned(channels: 1), stations: 2, demand: 1);
        (string holder, string rival) = runner.OnAir("0").IsEmpty ? ("1", "0") : ("0", "1");
        runner.AgentOf(holder).IsDead = true;

        runner.LoseStore();
        runner.RunSafely(PermitAndGraceMs - 1);
        Assert.Empty(runner.OnAir(rival));
        runner.RunSafely(3000);

        Assert.Single(runner.OnAir(rival));
    }

    private NetworkRunner Settled(StationSettings settings, int stations, int demand)
    {
        var runner =
            new NetworkRunner(settings, Reading((_, channel) => _loudChannels.Contains(channel) ? LoudDbm : QuietDbm));
        runner.Apply(SpacingM, Line(stations, demand));
        runner.RunSafely(10_000);
        return runner;
    }
}
