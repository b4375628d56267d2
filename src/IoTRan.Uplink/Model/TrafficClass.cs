namespace IoTRan.Uplink.Model;

/// <summary>Packets with one need for speed. Their utility is a falling sigmoid of their mean latency, and 1 at none.</summary>
/// <param name="Name">As the operator gave it.</param>
/// <param name="PacketBits">The size of a packet, or its mean.</param>
/// <param name="SteepnessPerS">How sharply the utility falls (a).</param>
/// <param name="NeedS">The latency at which it falls fastest (b).</param>
/// <param name="Weight">Of its log utility in the total (beta).</param>
public sealed record TrafficClass(string Name, double PacketBits, double SteepnessPerS, double NeedS, double Weight)
{
    /// <summary>The latency by which the utility is all but gone.</summary>
    public double BudgetS => NeedS + (4 / SteepnessPerS);

    /// <summary>Weighted. The paper's form of the utility cancels to 0 for long latencies, and this one does not.</summary>
    public double LogUtility(double latencyS) =>
        Weight * (Softplus(-SteepnessPerS * NeedS) - Softplus(SteepnessPerS * (latencyS - NeedS)));

    /// <summary>The log utility that a further second of latency would cost.</summary>
    public double Price(double latencyS) => Weight * SteepnessPerS * Sigmoid(SteepnessPerS * (latencyS - NeedS));

    /// <summary>How fast the price rises with the latency.</summary>
    public double Curvature(double latencyS) => Price(latencyS) * SteepnessPerS * Sigmoid(SteepnessPerS * (NeedS - latencyS));

    private static double Softplus(double value) => Math.Max(value, 0) + Math.Log(1 + Math.Exp(-Math.Abs(value)));

    private static double Sigmoid(double value) => Math.Exp(Math.Min(value, 0)) / (1 + Math.Exp(-Math.Abs(value)));
}
