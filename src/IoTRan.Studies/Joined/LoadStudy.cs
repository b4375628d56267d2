using IoTRan.Emulator.Running;

namespace IoTRan.Studies.Joined;

internal sealed class LoadStudy : Study
{
    private static readonly JoinedCharts Charts = new("Load (times the usual)", isLogX: true);
    private static readonly Sized<int> Seconds = new(2, 10, 20);
    private static readonly Sized<double[]> Loads =
        new([0.1, 4], [0.05, 0.25, 1, 2, 8], [0.02, 0.1, 0.25, 0.5, 1, 1.5, 2, 4, 8]);

    public override string Name => "network-load";

    public override string Summary => "The joined city from a light load to overload.";

    public override Sized<int> Runs => new(1, 2, 3);

    public override Sized<int> UsualStations => new(3, 10, 50);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        (int stations, int seconds) = (run.StationsOf(this), run.Pick(Seconds));
        foreach (double load in run.Pick(Loads))
        {
            var city = new JoinedCity(stations, load, JoinedCity.AllWays, run);
            foreach (Entrant entrant in city.Scored(seconds).Entrants)
            {
                foreach (Measurement measurement in Charts.Lines(entrant.Name, load, entrant.Scorer.ToScoreboard()))
                {
                    yield return measurement;
                }
            }
        }
    }
}
