using System.CommandLine;
using IoTRan.Cli.Plan;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Assignment;
using IoTRan.Studies.Spectrum;

namespace IoTRan.Cli.Generate;

/// <summary>Cases for bands, sensing and channels, on the emulator's layouts.</summary>
internal static class SpectrumCases
{
    private const int DefaultRounds = 20;
    private const int MostSites = 100_000;

    // The world keeps a power for every station and incumbent.
    private const long MostLinks = 50_000_000;

    private static readonly Option<string> Place = Choice.Among(
        "--scenario", "100 stations on a grid with 4 channels, or 500 strewn over a city with 2,775.", "grid", "city");

    private static readonly Option<int?> Stations =
        NumberOption.Within("--stations", "N", 1, MostSites, "How many. Default: the scenario's.");

    private static readonly Option<double?> SpacingM =
        NumberOption.Within("--spacing-m", "M", 1.0, 100_000, "The side of the ground per station. Default: the scenario's.");

    private static readonly Option<int?> ChannelCount =
        NumberOption.Within("--channels", "M", 1, BandPlan.MostChannels, "How many. Default: the scenario's.");

    private static readonly Option<int?> Incumbents =
        NumberOption.Within("--incumbents", "N", 0, MostSites, "How many. Default: the scenario's number per station.");

    private static readonly Option<int?> Rounds =
        NumberOption.Within("--rounds", "N", 1, 1_000_000, $"How many to record. Default: {DefaultRounds}.");

    private static readonly Option<string> Receivers = new Option<string>("--receivers")
    {
        Description = "Each measures all bands, one band, or each in turn. Default: wide on the grid, fixed in the city.",
    }.AcceptOnlyFromAmong("wide", "fixed", "rotating");

    private static readonly Option<string> Rewards =
        Choice.Among("--model", "How rewards are spread.", [.. EnumNames.Of<RewardKind>()]);

    public static Option[] LayoutOptions => [Place, Stations, SpacingM];

    public static Option[] SenseOptions => [.. LayoutOptions, ChannelCount, Incumbents, Rounds, Receivers];

    public static Option[] ChannelOptions => [.. LayoutOptions, ChannelCount, Rewards];

    public static GeneratedCase Bands(ParseResult parsed, int seed)
    {
        Scenario scenario = ReadScenario(parsed);
        CaseFile stations = StationsFile(scenario, seed);
        int bands = Math.Min(scenario.Plan.Bands, scenario.Stations);
        return new(Words.Count(scenario.Stations, "station"), [stations], ["--stations", stations, "--bands", bands]);
    }

    public static GeneratedCase Channels(ParseResult parsed, int seed)
    {
        Scenario scenario = ReadScenario(parsed);
        CaseFile.RefuseIfTooLarge((double)scenario.Stations * scenario.Plan.Channels, "--stations or --channels");
        RewardKind kind = EnumNames.Parse<RewardKind>(parsed.GetRequiredValue(Rewards));
        static IEnumerable<object?[]> RowsOf(double[] rewards, int station) => rewards.Index()
            .Where(reward => reward.Item > 0)
            .Select(object?[] (reward) => [station, reward.Index, (float)reward.Item]);

        CaseFile stations = StationsFile(scenario, seed);
        var rewards = CaseFile.Csv("rewards.csv", ["station", "channel", "reward"], _ =>
            RandomRewards.Draw(scenario.Stations, scenario.Plan.Channels, kind, seed).SelectMany(RowsOf));
        object[] demand = scenario.OnGrid ? [] : ["--demand", scenario.Demand];
        return new(
            SizeOf(scenario),
            [stations, rewards],
            ["--stations", stations, "--rewards", rewards, "--radius-m", scenario.RadiusM, .. demand]);
    }

