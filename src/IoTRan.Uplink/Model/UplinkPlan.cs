namespace IoTRan.Uplink.Model;

/// <summary>Each node's mix of priority orders, and what the formulas say of them.</summary>
/// <param name="Server">The server's mix.</param>
/// <param name="Aggregators">In the problem's order. Aggregators with one mix share one array.</param>
/// <param name="Subcarriers">Likewise, with 0 for a fixed rate.</param>
/// <param name="LatenciesS">Each class's mean, from end to end.</param>
/// <param name="LogUtility">The paper's F.</param>
/// <param name="Gap">With these subcarriers, no mix of priority orders has a log utility higher by more than this.</param>
/// <param name="UtilityByRound">The log utility after each round of the protocol.</param>
public sealed record UplinkPlan(
    OrderShare[] Server, OrderShare[][] Aggregators, int[] Subcarriers, double[] LatenciesS, double LogUtility, double Gap,
    double[] UtilityByRound)
{
    /// <summary>As the gap, but over all ways to share the subcarriers out. Null if the method gives no such bound.</summary>
    public double? SubcarrierGap { get; init; }
}
