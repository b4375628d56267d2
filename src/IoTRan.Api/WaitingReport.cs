using Google.Protobuf;
using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>
/// A report in a queue. As objects, reports take many times their size. But packing costs time, so only a backlog is
/// packed.
/// </summary>
public readonly struct WaitingReport
{
    private readonly Report? _report;
    private readonly byte[]? _packed;

    private WaitingReport(Report? report, byte[]? packed, int bytes)
    {
        _report = report;
        _packed = packed;
        Bytes = bytes;
    }

    /// <inheritdoc cref="ReportSizes.CostOf"/>
    public int Bytes { get; }

    public static WaitingReport Of(Report report, bool isBacklog) =>
        new(isBacklog ? null : report, isBacklog ? report.ToByteArray() : null, ReportSizes.CostOf(report));

    public Report Unpack() => _report ?? Report.Parser.ParseFrom(_packed);
}
