namespace IoTRan.Studies.Joined;

internal sealed class ContestStudy : Study
{
    private static readonly JoinedCharts Charts = new("Controller");
    private static readonly Sized<int> Seconds = new(2, 10, 20);

    public override string Name => "network-city";

    public override string Summary => "All four loops joined: tuned, paper and both baselines in one city.";

    public override Sized<int> Runs => new(1, 4, 5);

    public override Sized<int> UsualStations => new(4, 40, 500);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        (int stations, int seconds) = (run.StationsOf(this), run.Pick(Seconds));
        return new JoinedCity(stations, load: 1, JoinedCity.AllWays, run).Scored(seconds).Entrants
            .SelectMany(entrant => Charts.Bars(entrant.Name, entrant.Scorer.ToScoreboard()));
    }
}
