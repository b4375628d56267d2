using IoTRan.Api.V1;

namespace IoTRan.Api;

public static class ReportNodes
{
    /// <summary>The node of the uplink that a report is about. Null for a station's report.</summary>
    public static string? UplinkNode(this Report report) =>
        report.Arrivals?.Aggregator ?? report.UplinkConfirmation?.Aggregator;
}
