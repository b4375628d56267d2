using IoTRan.Emulator.Running;

namespace IoTRan.Studies.Joined;

internal sealed class LoopsStudy : Study
{
    private static readonly JoinedCharts Charts = new("Loop left to the baseline");
    private static readonly Sized<int> Seconds = new(2, 10, 20);

    public override string Name => "network-loops";

    public override string Summary => "What each loop adds: tuned, with each in turn switched back to the baseline.";

    public override Sized<int> Runs => new(1, 4, 5);

    public override Sized<int> UsualStations => new(3, 20, 100);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        (int stations, int seconds) = (run.StationsOf(this), run.Pick(Seconds));
        (string Label, Contender Contender)[] variants =
        [
            ("none", JoinedCity.Tuned),
            .. Enum.GetValues<Loop>().Select(
                loop => ($"{loop}".ToLowerInvariant(), JoinedCity.Tuned with { Without = loop })),
            ("all", Contender.Uncontrolled),
        ];
        var city = new JoinedCity(stations, load: 1, variants.Select(variant => variant.Contender), run);
        return city.Scored(seconds).Entrants
            .SelectMany((entrant, index) => Charts.Bars(variants[index].Label, entrant.Scorer.ToScoreboard()));
    }
}
