using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Uplink;
using IoTRan.Uplink.Live;

namespace IoTRan.Silo.Radios;

/// <summary>The checks of an uplink's reports that need its settings.</summary>
internal sealed class UplinkRules(string network, UplinkLoopSettings? settings)
{
    private readonly string[] _classes = [.. settings?.Declared.Traffic.Classes.Select(each => each.Name) ?? []];
    private readonly Dictionary<string, bool> _hasSubcarriers = (settings?.Declared.Aggregators ?? [])
        .Select(each => (each.Id, each.Bids)).Append((UplinkOutcome.ServerId, false)).ToDictionary();

    public static string Missing(string network) => $"Network {network} has no \"uplink\" in its file.";

    public bool Has(string node) => settings is not null && _hasSubcarriers.ContainsKey(node);

    public ReportFault? Check(Arrivals arrivals)
    {
        string node = arrivals.Aggregator;
        if (settings is null || !_hasSubcarriers.TryGetValue(node, out bool hasSubcarriers))
        {
            string reason =
                settings is null ? Missing(network) : $"network {network} has no aggregator {UserText.Quote(node)}";
            return new(RefusalCode.UnknownAggregator, reason);
        }

        string? fault = UplinkValidator.FaultOf(arrivals, _classes, hasSubcarriers)?.ToString();
        return ReportFault.Of(RefusalCode.BadArrivals, fault);
    }
}
