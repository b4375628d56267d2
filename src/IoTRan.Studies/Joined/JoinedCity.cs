using IoTRan.Api;
using IoTRan.Control.Loops;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Worlds;
using IoTRan.Spectrum.Runner;

namespace IoTRan.Studies.Joined;

/// <summary>The emulator's world and its contenders, played in virtual time.</summary>
internal sealed class JoinedCity
{
    public const int WarmUpSeconds = 10;
    public const int RoundsPerSecond = 1000 / (int)NetworkDefaults.RoundMs;

    private readonly VirtualTime _time = new();
    private readonly HashSet<Entrant> _retired = [];
    private readonly TimeSpan _roundLength;
    private readonly CancellationToken _cancellation;
    private long _round;

    /// <summary>The demo's city.</summary>
    public JoinedCity(int stations, double load, IEnumerable<Contender> contenders, StudyRun run)
        : this(UsualSettings(stations, load, run.Seed), contenders, PlanningTime.Usual, run.Cancellation)
    {
    }

    public JoinedCity(
        EmulationSettings settings, IEnumerable<Contender> contenders, PlanningTime planning,
        CancellationToken cancellation)
    {
        var inhabitants = new Inhabitants(settings, cancellation);
        Entrant Enter(Contender contender)
        {
            IController Connect(IRadioListener listener) => new SimulatedController(
                EmulatedNetwork.Describe(inhabitants, contender), listener, planning, cancellation);
            return new Entrant(contender, inhabitants, Connect, _time, notify: _ => { });
        }

        World = inhabitants.World;
        _roundLength = settings.Round;
        _cancellation = cancellation;
        Entrants = [.. contenders.Select(Enter)];
    }

    public static Contender Tuned { get; } = new("tuned", Network: "study");

    public static Contender[] AllWays { get; } =
        [Tuned, new("paper", Network: "study"), Contender.Local, Contender.Uncontrolled];

    public World World { get; }

    public Entrant[] Entrants { get; }

    public static EmulationSettings UsualSettings(int stations, double load, int seed)
    {
        DeviceMix usual = DeviceMix.Usual(stations);
        DeviceMix devices = usual with { Events = usual.Events! with { Load = load } };
        var world = new WorldSettings(devices.Fit(Scenario.City with { Stations = stations }), seed);
        TimeSpan round = TimeSpan.FromMilliseconds(NetworkDefaults.RoundMs);
        return new EmulationSettings(world, round, Duration: null) { Devices = devices };
    }

    public bool Plays(Entrant entrant) => !_retired.Contains(entrant);

    public void Retire(Entrant entrant) => _retired.Add(entrant);

    /// <summary>Plays a warm-up, and then so many seconds that count.</summary>
    public JoinedCity Scored(double seconds, double warmUpSeconds = WarmUpSeconds)
    {
        Play(warmUpSeconds);
        Array.ForEach(Entrants, entrant => entrant.Scorer.EndWarmUp());
        Play(seconds);
        return this;
    }

    // Nothing in a runner waits for another thread, so every task is complete as it is returned.
    public void Play(double seconds) =>
        PlayAsync((int)Math.Ceiling(TimeSpan.FromSeconds(seconds) / _roundLength)).GetAwaiter().GetResult();

    public async Task PlayAsync(int rounds)
    {
        for (long end = _round + rounds; _round < end; _round++)
        {
            _cancellation.ThrowIfCancellationRequested();
            World.NextRound();
            foreach (Entrant entrant in Entrants.Where(Plays))
            {
                await entrant.PlayAsync(_round, _cancellation);
                if (entrant.Controller is SimulatedController controller)
                {
                    await controller.RunRoundAsync(_cancellation);
                }

                entrant.Scorer.ScoreRound(_roundLength);
            }

            _time.RunFor((int)_roundLength.TotalMilliseconds);
        }
    }
}
