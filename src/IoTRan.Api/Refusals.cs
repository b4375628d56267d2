using IoTRan.Api.V1;

namespace IoTRan.Api;

public static class Refusals
{
    /// <summary>An id that is too long to be real is left out, or thousands of refusals would each keep one.</summary>
    public static Refusal Of(Report report, RefusalCode code, string reason)
    {
        static string Short(string id) => id.Length <= StationValidator.LongestId ? id : "";

        var refusal =
            new Refusal { Station = Short(report.Station), ReportId = report.Id, Code = code, Reason = reason };
        string? node = report.UplinkNode();
        if (node?.Length <= StationValidator.LongestId)
        {
            refusal.Aggregator = node;
        }

        return refusal;
    }
}
