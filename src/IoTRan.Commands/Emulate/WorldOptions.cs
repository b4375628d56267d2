using System.CommandLine;
using System.Globalization;
using System.Numerics;
using IoTRan.Api;
using IoTRan.Emulator.Worlds;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Commands.Emulate;

/// <summary>The options that shape the world.</summary>
internal sealed class WorldOptions(int cityStations)
{
    private const int MostIncumbents = 1_000_000;

    private readonly Option<string> _scenario = new Option<string>("--scenario")
    {
        Description = "The kind of world, which sets the defaults of the other options.",
        DefaultValueFactory = _ => Scenario.City.Name,
    }.AcceptOnlyFromAmong([.. Scenario.All.Select(scenario => scenario.Name)]);

    private readonly Option<string> _sites = new("--sites")
    {
        Description = "A site list with the stations, in metres or in degrees.",
        HelpName = "FILE",
    };

    private readonly Option<int?> _stations = NumberOption.Within(
        "--stations", "N", 1, StationValidator.MostStations,
        $"How many stations to place. Default: {cityStations} in a city, or the scenario's.");

    private readonly Option<string> _incumbents = new("--incumbents")
    {
        Description = "A site list with the incumbents, or how many to place. Default: in proportion to the stations.",
        HelpName = "FILE|N",
    };

    private readonly Option<int?> _demand = NumberOption.Within(
        "--demand", "N", 0, BandPlan.MostChannels, "How many channels each station wants. Default: what its devices need.");

    private readonly Option<double?> _radiusM = NumberOption.Within(
        "--radius-m", "M", 1.0, 1_000_000, "Stations this close are neighbours.");

    private readonly Option<double?> _thresholdDbm = NumberOption.Within<double>(
        "--threshold-dbm", "DBM", Limits.LowestLevelDbm, Limits.HighestLevelDbm, "One channel is busy above this level.");

    private readonly Option<int?> _toggleRounds = NumberOption.Within(
        "--toggle-rounds", "N", 0, int.MaxValue, "Mean rounds between an incumbent's changes. With 0, all stay on.");

    private readonly Option<int?> _seed = NumberOption.Within(
        "--seed", "N", int.MinValue, int.MaxValue, "Makes the world repeatable. Default: 1.");

    public IEnumerable<Option> All =>
        [_scenario, _sites, _stations, _incumbents, _demand, _radiusM, _thresholdDbm, _toggleRounds, _seed];

    public bool GivesDemand(ParseResult parsed) => parsed.GetValue(_demand) is not null;

    public WorldSettings Read(ParseResult parsed, int? otherCityStations = null)
    {
        string? sitesPath = parsed.GetValue(_sites);
        if (sitesPath is not null && parsed.GetValue(_stations) is not null)
        {
            throw new BadInputException("--sites and --stations both say which stations there are. Give one of them.");
        }

        IReadOnlyList<Site> ReadSites(string path) =>
            SiteList.Read(path, parsed.ReadOptions()).SitesAfterWarning(parsed.InvocationConfiguration.Error);

        string? incumbents = parsed.GetValue(_incumbents);
        int? incumbentCount = CountIn(incumbents);
        return new WorldSettings(ReadScenario(parsed, otherCityStations ?? cityStations), parsed.GetValue(_seed) ?? 1)
        {
            StationSites = sitesPath is null ? null : CheckStationCount(ReadSites(sitesPath), sitesPath),
            IncumbentSites = incumbents is null || incumbentCount is not null ? null : ReadSites(incumbents),
            IncumbentCount = incumbentCount,
        };
    }

    /// <summary>Null when the text is not a number, and so names a file.</summary>
    private static int? CountIn(string? incumbents)
    {
        if (!BigInteger.TryParse(incumbents, CultureInfo.InvariantCulture, out BigInteger count))
        {
            return null;
        }

        return count >= 0 && count <= MostIncumbents
            ? (int)count
            : throw new BadInputException($"--incumbents: {count} will not do. Give a file, or a count up to {MostIncumbents}.");
    }

    private static IReadOnlyList<Site> CheckStationCount(IReadOnlyList<Site> sites, string path) =>
        sites.Count <= StationValidator.MostStations
            ? sites
            : throw new BadInputException($"{path}: too many sites. Give up to {StationValidator.MostStations}.");

    private Scenario ReadScenario(ParseResult parsed, int inCity)
    {
        Scenario scenario = Scenario.All.Single(known => known.Name == parsed.GetValue(_scenario));
        return scenario with
        {
            Stations = parsed.GetValue(_stations) ?? (scenario == Scenario.City ? inCity : scenario.Stations),
            Demand = parsed.GetValue(_demand) ?? scenario.Demand,
            RadiusM = parsed.GetValue(_radiusM) ?? scenario.RadiusM,
            ThresholdDbm = parsed.GetValue(_thresholdDbm) ?? scenario.ThresholdDbm,
            ToggleRounds = parsed.GetValue(_toggleRounds) ?? scenario.ToggleRounds,
        };
    }
}
