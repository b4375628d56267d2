using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>How large reports may be, and how many may wait. The agent and the silo both go by it.</summary>
public static class ReportSizes
{
    /// <summary>Counted reports that a silo holds for one station of a stream. It refuses the next.</summary>
    public const int MostWaitingStationBytes = 8 << 20;

    /// <summary>Likewise for all the stream's stations.</summary>
    public const int MostWaitingStreamBytes = 16 << 20;

    /// <summary>In a report's list. With more, a silo could refuse to read the request, and end the stream.</summary>
    public const int MostEntries = 500_000;

    private const int OverheadBytes = 256;
    private const int LargestListBytes = 12 << 20;
    private const int LargestOtherBytes = 1 << 20;

    /// <summary>What a report counts for while it waits.</summary>
    public static int CostOf(Report report) => report.CalculateSize() + OverheadBytes;

    /// <summary>Activity, a replay, and a shared network's scans and packets add up: none replaces another.</summary>
    public static bool IsCounted(Report report, bool isShared) =>
        report is { Activity: not null } or { Delivery: not null } or { Energy.AheadMs: > 0 }
        || (isShared && report.Energy is not null);

    /// <summary>Null unless the report or its id is too large to be of any use, or to be sent.</summary>
    public static Refusal? Check(Report report)
    {
        if (Math.Max(report.Station.Length, report.Arrivals?.Aggregator.Length ?? 0) > StationValidator.LongestId)
        {
            RefusalCode code = report.Arrivals is null ? RefusalCode.UnknownStation : RefusalCode.UnknownAggregator;
            return Refusals.Of(report, code, $"an id has {StationValidator.LongestId} characters at most");
        }

        if ((report.Heard?.Devices.Count ?? report.Activity?.Active.Count) > MostEntries)
        {
            return Refusals.Of(report, RefusalCode.TooLarge, $"a report's list has {MostEntries} entries at most");
        }

        int most = report is { Heard: not null } or { Activity: not null } ? LargestListBytes : LargestOtherBytes;
        return report.CalculateSize() <= most
            ? null
            : Refusals.Of(report, RefusalCode.TooLarge, $"a report of this kind takes {most >> 20} MB at most");
    }
}
