namespace IoTRan.Spectrum.Sharing;

/// <summary>What a change of channel costs a station of a shared network, and how often it may make one.</summary>
/// <param name="MinStayMs">The least time between two moves, unless an operator forces the second.</param>
/// <param name="OutageMs">How long a move takes the station's network out.</param>
/// <param name="WaitMs">How long a move waits for reports that are still missing nearby.</param>
public sealed record MoveRules(long MinStayMs, long OutageMs, long WaitMs)
{
    public const long UsualMinStayMs = 3_600_000;
    public const long UsualWaitMs = 2000;

    /// <summary>The station only advises, whatever the controls say. Its radio moves once an operator agrees.</summary>
    public bool NeedsApproval { get; init; }

    /// <summary>
    /// The share of a station's packets that a move must save, to repay its outage within the stay. A settled station stays far
    /// longer than it must, so a short least stay does not make moves dearer.
    /// </summary>
    public double Price => (double)OutageMs / Math.Max(MinStayMs, UsualMinStayMs);
}
