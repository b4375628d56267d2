using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>
/// The counted reports that one stream has carried and its silo has not yet used. Sending no more than the silo will
/// hold keeps the backlog on this side, where confirmations can overtake it.
/// </summary>
public sealed class SendWindow
{
    // Small enough that a few slow stations leave room for the others.
    public const int StationBytes = ReportSizes.MostWaitingStationBytes / 32;
    public const int StreamBytes = ReportSizes.MostWaitingStreamBytes / 4;

    private readonly Dictionary<string, long> _owedBytes = [];
    private readonly Dictionary<string, (Queue<Report> Windows, long Bytes)> _activity = [];
    private long _allOwedBytes;

    public bool IsEmpty => _owedBytes.Count == 0;

    public bool IsOpen => _allOwedBytes < StreamBytes;

    /// <summary>The windows of activity that the silo may not have used, each station's oldest first.</summary>
    public IEnumerable<Report> OwedActivity => _activity.Values.SelectMany(station => station.Windows);

    public bool IsOpenFor(string station) => IsOpen && _owedBytes.GetValueOrDefault(station) < StationBytes;

    public void Lend(Report report, int bytes)
    {
        report.CreditBytes = (uint)bytes;
        _owedBytes[report.Station] = _owedBytes.GetValueOrDefault(report.Station) + bytes;
        _allOwedBytes += bytes;
        if (report.Activity is not null)
        {
            (Queue<Report> windows, long windowBytes) = _activity.GetValueOrDefault(report.Station, ([], 0));
            windows.Enqueue(report);
            _activity[report.Station] = (windows, windowBytes + bytes);
        }
    }

    public void Repay(Credit credit)
    {
        _owedBytes.Remove(credit.Station, out long owed);
        long repaid = Math.Min(owed, long.CreateSaturating(credit.Bytes));
        _allOwedBytes -= repaid;
        if (owed > repaid)
        {
            _owedBytes[credit.Station] = owed - repaid;
        }

        // Credit names no window, but they are used in order, so the newest are the ones still owed for.
        if (_activity.Remove(credit.Station, out var sent) && owed > repaid)
        {
            while (sent.Bytes - sent.Windows.Peek().CreditBytes >= owed - repaid)
            {
                sent.Bytes -= sent.Windows.Dequeue().CreditBytes;
            }

            _activity[credit.Station] = sent;
        }
    }
}
