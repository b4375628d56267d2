using System.Runtime.InteropServices;
using IoTRan.Access.Live;
using IoTRan.Control.Loops;
using IoTRan.Radio;

namespace IoTRan.Control.Access;

/// <summary>
/// One station's side of <see cref="DeviceOwners"/>. Windows of activity wait here until it is known which of their
/// devices are the station's own.
/// </summary>
/// <param name="start">The loop's.</param>
/// <param name="worker">Makes the calls, one at a time, so that their answers apply in order.</param>
internal sealed class OwnedDevices(LoopStart start, Worker worker)
{
    private const int ReportEveryMs = DeviceOwners.HeartbeatMs / 2;
    private const int ReportInHandoverEveryMs = 100;

    private readonly List<ActivityWindow> _unclaimed = [];
    private Guid _version;
    private bool _isHandingOver;
    private bool _isReportAskedFor;
    private long? _connectedAtMs;
    private long? _askedAtMs;
    private long? _answeredAtMs;

    /// <summary>Windows whose devices have been claimed, oldest first.</summary>
    public Queue<ActivityWindow> Claimed { get; } = [];

    public bool HasWindows => _unclaimed.Count + Claimed.Count > 0;

    /// <summary>No other station can have taken over a device without this one's knowing.</summary>
    public bool IsCurrent => NowMs - _answeredAtMs < DeviceOwners.ShortestSilenceMs;

    public bool IsSettled => !HasWindows && !_isReportAskedFor && !IsHandingOver;

    private bool IsHandingOver => _isHandingOver && NowMs - _connectedAtMs < DeviceOwners.ShortestSilenceMs;

    private long NowMs => start.Time.MonotonicMs;

    /// <summary>Any call of a stream's shows that the station is there to look after its devices.</summary>
    public void Add(IEnumerable<ActivityWindow> windows)
    {
        _unclaimed.AddRange(windows);
        _connectedAtMs = NowMs;
        _isReportAskedFor |= _unclaimed.Count > 0 || !(NowMs - _askedAtMs < ReportEveryMs);
    }

    /// <summary>Reports to the owners if that is due. If it has to wait, says for how many milliseconds.</summary>
    /// <param name="networkVersion">That of the station's settings.</param>
    /// <param name="complete">Adds what the station's plan has to say.</param>
    /// <param name="accept">Takes the answer.</param>
    public long? Step(long networkVersion, Func<OwnerReport, OwnerReport> complete, Action<OwnerAnswer> accept)
    {
        if (worker.IsBusy || !(_isReportAskedFor || IsHandingOver))
        {
            return null;
        }

        int pauseMs = worker.Fault is not null ? ReportEveryMs : _isReportAskedFor ? 0 : ReportInHandoverEveryMs;
        if (_askedAtMs + pauseMs - NowMs is > 0 and long waitMs)
        {
            return waitMs;
        }

        int windows = _unclaimed.Count;
        OwnerReport report = complete(new(start.Station, _version) { IsConnected = true, Wakes = CountWakes() });
        long askedAtMs = NowMs;
        _askedAtMs = askedAtMs;
        worker.Call(_ => start.Peers.ClaimDevicesAsync(report, networkVersion), answer =>
        {
            _version = answer.Version;
            _isHandingOver = answer.IsHandingOver;
            _answeredAtMs = askedAtMs;
            _unclaimed[..windows].ForEach(Claimed.Enqueue);
            _unclaimed.RemoveRange(0, windows);
            _isReportAskedFor = _unclaimed.Count > 0 || !IsCurrent;
            accept(answer);
        });
        return null;
    }

    // In how many slots each device was heard.
    private Dictionary<string, int>? CountWakes()
    {
        Dictionary<string, int> wakes = new(_unclaimed.FirstOrDefault()?.Ids.Length ?? 0);
        foreach (ActivityWindow window in _unclaimed)
        {
            var counts = new int[window.Ids.Length];
            foreach (int[] slot in window.Heard)
            {
                foreach (int place in slot)
                {
                    counts[place]++;
                }
            }

            for (int place = 0; place < counts.Length; place++)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(wakes, window.Ids[place], out _) += counts[place];
            }
        }

        return _unclaimed.Count == 0 ? null : wakes;
    }
}
