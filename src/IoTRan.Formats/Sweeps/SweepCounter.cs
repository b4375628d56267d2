namespace IoTRan.Formats;

/// <summary>The tools stamp times in different ways and hop in different orders, so only a repeated hop ends a sweep.</summary>
public sealed class SweepCounter
{
    private readonly HashSet<double> _hopsSeen = [];

    /// <summary>The one under way included.</summary>
    public long Sweeps { get; private set; }

    /// <summary>In the longest sweep.</summary>
    public int Hops { get; private set; }

    /// <summary>The lowest frequency that any row so far has stated.</summary>
    public double LowHz { get; private set; } = double.PositiveInfinity;

    public double HighHz { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether the row ends one sweep and starts the next.</summary>
    public bool Add(SweepRow row)
    {
        bool startsAnother = _hopsSeen.Count >= InputLimits.HopsPerSweep || !_hopsSeen.Add(row.Stated.LowHz);
        if (startsAnother)
        {
            _hopsSeen.Clear();
            _hopsSeen.Add(row.Stated.LowHz);
        }

        Sweeps += _hopsSeen.Count == 1 ? 1 : 0;
        Hops = Math.Max(Hops, _hopsSeen.Count);
        (LowHz, HighHz) = (Math.Min(LowHz, row.Stated.LowHz), Math.Max(HighHz, row.Stated.HighHz));
        return startsAnother;
    }
}
