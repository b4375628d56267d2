using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using Microsoft.Extensions.Time.Testing;

namespace IoTRan.Tests.Emulator.Running;

public sealed class EmulationTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task Run_AgainstARecklessController_ObeysItAndCatchesItOut()
    {
        await using var controller = new RecklessController();
        Site[] huddle = [.. Enumerable.Range(0, 3).Select(k => new Site($"{k}", 8.5, 47 + (k * 1e-4), InDegrees: true))];
        var world = new WorldSettings(Scenario.Grid) { StationSites = huddle, IncumbentCount = 0 };
        using var watcher = new Watcher(stopAt: soFar =>
            soFar["paper"].VacateMs.Count > 0 && controller.Measurements.Count >= 12);
        var settings = new EmulationSettings(world, Round: TimeSpan.FromSeconds(0.25), Duration: null);

        var boards = await Emulation.RunAsync(
            settings, [new("paper", "lab"), Contender.Uncontrolled], [await controller.StartAsync()], watcher, watcher.Stop);

        Assert.Equal(["paper", "uncontrolled"], boards.Keys);
        Assert.Equal(("lab", "paper", 250u), (controller.Applied!.Name, controller.Applied.Profile, controller.Applied.RoundMs));
        Assert.Equal(new Station { Id = "0", Latitude = 47, Longitude = 8.5, Demand = 1 }, controller.Applied.Stations[0]);
        Assert.False(controller.HeardRadiosWhileRecovering);
        Assert.Equal([1u, 3u], controller.Measurements.Select(report => report.Energy.FirstChannel).Distinct().Order());
        Assert.Equal((2, 1, 1), (boards["paper"].Conflicts, boards["paper"].Starved, boards["paper"].VacateMs.Count));
        Assert.InRange(boards["paper"].Utilisation!.Value, 0.001, 0.25);
    }

    [Fact]
    public async Task Run_LongEnough_LeavesOutAHundredRounds()
    {
        using var watcher = new Watcher(stopAt: boards => boards["uncontrolled"].Rounds > 100);
        var settings = new EmulationSettings(new(Scenario.Grid), Round: TimeSpan.FromMilliseconds(1), Duration: null);

        var boards = await Emulation.RunAsync(settings, [Contender.Uncontrolled], servers: [], watcher, watcher.Stop);

        Assert.Equal(100, boards["uncontrolled"].WarmUpRounds);
        Assert.InRange(boards["uncontrolled"].Utilisation!.Value, 0.95, 1);
    }

    [Fact]
    public async Task Run_ShowsNoScore_WhileItWarmsUp()
    {
        var control = new RunControl();
        using var watcher = new Watcher(stopAt: _ => true);
        var settings = new EmulationSettings(new(Scenario.Grid), TimeSpan.FromSeconds(1), Duration: null) { Control = control };

        await Emulation.RunAsync(settings, [Contender.Uncontrolled], servers: [], watcher, watcher.Stop);

        Assert.Equal(["uncontrolled"], control.View.Contenders);
        Assert.Empty(control.View.Scoreboards);
    }

    [Fact]
    public async Task Run_WithADuration_EndsByItself()
    {
        using var watcher = new Watcher(stopAt: _ => false);
        var settings = new EmulationSettings(new(Scenario.Grid), TimeSpan.FromMilliseconds(10), TimeSpan.FromMilliseconds(300));

        var boards = await Emulation.RunAsync(settings, [Contender.Uncontrolled], servers: [], watcher, watcher.Stop);

        Assert.False(watcher.Stop.IsCancellationRequested);
        Assert.InRange(boards["uncontrolled"].WarmUpRounds, 0, 11);
    }

    [Fact]
    public async Task Run_CancelledBeforeTheFirstRound_GivesEmptyScoreboards()
    {
        using var watcher = new Watcher(stopAt: _ => false);
        var settings = new EmulationSettings(new(Scenario.Grid), TimeSpan.FromMilliseconds(10), Duration: null);

        var boards = await Emulation.RunAsync(settings, [new("tuned", "lab")], servers: [], watcher, new(canceled: true));

        Assert.Equal(new Scoreboard(Stations: 100), boards["tuned"]);
    }

    [Fact]
    public async Task Run_BadNetworkName_IsRefusedWithoutASilo()
    {
        using var watcher = new Watcher(stopAt: _ => false);
        var settings = new EmulationSettings(new(Scenario.Grid), TimeSpan.FromMilliseconds(10), Duration: null);

        var failure = await Assert.ThrowsAsync<BadInputException>(() =>
            Emulation.RunAsync(settings, [new("tuned", "my lab")], servers: [], watcher, watcher.Stop));

        Assert.Contains("\"my lab\" is not a usable name", failure.Message);
    }

    [Fact]
    public async Task Run_AfterAStall_MakesUpOnlyOneRound()
    {
        var time = new FakeTimeProvider();
        using var watcher = new Watcher(stopAt: _ => false);
        var settings = new EmulationSettings(new(Scenario.Grid), TimeSpan.FromMilliseconds(100), Duration: null) { Time = time };
        var inhabitants = new Inhabitants(settings);
        var entrant = new Entrant(Contender.Uncontrolled, inhabitants, _ => null!, time, watcher.OnNotice);
        using var stop = new CancellationTokenSource();
        var run = new RoundLoop(settings, inhabitants.World, [entrant], watcher).RunAsync(stop.Token);

        time.Advance(TimeSpan.FromMilliseconds(950));
        await Support.Patience.UntilAsync(() => entrant.Scorer.ToScoreboard().Rounds >= 2);
        await stop.CancelAsync();

        Assert.Equal(2, (await run)["uncontrolled"].Rounds);
    }

    /// <summary>Presses Ctrl-C once the score is as wanted, or when patience runs out.</summary>
    private sealed class Watcher(Func<IReadOnlyDictionary<string, Scoreboard>, bool> stopAt) : IEmulationObserver, IDisposable
    {
        private readonly CancellationTokenSource _stop = new(Patience);

        public CancellationToken Stop => _stop.Token;

        public void OnProgress(TimeSpan elapsed, IReadOnlyDictionary<string, Scoreboard> scoreboards, bool isWarmingUp)
        {
            if (stopAt(scoreboards))
            {
                _stop.Cancel();
            }
        }

        public void OnNotice(string notice) => Assert.NotEmpty(notice);

        public void Dispose() => _stop.Dispose();
    }
}
