using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Silo.Radios;

/// <summary>Why a report is refused.</summary>
internal sealed record ReportFault(RefusalCode Code, string Reason)
{
    public static ReportFault? Of(RefusalCode code, string? reason) => reason is null ? null : new(code, reason);
}

/// <summary>Finds what is wrong with one report.</summary>
internal static class ReportChecks
{
    public static ReportFault? Check(Report report, NetworkView network, Hello hello)
    {
        if (report.HasUnreadable)
        {
            return new(RefusalCode.Unreadable, report.Unreadable);
        }

        if (network.Settings is not { Plan: var plan } settings)
        {
            return new(RefusalCode.UnknownNetwork, NetworkNames.Missing(network.Name));
        }

        bool isEnergy = report.Energy is not null && !network.IsShared;
        if (hello.SensorOnly && !isEnergy && (IsFromRadio(report) || report.Want is not null || report.Arrivals is not null))
        {
            return new(RefusalCode.Unexpected, "a sensor reports only energy, and not in a shared network");
        }

        if (report.Lorawan is not null)
        {
            return ReportFault.Of(RefusalCode.BadLorawan, FeedHealthRules.FaultOf(report.Lorawan));
        }

        if (report.UplinkNode() is not null || report is { AskProgress: true, Station: "" })
        {
            return report.Arrivals is null ? null : network.Uplink.Check(report.Arrivals);
        }

        string exclusive = network.IsShared ? "an exclusive network, and " : "";
        return report switch
        {
            _ when !network.Has(report.Station) => new(
                RefusalCode.UnknownStation, $"network {network.Name} has no station {UserText.Quote(report.Station)}"),
            { Demand: > BandPlan.MostChannels } =>
                new(RefusalCode.DemandOutOfRange, $"demand {report.Demand} is above {BandPlan.MostChannels}"),
            _ when hello.AllocatorOnly && IsFromRadio(report) =>
                new(RefusalCode.Unexpected, "an allocator reports only what stations want, not what radios find"),
            { Want: not null } when !settings.IsAllocatedExternally => new(
                RefusalCode.Unexpected, $"\"want\" needs {exclusive}\"allocation\": \"external\" in the network file"),
            { Want: { } want } => CheckChannels(want.Channels, plan),
            { Energy: not null } => EnergyChecks.Check(report, plan, network.IsShared),
            { Heard: { } heard } => ReportFault.Of(RefusalCode.BadHeard, HeardRules.FaultOf(heard)),
            { Activity: { } activity } => ReportFault.Of(RefusalCode.BadActivity, ActivityRules.FaultOf(activity)),
            _ => SharedReportChecks.Covers(report) ? SharedReportChecks.Check(report, network, plan) : null,
        };
    }

    public static bool HasNoRadio(this Hello hello) => hello.AllocatorOnly || hello.SensorOnly;

    public static bool IsFromRadio(Report report) =>
        report.Energy is not null || report.HasDemand || report.Heard is not null || report.Activity is not null
        || SharedReportChecks.Covers(report);

    public static ReportFault? CheckChannel(long channel, BandPlan plan) => plan.Has(channel) ? null : new(
        RefusalCode.ChannelOutOfRange, $"channel {channel} is out of range: the channels are {plan.NumbersInWords}");

    public static ReportFault? CheckChannels(IEnumerable<uint> channels, BandPlan plan) =>
        channels.Select(channel => CheckChannel(channel, plan)).FirstOrDefault(fault => fault is not null);
}
