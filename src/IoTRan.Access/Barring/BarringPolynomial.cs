namespace IoTRan.Access.Barring;

/// <summary>A plan's throughput as a function of the barring factor, from how full its channels get.</summary>
public sealed class BarringPolynomial
{
    /// <summary>Smaller differences in throughput are rounding errors.</summary>
    public const double Tie = 1e-12;

    private const int GridSteps = 2000;
    private const int Refinements = 60;

    private readonly (int Active, double Channels)[] _terms;

    /// <param name="channelsHolding">H: entry m is the mean number of channels in a slot with exactly m active devices.</param>
    public BarringPolynomial(IEnumerable<double> channelsHolding) =>
        _terms = [.. channelsHolding.Index().Where(term => term.Index > 0 && term.Item > 0)];

    public double MeanActive => _terms.Sum(term => term.Active * term.Channels);

    /// <summary>W: the mean number of active pairs that share a channel.</summary>
    public double CollisionWeight => _terms.Sum(term => term.Channels * term.Active * (term.Active - 1) / 2);

    /// <summary>The chance that exactly one of so many active devices on a channel transmits.</summary>
    public static double Yield(int active, double barring) =>
        active == 0 ? 0 : active * barring * Math.Pow(1 - barring, active - 1);

    /// <summary>T, in successes per slot.</summary>
    public double Throughput(double barring) => _terms.Sum(term => term.Channels * Yield(term.Active, barring));

    /// <summary>The mean number of channels in a slot on which two or more transmit.</summary>
    public double CollidingChannels(double barring = 1) => _terms
        .Where(term => term.Active > 1)
        .Sum(term => term.Channels * (1 - Math.Pow(1 - barring, term.Active) - Yield(term.Active, barring)));

    /// <summary>
    /// The factor with the highest throughput; 1 on a tie. There can be several peaks, so a grid is scanned first.
    /// </summary>
    public double PeakBarring()
    {
        // The peak for m devices is at 1/m and about as wide, so the grid is geometric. None lies below the fullest channel's.
        double lowest = 1.0 / _terms.Select(term => term.Active).DefaultIfEmpty(1).Max();
        double GridPoint(int step) => Math.Pow(lowest, (double)Math.Clamp(step, 0, GridSteps) / GridSteps);

        int best = Enumerable.Range(0, GridSteps + 1).MaxBy(step => Throughput(GridPoint(step)));
        (double low, double high) = (GridPoint(best + 1), GridPoint(best - 1));
        for (int round = 0; round < Refinements; round++)
        {
            double middle = (low + high) / 2;
            (low, high) = Slope(middle) > 0 ? (middle, high) : (low, middle);
        }

        return Throughput(high) > Throughput(1) + Tie ? high : 1;
    }

    private double Slope(double barring) => _terms.Sum(term => term.Active == 1
        ? term.Channels
        : term.Channels * term.Active * (1 - (term.Active * barring)) * Math.Pow(1 - barring, term.Active - 2));
}
