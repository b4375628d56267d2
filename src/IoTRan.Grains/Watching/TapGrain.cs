using Google.Protobuf;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Grains.Watching;

/// <summary>Keeps a bounded backlog, so a slow recorder loses reports, is told so, and holds up no radio.</summary>
[GrainType("tap")]
public sealed class TapGrain(TimeProvider time) : Grain, ITapGrain
{
    /// <summary>A page ends with the report that takes it past this, so it stays under gRPC's usual 4 MB.</summary>
    public const int LargestReportBytes = 3 << 19;

    private const long MostKeptBytes = 32 << 20;
    private const int OverheadBytes = 64;
    private const int WantedForMs = 10_000;

    private readonly string _activation = $"{Guid.NewGuid():N}";

    // By their number in this activation, which counts lost ones too. Encoded, they take a fraction of the memory.
    private readonly Dictionary<ulong, byte[]> _reports = [];
    private ulong _first;
    private ulong _end;
    private Guid? _recording;
    private long _keptBytes;
    private long _readAtMs;

    public Task<Guid?> Offer(ListReportsResponse batch)
    {
        _recording = time.MonotonicMs - _readAtMs < WantedForMs ? _recording : null;
        foreach (byte[] report in batch.Reports.Select(report => report.ToByteArray()))
        {
            _reports[_end++] = report;
            _keptBytes += report.Length + OverheadBytes;
        }

        _end += batch.Lost;
        while (_first < _end && (_recording is null || _keptBytes > MostKeptBytes))
        {
            _keptBytes -= _reports.Remove(_first++, out byte[]? report) ? report.Length + OverheadBytes : 0;
        }

        return Task.FromResult(_recording);
    }

    public Task<ListReportsResponse?> Read(string cursor) => Task.FromResult(cursor.Split('.') switch
    {
        [""] => StartRecording(isInterrupted: false),
        [var activation, var number] when ulong.TryParse(number, out ulong after) =>
            activation == _activation && _recording is not null
                ? PageAfter(after)
                : StartRecording(isInterrupted: true),
        _ => null,
    });

    public Task Retire()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private ListReportsResponse StartRecording(bool isInterrupted)
    {
        _recording = Guid.NewGuid();
        return new ListReportsResponse(PageAfter(_end)) { Interrupted = isInterrupted };
    }

    private ListReportsResponse PageAfter(ulong after)
    {
        _readAtMs = time.MonotonicMs;
        var page = new ListReportsResponse();
        ulong next = Math.Max(after, _first);
        for (int bytes = 0; next < _end && bytes < LargestReportBytes; next++)
        {
            if (_reports.TryGetValue(next, out byte[]? report))
            {
                page.Reports.Add(RecordedReport.Parser.ParseFrom(report));
                bytes += report.Length;
            }
        }

        page.Cursor = $"{_activation}.{next}";
        page.Lost = next - after - (ulong)page.Reports.Count;
        return page;
    }
}
