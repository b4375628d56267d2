using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Radio;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Planning;

namespace IoTRan.Control.Uplink;

/// <summary>What operators are told of a network's uplink at one moment.</summary>
/// <param name="Plan">Judged at the latest rates. Null before the first.</param>
/// <param name="IsSettled">All that was reported has been acted on.</param>
/// <param name="Fault">Why the plan stays as it is, or null.</param>
/// <param name="Advice">What would change, were the network live.</param>
internal sealed record UplinkView(UplinkOutcome? Plan, bool IsSettled, string? Fault, UplinkAdvice Advice)
{
    /// <inheritdoc cref="LoopHealth.IsOnOldSettings"/>
    public bool IsOnOldSettings { get; init; }

    public HashSet<string> Silent { get; init; } = [];

    public HashSet<string> Pinned { get; init; } = [];

    /// <summary>The nodes whose agents have confirmed their part of the plan.</summary>
    public HashSet<string> Confirmed { get; init; } = [];

    /// <inheritdoc cref="LoopHealth.Unconfirmed"/>
    public int Unconfirmed { get; init; }

    private bool IsHeldBack => Advice.Nodes.Length > 0;

    private int Overloaded => Plan?.Aggregators.Append(Plan.Server).Count(node => node.Overload is not null) ?? 0;

    public LoopHealth ToHealth() => new(IsSettled && !IsOnOldSettings, IsHeldBack, [.. Faults()])
    {
        IsOnOldSettings = IsOnOldSettings && Fault is null,
        Unconfirmed = Unconfirmed,
        Overloaded = Overloaded,
    };

    public GetUplinkPlanResponse ToPlan(UplinkMethod method)
    {
        GetUplinkPlanResponse response = Plan?.ToResponse(method) ?? new() { Method = method.ToName() };
        response.HeldBack = IsHeldBack;
        response.Settled = IsSettled && !IsHeldBack && Fault is null;
        response.Fault = Fault ?? "";
        foreach (UplinkNodePlan node in response.Aggregators.Append(response.Server).OfType<UplinkNodePlan>())
        {
            node.Confirmed = Confirmed.Contains(node.Id);
            node.Silent = Silent.Contains(node.Id);
            node.Pinned = Pinned.Contains(node.Id);
        }

        return response;
    }

    public GetAdviceResponse ToAdvice() => new()
    {
        Uplink = { Advice.Nodes },
        Subcarriers =
        {
            Advice.Subcarriers.Select(move =>
                new SubcarrierAdvice { Aggregator = move.Aggregator, From = (uint)move.From, To = (uint)move.To }),
        },
    };

    private IEnumerable<string> Faults()
    {
        if (Fault is not null)
        {
            yield return $"The uplink's plan is not being kept up to date: {Fault}";
        }

        if (Overloaded > 0)
        {
            yield return $"The uplink is overloaded at {Overloaded} of its nodes.";
        }
    }
}
