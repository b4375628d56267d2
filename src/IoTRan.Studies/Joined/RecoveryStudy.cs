using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Studies.Joined;

internal sealed class RecoveryStudy : Study
{
    private const int SecondsBefore = 5;
    private const int SecondsAfter = 15;
    private const int StormSeconds = 5;
    private const double StormSurge = 30;
    private const double CloseEnough = 0.95;
    private const string InTime = "Delivered within the second (%)";


    private static readonly Chart Burst = new(
        "incumbents", "A loud incumbent starts on a band in use at every station", "Time since then (s)", InTime);

    private static readonly Chart Storm = new(
        "storm", $"{StormSurge} times the alarms for {StormSeconds} s", "Time since the storm ended (s)", InTime);

    private static readonly Chart Recovery = new(
        "time", $"Until delivery stays within 5% of its earlier level (at most {SecondsAfter} s)", "Event", "Time (s)");

    public override string Name => "network-recovery";

    public override string Summary =>
        "How soon delivery is back after a burst of incumbents, and after an alarm storm.";

    public override Sized<int> Runs => new(1, 2, 3);

    public override Sized<int> UsualStations => new(3, 15, 100);

    // Each contender has a world of its own, since the incumbents go for the channels that it is using.
    public override IEnumerable<Measurement> Measure(StudyRun run) => JoinedCity.AllWays.SelectMany(contender =>
        Follow(contender, Burst, StartIncumbents, eventSeconds: 0, run)
            .Concat(Follow(contender, Storm, city => city.World.AlarmSurge = StormSurge, StormSeconds, run)));

    private IEnumerable<Measurement> Follow(
        Contender contender, Chart chart, Action<JoinedCity> disturb, int eventSeconds, StudyRun run)
    {
        JoinedCity city = new JoinedCity(run.StationsOf(this), load: 1, [contender], run).Scored(seconds: 1);
        double[] before = SharesDelivered(city, SecondsBefore);
        disturb(city);
        double[] during = SharesDelivered(city, eventSeconds);
        city.World.AlarmSurge = 1;
        double[] after = SharesDelivered(city, SecondsAfter);

        int secondsToRecover = 1 + Array.FindLastIndex(after, share => share < CloseEnough * before.Average());
        return before.Concat(during).Concat(after)
            .Select((share, second) => chart.At(contender.Name, second + 1 - SecondsBefore - eventSeconds, 100 * share))
            .Append(Recovery.At(contender.Name, chart.Name, secondsToRecover));
    }

    // Of the packets that arise in a second, those that arrive within it. A backlog that drains does not pass for
    // recovery.
    private static double[] SharesDelivered(JoinedCity city, int seconds)
    {
        Scorer scorer = city.Entrants[0].Scorer;
        var shares = new double[seconds];
        for (int second = 0; second < seconds; second++)
        {
            scorer.EndWarmUp();
            city.Play(seconds: 1);
            shares[second] = (double)scorer.Packets!.Delivered / scorer.Packets.Offered;
        }

        return shares;
    }

    // Each is one of the world's usual kind, a tenth of a cell away, on the band where the station holds the most.
    private static void StartIncumbents(JoinedCity city)
    {
        (World world, Entrant entrant) = (city.World, city.Entrants[0]);
        Random random = Seeds.Stream(world.Seed);
        foreach ((int station, Site site) in world.Stations.Index())
        {
            ChannelSet held = entrant.Radios.ChannelsOf(station);
            if (!held.IsEmpty)
            {
                int band = held.CountBy(world.Plan.BandOf).MaxBy(each => each.Value).Key;
                Position place = (site with { X = site.X + (world.Scenario.SpacingM / 10) }).ToPosition();
                Incumbent drawn = Incumbent.Draw(place, world.Scenario, random);
                world.Add(drawn with { FirstBand = Math.Min(band, world.Plan.Bands - drawn.Bands) });
            }
        }
    }
}
