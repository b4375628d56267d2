using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Protocol;

/// <summary>From the server to an aggregator. Each stands alone, so it can be lost, repeated or late.</summary>
public abstract record UplinkRequest;

/// <summary>Opens a negotiation, throughout which the aggregator keeps to these rates.</summary>
internal sealed record Enrol(Traffic Traffic, Aggregator Rates) : UplinkRequest;

/// <summary>Asks for the backlogs under one order.</summary>
internal sealed record Probe(int Subcarriers, int[] Order) : UplinkRequest;

/// <summary>Asks for the backlogs with equal shares on all orders, from which the paper starts.</summary>
internal sealed record ShareEqually(int Subcarriers, double[] TotalsPerS) : UplinkRequest;

/// <summary>Asks for the locally optimal fractions, given what the other nodes add to each class's latency (psi).</summary>
internal sealed record Optimise(int Subcarriers, double[] TotalsPerS, double[] ElsewhereS) : UplinkRequest;

/// <param name="Backlogs">Each class's arrivals times its latency: the packets that it has at the aggregator on average.</param>
public sealed record Reply(double[] Backlogs)
{
    /// <summary>The aggregator is not enrolled in this negotiation.</summary>
    public static Reply Forgotten { get; } = new([]) { IsForgotten = true };

    public bool IsForgotten { get; init; }

    /// <summary>In answer to <see cref="Optimise"/>.</summary>
    public OrderShare[]? Fractions { get; init; }
}

/// <summary>Carries a request and its reply. Null means that one of them was lost.</summary>
public delegate Task<Reply?> Courier(string aggregatorId, Guid negotiation, UplinkRequest request);
