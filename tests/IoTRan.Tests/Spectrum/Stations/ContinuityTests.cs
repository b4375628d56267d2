using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Stations;
using static IoTRan.Tests.Spectrum.Networks;

namespace IoTRan.Tests.Spectrum.Stations;

/// <summary>What radios keep, and what they must give up, when the network around them changes.</summary>
public sealed class ContinuityTests
{
    private const int PermitAndGraceMs = 10_000 + StationTerm.GraceMs;

    private float _dbm = QuietDbm;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RestartingEveryStation_ChangesNoRadiosChannels(bool paper)
    {
        NetworkRunner runner = Settled(paper ? Paper(channels: 6) : Tuned(channels: 6), Line(stations: 4, demand: 2));
        int changes = ChangesIn(runner);

        Array.ForEach(["0", "1", "2", "3"], id => runner.Restart(id));
        runner.RunSafely(2 * PermitAndGraceMs);

        Assert.Equal(changes, ChangesIn(runner));
        Assert.NotEmpty(runner.OnAir("0"));
        Assert.Equal(2, runner.NodeOf("0").Term.Number);
    }

    [Fact]
    public void InACluster_AFrozenStationThatIsTakenOverAfter7Seconds_CostsNobodyAChannel()
    {
        var cluster = new Experiment { RenewalsPerPermit = StationTerm.RenewalsInCluster };
        for (int phaseMs = 0; phaseMs < 2500; phaseMs += 100)
        {
            StationSettings settings = Tuned(channels: 6) with { StaleAfterMs = 30_000, RoundMs = 500 };
            var runner = new NetworkRunner(settings, Reading((_, _) => QuietDbm), experiment: cluster);
            runner.Apply(SpacingM, Line(stations: 4, demand: 2));
            runner.RunSafely(10_000 + phaseMs);
            int changes = ChangesIn(runner);

            runner.ActivationOf("1").PausedUntilMs = runner.Time.NowMs + 30_000;
            runner.RunSafely(7000);
            runner.Restart("1");
            runner.RunSafely(PermitAndGraceMs);

            Assert.Equal((changes, 2), (ChangesIn(runner), runner.OnAir("1").Count));
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void OnlyAfterAHandover_ChannelsChangeHandsAtOnce(bool isOrderly)
    {
        NetworkRunner runner = Settled(Tuned(channels: 4), Line(stations: 2, demand: 2));
        for (int stop = 0; stop < 3; stop++)
        {
            Array.ForEach<string>(["0", "1"], isOrderly ? runner.Move : id => runner.Restart(id));
            runner.RunSafely(1000);
        }

        Assert.Equal((2, 2), (runner.OnAir("0").Count, runner.OnAir("1").Count));
        (runner.AgentOf("0").Demand, runner.AgentOf("1").Demand) = (0, 4);
        runner.RunSafely(2000);

        Assert.Equal(isOrderly ? 4 : 2, runner.OnAir("1").Count);
    }

    [Fact]
    public void AStationThatMovesAsSoonAsItIsReady_LeavesNoPermitBehind()
    {
        NetworkRunner runner = Settled(Tuned(channels: 4), Line(stations: 2, demand: 2));
        for (int move = 0; move < 5; move++)
        {
            StationNode old = runner.NodeOf("0");
            runner.Move("0");
            for (int waitedMs = 0; runner.NodeOf("0") == old || !runner.NodeOf("0").IsReadyToMove; waitedMs++)
            {
                Assert.True(waitedMs < 2000);
                runner.RunSafely(1);
            }
        }

        (runner.AgentOf("0").Demand, runner.AgentOf("1").Demand) = (0, 4);
        runner.RunSafely(2000);

        Assert.Equal(4, runner.OnAir("1").Count);
    }

    [Fact]
    public void WithoutStorage_ABusyChannelIsStillWithdrawn_RadiosGoQuiet_AndThenRecover()
    {
        NetworkRunner runner = Settled(Tuned(channels: 4), Line(stations: 2, demand: 1));
        runner.StopStorage(30_000);
        runner.RunSafely(4000);
        Assert.Single(runner.OnAir("0"));

        _dbm = LoudDbm;
        runner.RunSafely(200);
        Assert.Empty(runner.OnAir("0"));
        _dbm = QuietDbm;

        runner.RunSafely(PermitAndGraceMs - 4200);
        Assert.All(runner.Agents, agent => Assert.Empty(agent.Channels));
        runner.RunSafely(20_000);
        Assert.All(runner.Agents, agent => Assert.Single(agent.Channels));
    }

    [Fact]
    public void AStationAddedBetweenTwoHolders_CostsOneOfThemTheChannel_BeforeItTakesEffect()
    {
        (Site, int)[] apart = [(new Site("west", 0, 0), 1), (new Site("east", 2 * SpacingM, 0), 1)];
        NetworkRunner runner = Settled(Tuned(channels: 1), apart);
        Assert.All(runner.Agents, agent => Assert.Equal([0], agent.Channels));

        runner.Apply(SpacingM, [.. apart, (new Site("middle", SpacingM, 0), 1)]);
        runner.RunSafely(3000);

        Assert.Null(runner.State.Change);
        Assert.Single(runner.Agents, agent => !agent.Channels.IsEmpty);
    }

    [Fact]
    public void AChange_WaitsForADeadRadioToRunOut_AndTheNewcomerWaitsWithIt()
    {
        (Site, int)[] apart = [(new Site("west", 0, 0), 1), (new Site("east", 2 * SpacingM, 0), 1)];
        NetworkRunner runner = Settled(Tuned(channels: 1), apart);
        Array.ForEach(["west", "east"], id => runner.AgentOf(id).IsDead = true);

        runner.Apply(SpacingM, [.. apart, (new Site("middle", SpacingM, 0), 1)]);
        runner.RunSafely(6000);
        Assert.NotNull(runner.State.Change);
        Assert.Empty(runner.OnAir("middle"));

        runner.RunSafely(PermitAndGraceMs);
        Assert.Equal([0], runner.OnAir("middle"));
    }

    [Fact]
    public void AddingMovingAndRemovingAStation_LeavesTheOthersChannelsAlone_WhenThereIsRoom()
    {
        (Site, int)[] line = Line(stations: 3, demand: 2);
        NetworkRunner runner = Settled(Tuned(channels: 32), line);
        int ChangesOfTheRest() => runner.Agents.Where(agent => agent.StationId != "new").Sum(agent => agent.Changes.Count);
        int changes = ChangesOfTheRest();

        runner.Apply(SpacingM, [.. line, (new Site("new", SpacingM, 10), 2)]);
        runner.RunSafely(3000);
        Assert.Equal(2, runner.OnAir("new").Count);
        runner.Apply(SpacingM, [.. line, (new Site("new", 50, 10), 2)]);
        runner.RunSafely(3000);
        Assert.Equal(["0", "1"], runner.NodeOf("new").Setup.Neighbours.Select(neighbour => neighbour.Id));
        runner.Apply(SpacingM, line);
        runner.RunSafely(3000);
        Assert.Empty(runner.OnAir("new"));

        // The same id again is a restarted arbiter, which grants nothing new at first.
        runner.Apply(SpacingM, [.. line, (new Site("new", SpacingM, 10), 2)]);
        runner.RunSafely(PermitAndGraceMs + 5000);
        Assert.Equal(2, runner.OnAir("new").Count);
        Assert.Equal(changes, ChangesOfTheRest());
    }

    [Fact]
    public void ANewAgent_GetsTheCurrentDecision_AndTheOldOneIsToldToStop()
    {
        NetworkRunner runner = Settled(Tuned(channels: 4), Line(stations: 2, demand: 2));
        SimulatedAgent old = runner.AgentOf("0");
        ChannelSet held = old.Channels;

        SimulatedAgent newer = runner.AddAgent("0");
        runner.RunSafely(50);
        Assert.Equal(held, newer.Channels);
        Assert.Empty(old.Channels);

        newer.IsDead = true;
        runner.RunSafely(6000);
        Assert.Equal(held, old.Channels);
    }

    [Fact]
    public void ChangingTheProfile_KeepsALoneStationsChannels()
    {
        NetworkRunner runner = Settled(Tuned(channels: 2), Line(stations: 1, demand: 2));
        int changes = ChangesIn(runner);

        runner.Apply(SpacingM, Line(stations: 1, demand: 2), Paper(channels: 2));
        runner.RunSafely(10_000);

        Assert.Equal(SensingMethod.Diffusion, runner.NodeOf("0").Setup.Settings.Sensing);
        Assert.Equal(changes, ChangesIn(runner));
    }

    private static int ChangesIn(NetworkRunner runner) => runner.Agents.Sum(agent => agent.Changes.Count);

    private NetworkRunner Settled(StationSettings settings, (Site, int)[] stations)
    {
        var runner = new NetworkRunner(settings, Reading((_, _) => _dbm));
        runner.Apply(SpacingM, stations);
        runner.RunSafely(6000);
        Assert.Empty(runner.Shortcomings());
        return runner;
    }
}
