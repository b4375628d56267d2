using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Running;
using IoTRan.Radio;
using IoTRan.Studies.Joined;

namespace IoTRan.Studies.Bench;

/// <summary>A study that the user makes up: a world, the ways to run it, and the loads.</summary>
public sealed class BenchStudy(EmulationSettings settings, Way[] ways, LoadSweep sweep) : Study
{
    public const int UsualSeeds = 5;

    private static readonly JoinedCharts Lines = new("Load (times the usual)", isLogX: true) { ShowsLoops = true };
    private static readonly JoinedCharts Bars = new("Way") { ShowsLoops = true };

    public override string Name => "bench";

    public override string Summary => "The user's own world and ways.";

    public override Sized<int> Runs => new(UsualSeeds, UsualSeeds, UsualSeeds);

    /// <summary>A load scales only the event-driven devices' traffic.</summary>
    public bool HasLoad => settings.Devices.Events is not null;

    /// <summary>They count up, so that any one run can be repeated alone.</summary>
    public override int[] SeedsOf(StudyRun whole) =>
        [.. Enumerable.Range(0, whole.RunsOf(this)).Select(run => unchecked(whole.Seed + run))];

    /// <summary>Finds a way whose methods do not go together, which a run would not name.</summary>
    public void CheckWays(CancellationToken cancellation)
    {
        var inhabitants = new Inhabitants(settings, cancellation);
        foreach (Way way in ways.Where(way => way.Contender.Network is not null))
        {
            try
            {
                EmulatedNetwork.Describe(inhabitants, way.Contender);
            }
            catch (BadInputException fault)
            {
                throw new BadInputException($"{way.Name}: {fault.Message}");
            }
        }
    }

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        EmulationSettings seeded = settings with { World = settings.World with { Seed = run.Seed } };
        bool isSwept = sweep.Loads.Length > 1;
        foreach (var (way, load, board, capacity) in sweep.Play(seeded, ways, run.Cancellation))
        {
            foreach (Measurement figure in isSwept ? Lines.Lines(way.Name, load, board) : Bars.Bars(way.Name, board))
            {
                yield return figure;
            }

            if (HasLoad && load == sweep.Loads[^1])
            {
                yield return CapacityBounds.Of(way.Name, capacity, leastLoad: sweep.Loads[0]);
            }
        }
    }
}
