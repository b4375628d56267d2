namespace IoTRan.Spectrum.Sharing;

/// <summary>Reports arrive one by one, so a neighbourhood's first ones get time to come in before a move is spent.</summary>
internal sealed class FirstReportWait(Neighbourhood neighbours, long startedAtMs)
{
    private const ReportKinds Needed = ReportKinds.Channels | ReportKinds.Neighbours | ReportKinds.Scan;

    private long _ownAtMs = startedAtMs;

    /// <summary>By the station's own radio.</summary>
    public ReportKinds Reported { get; private set; }

    public void Restart(long nowMs) => _ownAtMs = nowMs;

    public void Note(ReportKinds reported, long nowMs)
    {
        if (reported != Reported)
        {
            (Reported, _ownAtMs) = (reported, nowMs);
        }
    }

    /// <summary>Since the last report of a new kind, here or at a neighbour.</summary>
    public long SinceLatestMs(long nowMs) => nowMs - Math.Max(_ownAtMs, neighbours.FirstReportAtMs);

    public bool IsWaiting(MoveRules rules, long nowMs) => SinceLatestMs(nowMs) < rules.WaitMs
        && (!Reported.HasFlag(Needed) || neighbours.Linked.Any(peer => peer.State?.Reported.HasFlag(Needed) != true));
}
