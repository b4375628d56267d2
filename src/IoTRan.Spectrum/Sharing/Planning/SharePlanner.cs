using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>Plans a shared band from a survey, with the stations' own model and search.</summary>
public static class SharePlanner
{
    // Effort is counted in links looked at, so that a seed gives the same plan on every machine.
    private const double MostLinkVisits = 1e8;
    private const int TryCostsLinks = 20;
    private const int MostSweeps = 4000;
    private const int FewestSweeps = 60;

    // A small network has a rugged cost, and is better served by many short runs, some of them hot.
    private const int SmallNetwork = 16;
    private const int ShortRuns = 100;
    private const int ShortRunSweeps = 60;
    private const int LongRuns = 4;
    private static readonly double[] Heats = [1, 0.3, 1, 4];

    /// <exception cref="BadInputException">More stations must move than the options allow.</exception>
    public static SharePlan Plan(Survey survey, ShareOptions options, CancellationToken cancellation = default)
    {
        BadInputException.ThrowIf(
            options is { MostMoves: not null, Method: ShareMethod.Live },
            "Live stations keep no common count of moves. To limit them, use the method anneal.");
        (SharingProblem problem, SurveyLink[] links) = SurveyModel.Of(survey, options.Rules.Price);
        int[][] places = options.Method == ShareMethod.Live
            ? Array.ConvertAll(SharingRunner.Settle(survey, options, cancellation), problem.Band.PlacesOf)
            : Anneal(problem, options, cancellation);
        ChannelSet[] channels = Array.ConvertAll(places, problem.Band.ChannelsAt);
        ExpectedLoss loss = Score(problem, places);
        if (problem.Stations.All(station => station.InUse.Length == 0))
        {
            return new SharePlan(channels, loss, CurrentLoss: null, Moves: [], links);
        }

        int[][] today = [.. problem.Stations.Zip(places, (station, planned) => station.InUse is [] ? planned : station.InUse)];
        IEnumerable<PlannedMove> moves = MoveGains.Of(problem, places, options.Seed)
            .Select(move => new PlannedMove(move.Key, survey.Stations[move.Key].Using, channels[move.Key], move.Value))
            .OrderByDescending(move => move.Gain);
        return new SharePlan(channels, loss, Score(problem, today), [.. moves], links);
    }

    /// <summary>What the model expects of any plan, given as each station's places in the band.</summary>
    public static ExpectedLoss Score(SharingProblem problem, int[][] places)
    {
        SharingStation[] stations = [.. problem.Stations.Zip(places, (station, given) => station with { Start = given })];
        var choice = new ChannelChoice(new Transceivers(problem with { Stations = stations }));
        double[] losses = [.. Enumerable.Range(0, stations.Length).Select(choice.LossOf)];
        double lost = stations.Zip(losses, (station, loss) => station.Weight * loss).Sum();
        return new ExpectedLoss(lost == 0 ? 0 : lost / stations.Sum(each => each.Start is [] ? 0 : each.Weight), losses);
    }

    /// <summary>For a survey of one station: what it would lose on each allowed channel.</summary>
    public static IEnumerable<(int Channel, double Loss)> LossesAlone(Survey survey)
    {
        SharingProblem problem = SurveyModel.Of(survey, price: 0).Problem;
        return survey.Allowed.Select(channel => (channel, Score(problem, [[problem.Band.PlaceOf(channel)]]).Total));
    }

    private static int[][] Anneal(SharingProblem problem, ShareOptions options, CancellationToken cancellation)
    {
        var all = new Transceivers(problem);
        var annealer = new ChannelAnnealer(all, SplitMix.Stream(options.Seed, 0), options.MostMoves ?? int.MaxValue);
        if (annealer.Choice.Moves > options.MostMoves)
        {
            throw new BadInputException(
                $"{annealer.Choice.Moves} of the stations are on channels that are not allowed, and must move. "
                + $"Allow at least that many moves, not {options.MostMoves}, or allow their channels.");
        }

        double visitsPerSweep = all.Links.Sum(links => (double)links.Length + TryCostsLinks);
        int allSweeps = (int)Math.Clamp(MostLinkVisits / visitsPerSweep, FewestSweeps, LongRuns * MostSweeps);
        int longRuns = Math.Max(1, allSweeps / MostSweeps);
        (int runs, int sweeps) = all.Count <= SmallNetwork ? (ShortRuns, ShortRunSweeps) : (longRuns, allSweeps / longRuns);
        for (int run = 0; run < runs; run++)
        {
            annealer.Anneal(sweeps, Heats[run % Heats.Length], cancellation);
        }

        return [.. Enumerable.Range(0, problem.Stations.Count).Select(annealer.Choice.PlacesOf)];
    }
}
