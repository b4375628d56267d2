using IoTRan.Api;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Worlds;

namespace IoTRan.Studies.Joined;

/// <summary>The demo's world and its contenders, played in virtual time.</summary>
internal sealed class JoinedCity
{
    public const int WarmUpSeconds = 10;

    public const int RoundsPerSecond = 1000 / (int)NetworkDefaults.RoundMs;

    private readonly CancellationToken _cancellation;
    private long _round;

    public JoinedCity(int stations, double load, IEnumerable<Contender> contenders, StudyRun run)
    {
        DeviceMix usual = DeviceMix.Usual(stations);
        DeviceMix devices = usual with { Events = usual.Events! with { Load = load } };
        var world = new WorldSettings(devices.Fit(Scenario.City with { Stations = stations }), run.Seed);
        var settings = new EmulationSettings(world, Round, Duration: null) { Devices = devices };
        var inhabitants = new Inhabitants(settings, run.Cancellation);
        Entrant Enter(Contender contender)
        {
            IController Connect(IRadioListener listener) =>
                new SimulatedController(EmulatedNetwork.Describe(inhabitants, contender), listener, run.Cancellation);
            return new Entrant(
                contender, inhabitants, Connect, () => _round * (long)Round.TotalMicroseconds, notify: _ => { });
        }

        (World, _cancellation) = (inhabitants.World, run.Cancellation);
        Entrants = [.. contenders.Select(Enter)];
    }

    public static Contender Tuned { get; } = new("tuned", Network: "study");

    public static Contender[] AllThree { get; } = [Tuned, new("paper", Network: "study"), Contender.Uncontrolled];

    public World World { get; }

    public Entrant[] Entrants { get; }

    private static TimeSpan Round => TimeSpan.FromMilliseconds(NetworkDefaults.RoundMs);

    /// <summary>Plays the warm-up, and then so many seconds that count.</summary>
    public JoinedCity Scored(int seconds)
    {
        Play(WarmUpSeconds);
        Array.ForEach(Entrants, entrant => entrant.Scorer.EndWarmUp());
        Play(seconds);
        return this;
    }

    // Nothing in a runner ever waits, so every task is complete as it is returned.
    public void Play(int seconds) => PlayAsync(seconds * RoundsPerSecond).GetAwaiter().GetResult();

    public async Task PlayAsync(int rounds)
    {
        for (long end = _round + rounds; _round < end; _round++)
        {
            _cancellation.ThrowIfCancellationRequested();
            World.NextRound();
            foreach (Entrant entrant in Entrants)
            {
                await entrant.PlayAsync(_round, _cancellation);
                if (entrant.Controller is SimulatedController controller)
                {
                    await controller.RunRoundAsync(_cancellation);
                }

                entrant.Scorer.ScoreRound(Round);
            }
        }
    }
}