    public static GeneratedCase Sense(ParseResult parsed, int seed)
    {
        Scenario scenario = ReadScenario(parsed);
        (int count, int channels) = (scenario.Stations, scenario.Plan.Channels);
        int rounds = parsed.GetValue(Rounds) ?? DefaultRounds;
        int incumbents = parsed.GetValue(Incumbents) ?? (int)Math.Round(scenario.IncumbentsPerStation * count);
        string receivers = parsed.GetValue(Receivers) ?? (scenario.OnGrid ? "wide" : "fixed");
        double measured = (double)rounds * (receivers == "wide" ? channels : scenario.Plan.ChannelsPerBand);
        CaseFile.RefuseIfTooLarge(count * Math.Max(measured, channels), "--stations, --channels or --rounds");
        if ((long)count * incumbents > MostLinks)
        {
            throw new BadInputException(
                $"{incumbents} incumbents are too many for {count} stations. Give --incumbents {MostLinks / count} or fewer.");
        }

        var world = new Lazy<World>(() => new(new WorldSettings(scenario, seed) { IncumbentCount = incumbents }));
        CaseFile stations = StationsFile(scenario, seed);
        var energy = CaseFile.Csv("energy.csv", ["round", "station", "channel", "dbm"], cancellation => world.Value
            .Record(rounds, BandsOf(world.Value, receivers, cancellation), cancellation)
            .SelectMany(round => round.Samples, object?[] (round, sample) =>
                [round.Number, sample.Station, sample.Channel, MathF.Round(sample.Dbm, 2)]));
        var truth = new CaseFile("truth.csv", (stream, cancellation) =>
            PlanTables.Sense(world.Value.Stations, world.Value.Truth()).WriteCsv(stream, cancellation));
        return new(
            $"{SizeOf(scenario)}, {Words.Count(incumbents, "incumbent")}, {Words.Count(rounds, "round")}",
            [stations, energy, truth],
            [
                "--stations", stations, "--energy", energy, "--truth", truth, "--channels", channels,
                "--radius-m", scenario.RadiusM, "--threshold-dbm", scenario.ThresholdDbm,
            ]);
    }

    private static Func<int, int, int>? BandsOf(World world, string receivers, CancellationToken cancellation)
    {
        if (receivers == "wide")
        {
            return null;
        }

        Position[] positions = [.. world.Stations.Select(site => site.ToPosition())];
        int bands = Math.Min(world.Plan.Bands, positions.Length);
        int[] byLot = RandomAssignment.Assign(positions.Length, bands, world.Seed);
        int[] first = CoverageAssignment.Assign(positions, bands, byLot, cancellation);
        return (station, round) => receivers == "fixed" ? first[station] : (first[station] + round) % world.Plan.Bands;
    }

    private static Scenario ReadScenario(ParseResult parsed)
    {
        Scenario usual = Scenario.All.Single(each => each.Name == parsed.GetValue(Place));
        int channels = parsed.GetValue(ChannelCount) ?? usual.Plan.Channels;
        BandPlan plan = usual.Plan with { Channels = channels, ChannelsPerBand = Math.Min(channels, usual.Plan.ChannelsPerBand) };
        double spacingM = parsed.GetValue(SpacingM) ?? usual.SpacingM;
        return usual with
        {
            Plan = plan,
            Stations = parsed.GetValue(Stations) ?? usual.Stations,
            SpacingM = spacingM,

            // So that a station has as many neighbours at any spacing.
            RadiusM = Math.Round(usual.RadiusM * spacingM / usual.SpacingM, 6),

            // The truth must be for the very threshold that the command to plan with gives.
            ThresholdDbm = Math.Round(usual.ThresholdDbm, 2),
            IncumbentWidthsInBands = [.. usual.IncumbentWidthsInBands.Where(width => width <= plan.Bands)],
            ToggleRounds = 0,
        };
    }

    private static CaseFile StationsFile(Scenario scenario, int seed) => CaseFile.Csv("stations.csv", ["id", "x", "y"], _ =>
        Layout.Place(new WorldSettings(scenario, seed) { IncumbentCount = 0 }).Stations
            .Select(object?[] (site) => [site.Id, Math.Round(site.X, 6), Math.Round(site.Y, 6)]));

    private static string SizeOf(Scenario scenario) =>
        $"{Words.Count(scenario.Stations, "station")}, {Words.Count(scenario.Plan.Channels, "channel")}";
}
