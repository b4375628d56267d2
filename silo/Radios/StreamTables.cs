using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Silo.Radios;

/// <summary>Bounds what one stream's lanes keep for as long as it lasts: its nodes, and its lists of devices.</summary>
internal sealed class StreamTables
{
    // A node that has been removed must still be heard to give its subcarriers up, even on a new stream.
    public const int MostUnknownNodes = 256;

    private readonly HashSet<string> _nodes = [];
    private readonly Dictionary<string, int> _heardByStation = [];
    private int _unknownNodes;
    private int _heard;

    /// <summary>Enters a report that has passed every other check, or says why there is no room.</summary>
    public ReportFault? TryEnter(Report report, NetworkView network) => report switch
    {
        { Heard: { } heard } => TryEnterList(report, heard.Devices.Count),
        _ when report.UplinkNode() is { } node => TryEnterNode(node, network),
        _ => null,
    };

    private ReportFault? TryEnterNode(string node, NetworkView network)
    {
        bool isUnknown = !_nodes.Contains(node) && !network.Uplink.Has(node);
        if (isUnknown && (_unknownNodes == MostUnknownNodes || node.Length > StationValidator.LongestId))
        {
            string reason = $"network {network.Name} has no aggregator {UserText.Quote(node)}, "
                + $"and a stream may confirm for {MostUnknownNodes} removed ones at most";
            return new(RefusalCode.UnknownAggregator, reason);
        }

        _unknownNodes += isUnknown ? 1 : 0;
        _nodes.Add(node);
        return null;
    }

    private ReportFault? TryEnterList(Report report, int devices)
    {
        int total = _heard - _heardByStation.GetValueOrDefault(report.Station) + devices;
        if (total > HeardRules.MostPerStream)
        {
            string reason = $"heard: this stream's lists would have over {HeardRules.MostPerStream} entries in all. "
                + "List only the strongest devices.";
            return new(RefusalCode.BadHeard, reason);
        }

        (_heard, _heardByStation[report.Station]) = (total, devices);
        return null;
    }
}
