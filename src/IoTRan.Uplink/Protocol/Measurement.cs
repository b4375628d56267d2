using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Protocol;

/// <summary>What a node has measured of itself. What it leaves out keeps its last value.</summary>
public sealed record Measurement(
    IReadOnlyDictionary<string, double> ArrivalsPerS, double? SubcarrierBps = null, double? RateBps = null)
{
    /// <summary>Smaller changes than this are not worth a new plan.</summary>
    private const double Notable = 0.02;

    public static Measurement None { get; } = new(new Dictionary<string, double>());

    /// <summary>Whether a plan made for the first rates should be made again for the second.</summary>
    public static bool Matters(Traffic traffic, Aggregator planned, Aggregator now)
    {
        static bool Differ(double first, double second) => Math.Abs(first - second) > Notable * Math.Abs(first);

        // Latency goes by the capacity that is left over, so near overload the least change matters.
        double subcarriers = planned.SubcarrierBps is null ? 0 : planned.LeastSubcarriers(traffic);
        double SpareBps(Aggregator node) => node.RateAt(subcarriers) - traffic.OfferedBps(node.ArrivalsPerS);
        return Differ(planned.RateAt(1), now.RateAt(1))
            || planned.ArrivalsPerS.Zip(now.ArrivalsPerS).Any(rates => Differ(rates.First, rates.Second))
            || Math.Abs(SpareBps(planned) - SpareBps(now)) > 5 * Notable * Math.Abs(SpareBps(planned));
    }

    public Measurement Then(Measurement newer) => new(
        newer.ArrivalsPerS.UnionBy(ArrivalsPerS, rate => rate.Key).ToDictionary(),
        newer.SubcarrierBps ?? SubcarrierBps,
        newer.RateBps ?? RateBps);

    /// <summary>A link keeps its kind: a fixed rate, or a rate for each subcarrier.</summary>
    public Aggregator Onto(Aggregator node, Traffic traffic) => node with
    {
        ArrivalsPerS =
            [.. traffic.Classes.Select((each, index) => ArrivalsPerS.GetValueOrDefault(each.Name, node.ArrivalsPerS[index]))],
        RateBps = node.RateBps is null ? null : RateBps ?? node.RateBps,
        SubcarrierBps = node.SubcarrierBps is null ? null : SubcarrierBps ?? node.SubcarrierBps,
    };
}
