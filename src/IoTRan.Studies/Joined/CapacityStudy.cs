using IoTRan.Emulator.Running;
using IoTRan.Radio;

namespace IoTRan.Studies.Joined;

internal sealed class CapacityStudy : Study
{
    private const double UsualLoad = 1;

    // In the whole city, switching each loop off would take as long as all the rest.
    private const int MostAblatedStations = 100;

    private static readonly Sized<LoadSweep> Sweep = new(
        new LoadSweep([UsualLoad, 4], SettleSeconds: 3, ScoredSeconds: 2),
        new LoadSweep([0.3, UsualLoad, 1.4, 2, 5], SettleSeconds: 14, ScoredSeconds: 7),
        new LoadSweep([0.3, 0.8, UsualLoad, 1.25, 1.6, 2, 3, 5], SettleSeconds: 14, ScoredSeconds: 7));

    public override string Name => "network-capacity";

    public override string Summary => "The load that each way carries within its deadlines, and what each loop adds.";

    public override Sized<int> Runs => new(1, 5, 5);

    public override Sized<int> UsualStations => new(3, 20, 500);

    public override bool ShowsIntervals => true;

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        Way[] ways = [.. JoinedCity.AllWays.Select(contender => new Way(contender.Name, contender))];
        Way[] ablations =
        [
            new("none", JoinedCity.Tuned) { IsAblation = true },
            .. Enum.GetValues<Loop>().Select(
                loop => new Way(loop.ToName(), JoinedCity.Tuned with { Without = loop }) { IsAblation = true }),
        ];
        IEnumerable<Measurement> Play(Way[] played, int stations) =>
            run.Pick(Sweep).Measure(JoinedCity.UsualSettings(stations, load: 1, run.Seed), played, run.Cancellation);
        return Play(ways, run.StationsOf(this)).Concat(
            Play(ablations, Math.Min(run.StationsOf(this), MostAblatedStations)));
    }

    public override IEnumerable<Headline> Headlines(Point[] points) =>
    [
        new("capacity", points.Where(point => point.Place.Chart == LoadSweep.CapacityChart)),
        new("capacity_without", points.Where(point => point.Place.Chart == LoadSweep.AblationChart)),
        new("incumbent_inr_db", points.Where(point => point.Place is { Chart.Name: "incumbents", X: UsualLoad })),
    ];
}
