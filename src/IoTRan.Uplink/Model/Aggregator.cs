namespace IoTRan.Uplink.Model;

/// <summary>An aggregator (the paper's MA). Its link has a fixed rate, or a rate for each subcarrier that it is given.</summary>
public sealed record Aggregator(string Id, double[] ArrivalsPerS, double? RateBps, double? SubcarrierBps = null)
{
    /// <summary>A count that is not the planner's to change.</summary>
    public int? PinnedSubcarriers { get; init; }

    public bool Bids => SubcarrierBps is not null && PinnedSubcarriers is null;

    public double RateAt(double subcarriers) => RateBps ?? subcarriers * SubcarrierBps!.Value;

    /// <summary>The fewest that keep its load below 1. A load of exactly 1 has infinite latency.</summary>
    public long LeastSubcarriers(Traffic traffic) =>
        (long)Math.Min(Math.Floor(traffic.OfferedBps(ArrivalsPerS) / SubcarrierBps!.Value / Feasibility.MostLoad), 1e15) + 1;

    public QueueNode NodeAt(Traffic traffic, double subcarriers) =>
        new(traffic, ArrivalsPerS, RateAt(subcarriers), isPreemptive: false);
}
