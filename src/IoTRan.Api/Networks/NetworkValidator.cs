using System.Text.RegularExpressions;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>Finds every fault of a network at once, so that one edit can mend them all.</summary>
public static partial class NetworkValidator
{
    /// <summary>
    /// The sharing of a network whose stations sense as an exclusive one's, but may hold the same channel.
    /// </summary>
    public const string Reuse = "reuse";

    private const uint LongestPeriodMs = 600_000;
    private const int MostNeighbours = 256;
    private const uint ShortestPermitMs = 500;
    private const uint LongestHoldOffMs = 86_400_000;

    public static string[] SensingMethods { get; } = ["rotating", "fixed-band", "diffusion", "wideband-diffusion"];

    public static string[] AllocationMethods { get; } = ["ladder", "fast", "dual", "negotiated", "external"];

    public static string[] SlotMethods { get; } = ["search", "sig-sdp"];

    public static string[] AccessMethods { get; } = ["anneal", "pairwise-bcd", "exact-bcd"];

    public static string[] UplinkMethods { get; } = ["prices", "paper"];

    /// <summary>Of a network made from a site list, where a bad demand would be named once for every station.</summary>
    public static IEnumerable<NetworkFault> CheckNew(Network network) =>
        Check(network).DistinctBy(fault => (fault.Path.Split('.')[^1], fault.Problem));

    public static IReadOnlyList<string> FaultsOf(Network network) => [.. Check(network).Select(fault => fault.ToString())];

    public static IEnumerable<NetworkFault> Check(Network network)
    {
        NetworkFault?[] faults =
        [
            CheckName(network.Name),
            FieldRules.OneOf("profile", network.HasProfile, network.Profile, "tuned", "paper"),
            FieldRules.OneOf("assignment", network.HasAssignment, network.Assignment, "coverage", "kmeans"),
            FieldRules.OneOf("sensing", network.HasSensing, network.Sensing, SensingMethods),
            FieldRules.OneOf("allocation", network.HasAllocation, network.Allocation, AllocationMethods),
            CheckRadius(network),
            FieldRules.Within(
                "threshold_dbm", network.HasThresholdDbm, network.ThresholdDbm, Limits.LowestLevelDbm, Limits.HighestLevelDbm),
            FieldRules.Within("round_ms", network.HasRoundMs, network.RoundMs, 1, LongestPeriodMs),
            FieldRules.Within("permit_ms", network.HasPermitMs, network.PermitMs, ShortestPermitMs, LongestPeriodMs),
            CheckStaleness(network),
            FieldRules.Within("hold_off_ms", network.HasHoldOffMs, network.HoldOffMs, 0, LongestHoldOffMs),
            .. SpectrumValidator.Check(network.Spectrum),
            .. SharingValidator.Check(network),
            .. SlotSettingsValidator.Check(network),
            .. AccessSettingsValidator.Check(network.Access),
            .. UplinkValidator.Check(network.Uplink, prefix: "uplink."),
            .. StationValidator.Check(network.Stations, network.IsShared()),
            .. ControlsValidator.Check(network),
        ];
        return Array.Exists(faults, fault => fault is not null) ? faults.OfType<NetworkFault>() : CheckCrowding(network);
    }

    // A station's work grows with the square of its neighbours, so a slip in the radius could stall the whole silo.
    private static NetworkFault[] CheckCrowding(Network network)
    {
        // A shared network's stations talk only to the nearest of those within the radius.
        if (network.IsShared() && !network.ListsNeighbours())
        {
            return [];
        }

        Dictionary<string, int> indexById = network.Stations.Index().ToDictionary(each => each.Item.Id, each => each.Index);
        IEnumerable<(int, int)> pairs = network.ListsNeighbours()
            ? network.Stations
                .SelectMany((station, index) => station.Neighbours.Select(id => (index, other: indexById[id])))
                .Select(pair => (Math.Min(pair.index, pair.other), Math.Max(pair.index, pair.other)))
                .Distinct()
            : NeighbourGraph.PairsWithin(
                [.. network.Stations.Select(station => station.ToSite().ToPosition())],
                NetworkDefaults.RadiusMOf(network));
        var neighbours = new int[network.Stations.Count];
        int crowded = pairs.SelectMany(pair => new[] { pair.Item1, pair.Item2 })
            .FirstOrDefault(station => ++neighbours[station] > MostNeighbours, defaultValue: -1);
        string problem = $"has more than {MostNeighbours} neighbours. Check radius_m, and that x and y are metres, not degrees.";
        return crowded < 0 ? [] : [new($"stations[{crowded}]", problem, network.Stations[crowded].Id)];
    }

    private static NetworkFault? CheckName(string name)
    {
        if (NamePattern().IsMatch(name))
        {
            return null;
        }

        string problem = name.Length == 0 ? "missing." : $"{UserText.Quote(name)} is not a usable name.";
        return new("name", $"{problem} Give 1 to 64 letters, digits, '-', '_' or '.', starting with a letter or digit.");
    }

    private static NetworkFault? CheckStaleness(Network network)
    {
        uint roundMs = network.HasRoundMs ? network.RoundMs : NetworkDefaults.RoundMs;
        return network.HasStaleAfterMs && network.StaleAfterMs < roundMs
            ? new("stale_after_ms", $"{network.StaleAfterMs} is shorter than a round. Give at least round_ms, {roundMs}.")
            : null;
    }

    private static NetworkFault? CheckRadius(Network network) => network.HasRadiusM && network.ListsNeighbours()
        ? new("radius_m", "the stations list their neighbours, so a radius would do nothing. Leave out one or the other.")
        : FieldRules.Positive("radius_m", network.HasRadiusM, network.RadiusM);

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]{0,63}\z")]
    private static partial Regex NamePattern();
}
