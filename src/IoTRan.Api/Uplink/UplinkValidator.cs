using IoTRan.Api.V1;
using static IoTRan.Radio.UplinkLimits;

namespace IoTRan.Api;

/// <summary>
/// What an uplink's settings, and a node's report, must be like. Whether the load can be carried is not judged here.
/// </summary>
public static class UplinkValidator
{
    /// <param name="uplink">The settings, if there are any.</param>
    /// <param name="prefix">What stands before each field's path.</param>
    public static IEnumerable<NetworkFault> Check(UplinkSettings? uplink, string prefix)
    {
        if (uplink is null)
        {
            return [];
        }

        string[] classes = [.. uplink.Classes.Select(each => each.Name)];
        UplinkServer server = uplink.Server ?? new UplinkServer();
        NetworkFault?[] faults =
        [
            CheckCount("classes", uplink.Classes.Count, 1, MostClasses),
            .. CheckNames(classes, index => $"classes[{index}].name"),
            .. uplink.Classes.SelectMany(CheckClass),
            FieldRules.OneOf("service", uplink.HasService, uplink.Service, "exponential", "deterministic"),
            FieldRules.OneOf("method", uplink.HasMethod, uplink.Method, NetworkValidator.UplinkMethods),
            FieldRules.Required("server.rate_bps", server.HasRateBps, "how fast the server works, in bit/s"),
            CheckRate("server.rate_bps", server.HasRateBps, server.RateBps),
            .. CheckArrivals("server.arrivals", server.Arrivals, classes),
            CheckCount("aggregators", uplink.Aggregators.Count, 0, MostAggregators),
            .. CheckNames(uplink.Aggregators.Select(each => each.Id), index => $"aggregators[{index}].id"),
            .. uplink.Aggregators.SelectMany((each, index) => CheckAggregator(each, $"aggregators[{index}]", classes)),
            FieldRules.Within("subcarriers", uplink.HasSubcarriers, uplink.Subcarriers, 0, MostSubcarriers),
            FieldRules.Required(
                "subcarriers", uplink.HasSubcarriers || !uplink.Aggregators.Any(each => each.HasSubcarrierBps),
                "how many there are, since an aggregator has subcarrier_bps"),
        ];
        return faults.OfType<NetworkFault>().Select(fault => fault with { Path = prefix + fault.Path });
    }

    /// <summary>The first thing that is wrong with the report of a node that exists, or null.</summary>
    public static NetworkFault? FaultOf(Arrivals report, IReadOnlyCollection<string> classes, bool hasSubcarriers)
    {
        NetworkFault?[] faults =
        [
            .. CheckArrivals("arrivals", report.PerSecond, classes),
            CheckRate("subcarrier_bps", report.HasSubcarrierBps, report.SubcarrierBps),
            CheckRate("rate_bps", report.HasRateBps, report.RateBps),
            report.HasSubcarrierBps && !hasSubcarriers
                ? new("subcarrier_bps", "this node has a fixed rate. Give rate_bps.")
                : null,
            report.HasRateBps && hasSubcarriers ? new("rate_bps", "this node has subcarriers. Give subcarrier_bps.") : null,
        ];
        return Array.Find(faults, fault => fault is not null);
    }

    private static NetworkFault? CheckCount(string path, int count, int least, int most) =>
        count >= least && count <= most ? null : new(path, $"there are {count}. Give {least} to {most}.");

    private static NetworkFault? CheckRate(string path, bool given, double rateBps) =>
        FieldRules.Within(path, given, rateBps, Tiny, MostBps);

    private static IEnumerable<NetworkFault?> CheckNames(IEnumerable<string> names, Func<int, string> pathOf)
    {
        var seen = new HashSet<string>();
        foreach ((int index, string name) in names.Index())
        {
            string? problem = DeviceIds.FaultOf(name);
            problem ??= seen.Add(name) ? null : $"{UserText.Quote(name)} is used twice. Rename one.";
            yield return problem is null ? null : new NetworkFault(pathOf(index), problem);
        }
    }

    private static IEnumerable<NetworkFault?> CheckClass(UplinkClass each, int index) =>
    [
        FieldRules.Required($"classes[{index}].packet_bytes", each.HasPacketBytes, "the size of a packet"),
        FieldRules.Within($"classes[{index}].packet_bytes", each.HasPacketBytes, each.PacketBytes, Tiny, Huge),
        FieldRules.Required($"classes[{index}].a", each.HasA, "how steeply the utility falls, per second"),
        FieldRules.Within($"classes[{index}].a", each.HasA, each.A, Tiny, Huge),
        FieldRules.Required($"classes[{index}].b", each.HasB, "the latency at which the utility falls, in seconds"),
        FieldRules.Within($"classes[{index}].b", each.HasB, each.B, 0, Huge),
        FieldRules.Within($"classes[{index}].beta", each.HasBeta, each.Beta, Tiny, Huge),
    ];

    private static IEnumerable<NetworkFault?> CheckAggregator(UplinkAggregator each, string path, string[] classes)
    {
        NetworkFault?[] faults =
        [
            each.HasRateBps && each.HasSubcarrierBps ? new(path, "has both rate_bps and subcarrier_bps. Give one.") : null,
            FieldRules.Required(
                $"{path}.rate_bps", each.HasRateBps || each.HasSubcarrierBps, "its link's rate, or subcarrier_bps"),
            CheckRate($"{path}.rate_bps", each.HasRateBps, each.RateBps),
            CheckRate($"{path}.subcarrier_bps", each.HasSubcarrierBps, each.SubcarrierBps),
            .. CheckArrivals($"{path}.arrivals", each.Arrivals, classes),
        ];
        string? id = StationValidator.IsUsableId(each.Id) ? each.Id : null;
        return faults.Select(fault => fault is null ? null : fault with { OwnerId = id, OwnerKind = "aggregator" });
    }

    private static IEnumerable<NetworkFault?> CheckArrivals(
        string path, IReadOnlyDictionary<string, double> arrivals, IReadOnlyCollection<string> classes)
    {
        const int MostNamed = 8;
        foreach ((string name, double perSecond) in arrivals)
        {
            if (!classes.Contains(name))
            {
                string known = string.Join(", ", classes.Take(MostNamed).Select(UserText.Quote));
                string more = classes.Count > MostNamed ? " and so on" : "";
                yield return new($"{path}.{UserText.Quote(name)[1..^1]}", $"no class has this name. Give one of {known}{more}.");
            }
            else if (perSecond is not (>= 0 and <= MostPerSecond))
            {
                yield return FieldRules.Within($"{path}.{name}", given: true, perSecond, 0, MostPerSecond);
            }
        }
    }
}
