using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;
using static IoTRan.Silo.Radios.ReportChecks;
using Content = IoTRan.Api.V1.Report.ContentOneofCase;

namespace IoTRan.Silo.Radios;

/// <summary>Finds what is wrong with the reports that only a shared network takes.</summary>
internal static class SharedReportChecks
{
    private const int MostNamed = 5;

    public static bool Covers(Report report) =>
        report.ContentCase is Content.Using or Content.Neighbours or Content.Airtime or Content.Delivery;

    public static ReportFault? Check(Report report, NetworkView network, BandPlan plan)
    {
        if (!network.IsShared)
        {
            string field = report.ContentCase.ToString().ToLowerInvariant();
            return new(RefusalCode.Unexpected, $"\"{field}\" needs \"sharing\": \"shared\" in the network file");
        }

        return report switch
        {
            { Using: { } inUse } when inUse.Channels.Count > plan.Count =>
                new(RefusalCode.ChannelOutOfRange, $"using: there are only {plan.Count} channels. List each once."),
            { Using: { } inUse } => CheckChannels(inUse.Channels, plan),
            { Neighbours: { } neighbours } => NeighbourRules.FaultOf(neighbours) is { } fault
                ? new(RefusalCode.BadNeighbours, fault)
                : CheckKnown(report, network),
            { Delivery: { } count } when count.Delivered > count.Sent => new(
                RefusalCode.BadDelivery,
                $"delivery.delivered: {count.Delivered} is more than the {count.Sent} sent. Count each packet once."),
            { Delivery: { } count } => CheckChannel(count.Channel, plan),
            { Airtime: not (>= 0 and <= 1) } => new(
                RefusalCode.BadAirtime,
                $"airtime: {report.Airtime} is out of range. Give a share of time from 0 to 1."),
            _ => null,
        };
    }

    /// <summary>What is still used of a list of neighbours when it names a stranger, or the station itself.</summary>
    public static Report WithKnownNeighbours(Report report, NetworkView network) => new(report)
    {
        Neighbours = new NeighbourLevels
        {
            Stations = { report.Neighbours.Stations.Where(heard => IsNeighbour(heard, report, network)) },
        },
    };

    private static bool IsNeighbour(NeighbourLevel heard, Report report, NetworkView network) =>
        heard.Station != report.Station && network.Has(heard.Station);

    private static ReportFault? CheckKnown(Report report, NetworkView network)
    {
        string[] others =
        [
            .. report.Neighbours.Stations.Where(heard => !IsNeighbour(heard, report, network)).Select(heard =>
                $"{UserText.Quote(heard.Station)} ({(heard.Station == report.Station ? "itself" : "unknown")})"),
        ];
        if (others.Length == 0)
        {
            return null;
        }

        string more = others.Length > MostNamed ? $" and {others.Length - MostNamed} more" : "";
        string reason = $"neighbours: left out {string.Join(", ", others.Take(MostNamed))}{more}, and used the rest. "
            + $"List only the other stations of network {network.Name}.";
        return new(RefusalCode.UnknownNeighbour, reason);
    }
}
