using IoTRan.Control.Loops;
using IoTRan.Emulator.Access;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Studies.Outside;

namespace IoTRan.Studies.Joined;

/// <summary>A contender under the name that it has in a study.</summary>
public sealed record Way(string Name, Contender Contender)
{
    /// <summary>Only its capacity is shown, so it is played no further.</summary>
    public bool IsAblation { get; init; }

    /// <summary>Users' programs, which decide in place of the contender's own methods.</summary>
    public IReadOnlyList<OutsideMethod> Programs { get; init; } = [];
}

/// <summary>
/// Plays one world through rising loads, with every way side by side. Each load is left to settle and then scored. One
/// above 1 brings more packets, and so gets less time in proportion.
/// </summary>
/// <param name="Loads">In rising order.</param>
/// <param name="SettleSeconds">At a load of 1 or less.</param>
/// <param name="ScoredSeconds">Likewise.</param>
public sealed record LoadSweep(double[] Loads, double SettleSeconds, double ScoredSeconds)
{
    private static readonly JoinedCharts Charts = new("Load (times the usual)", isLogX: true);

    public static Chart CapacityChart { get; } =
        new("capacity", "Capacity: 99% of packets and 99.9% of alarms in time", "Way", "Load (times the usual)");

    public static Chart AblationChart { get; } =
        new("loops", "Capacity of tuned without one loop", "Loop left to the baseline", "Load (times the usual)");

    public PlanningTime Planning { get; init; } = PlanningTime.Usual;

    public IEnumerable<Measurement> Measure(EmulationSettings settings, Way[] ways, CancellationToken cancellation)
    {
        Dictionary<Way, Capacity> capacities = [];
        foreach ((Way way, double load, Scoreboard board, Capacity capacity) in Play(settings, ways, cancellation))
        {
            capacities[way] = capacity;
            foreach (Measurement measurement in way.IsAblation ? [] : Charts.Lines(way.Name, load, board))
            {
                yield return measurement;
            }
        }

        foreach (Way way in ways)
        {
            yield return (way.IsAblation ? AblationChart : CapacityChart).At(way.Name, capacities[way].Load);
        }
    }

    /// <summary>Each way's score at each load, with its capacity as far as the loads until then tell.</summary>
    internal IEnumerable<(Way Way, double Load, Scoreboard Board, Capacity Capacity)> Play(
        EmulationSettings settings, Way[] ways, CancellationToken cancellation)
    {
        var city = new JoinedCity(settings, ways.Select(way => way.Contender), Planning, cancellation);
        (Way Way, Entrant Entrant, Capacity Capacity)[] playing =
            [.. ways.Zip(city.Entrants, (way, entrant) => (way, entrant, new Capacity()))];
        using var programs = new RunningPrograms(settings.World.Seed, cancellation);
        Array.ForEach(playing, each => programs.Start(each.Way, each.Entrant));

        // A packet counts only once its deadline has passed.
        int slotsPerRound = settings.Devices.Events?.SlotsPerRound ?? EventPopulation.UsualSlotsPerRound;
        double deadlineSeconds = settings.Round.TotalSeconds * PacketKinds.LongestDeadlineSlots / slotsPerRound;
        foreach (double load in Loads)
        {
            city.World.LoadFactor = load;
            city.Scored((ScoredSeconds / Math.Max(1, load)) + deadlineSeconds, SettleSeconds / Math.Max(1, load));
            foreach ((Way way, Entrant entrant, Capacity capacity) in playing.Where(each => city.Plays(each.Entrant)))
            {
                Scoreboard board = entrant.Scorer.ToScoreboard();
                capacity.Add(load, board);
                if (way.IsAblation && capacity.IsPassed)
                {
                    city.Retire(entrant);
                }

                yield return (way, load, board, capacity);
            }
        }
    }
}
