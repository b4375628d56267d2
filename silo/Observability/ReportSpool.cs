using IoTRan.Api.V1;
using IoTRan.Grains.Watching;
using IoTRan.Radio;

namespace IoTRan.Silo.Observability;

/// <summary>One network's reports on their way from this silo to its tap. It takes none with no recorder.</summary>
internal sealed class ReportSpool(TimeProvider time)
{
    private const int MostBytes = 16 << 20;

    private readonly Lock _gate = new();
    private ListReportsResponse _batch = new();
    private int _bytes;
    private volatile object? _recording;

    /// <summary>Null while nobody is recording. It changes when a recorder joins.</summary>
    public Guid? Recording
    {
        get => (Guid?)_recording;
        set => _recording = value;
    }

    public int Waiting => _batch.Reports.Count;

    public void Add(Report report)
    {
        if (_recording is null)
        {
            return;
        }

        var recorded = new RecordedReport { UnixMs = time.UnixMs, Report = report };
        int bytes = recorded.CalculateSize();
        lock (_gate)
        {
            if (_bytes >= MostBytes || bytes > TapGrain.LargestReportBytes)
            {
                _batch.Lost++;
                return;
            }

            _batch.Reports.Add(recorded);
            _bytes += bytes;
        }
    }

    /// <summary>Takes a batch that did not reach the tap.</summary>
    public void CountLost(ListReportsResponse batch)
    {
        lock (_gate)
        {
            _batch.Lost += batch.Lost + (ulong)batch.Reports.Count;
        }
    }

    public ListReportsResponse Take()
    {
        lock (_gate)
        {
            ListReportsResponse batch = _batch;
            _batch = new ListReportsResponse();
            _bytes = 0;
            return batch;
        }
    }
}
