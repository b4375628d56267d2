using IoTRan.Api.V1;
using IoTRan.Radio;
using Content = IoTRan.Api.V1.Report.ContentOneofCase;

namespace IoTRan.Api;

/// <summary>
/// The reports that hold until the next of their kind, so that a controller that has restarted can be told them again.
/// </summary>
internal sealed class StateReports
{
    // While no silo answers, nothing says which ids are real.
    public const int CapacityBytes = 64 << 20;

    private static readonly Content[] Kinds =
    [
        Content.Using, Content.Demand, Content.Want, Content.Heard, Content.Arrivals,
        Content.Neighbours, Content.Airtime,
    ];

    private readonly Dictionary<ReportKey, (Report Report, int Bytes)> _reports = [];
    private long _bytes;

    /// <summary>That of the latest shared network.</summary>
    public BandPlan? Plan { get; set; }

    public bool IsShared { get; set; }

    public IEnumerable<Report> Arrivals =>
        _reports.Values.Select(each => each.Report).Where(report => report.Arrivals is not null);

    public IEnumerable<Report> Of(string station) =>
        Kinds.Select(kind => Find(new(station, kind))).OfType<Report>().Where(IsWorthRepeating);

    public Report? Find(ReportKey key) => _reports.GetValueOrDefault(key).Report;

    /// <summary>Takes a report of any kind.</summary>
    public void Note(Report report)
    {
        if (Kinds.Contains(report.ContentCase) && IsWorthRepeating(report))
        {
            Keep(report);
        }
    }

    public void Keep(Report report)
    {
        (ReportKey key, int bytes) = (ReportKey.Of(report), ReportSizes.CostOf(report));
        Forget(key);
        if (_bytes + bytes <= CapacityBytes)
        {
            _reports[key] = (report, bytes);
            _bytes += bytes;
        }
    }

    public void Forget(string station, bool keepsChannels)
    {
        foreach (Content kind in Kinds.Where(kind => kind != Content.Using || !keepsChannels))
        {
            Forget(new ReportKey(station, kind));
        }
    }

    public void Forget(ReportKey key) => _bytes -= _reports.Remove(key, out var gone) ? gone.Bytes : 0;

    // One that is refused must not take the place of the last good one, and be refused again on every stream.
    private bool IsWorthRepeating(Report report) => report switch
    {
        { Using: { } inUse } => Plan is null || inUse.Channels.All(channel => Plan.Has(channel)),
        { Neighbours: { } neighbours } => NeighbourRules.FaultOf(neighbours) is null,
        { Want: not null } => !IsShared,
        _ => report is { Demand: <= BandPlan.MostChannels, Airtime: >= 0 and <= 1 },
    };
}
