using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Access.Traffic;

namespace IoTRan.Access;

/// <summary>Each device's channel (or preamble), checked, with its figures on the input that it was fitted to.</summary>
public sealed class AccessPlanResult
{
    // The bounds and W are sums taken in different orders.
    private const double Rounding = 1e-8;

    internal AccessPlanResult(IReadOnlyList<string> deviceIds, MethodPlan plan, PlanScore score, double bound)
    {
        Plan = plan;
        Score = score;
        Channels = deviceIds.Zip(plan.ChannelOf ?? []).ToDictionary();
        IsValid =
            !new AccessPlan(plan.ChannelOf ?? [], plan.Channels, Barring).Violations(each => deviceIds[each]).Any();
        LowerBound = Math.Min(CollisionWeight, Math.Max(bound, plan.Proof?.Bound ?? 0));
    }

    /// <summary>As given, or the fewest that were found to meet the target.</summary>
    public int ChannelCount => Plan.Channels;

    /// <summary>By device, its channel from 0. Empty if the devices choose at random.</summary>
    public IReadOnlyDictionary<string, int> Channels { get; }

    /// <summary>The probability with which an active device transmits.</summary>
    public double Barring => Plan.Barring;

    /// <summary>Every device has a channel that exists, and the barring factor is above 0 and at most 1.</summary>
    public bool IsValid { get; }

    /// <summary>The mean number of active pairs that share a channel in a slot, which the plan keeps low.</summary>
    public double CollisionWeight => Score.CollisionWeight;

    /// <summary>No plan has a lower collision weight.</summary>
    public double LowerBound { get; }

    /// <summary>The collision weight meets its bound.</summary>
    public bool IsProvenOptimal => LowerBound >= (1 - Rounding) * CollisionWeight;

    /// <summary>Packets that get through per slot of the trace. Null for a plan from pairs, which do not tell.</summary>
    public double? Throughput => Score.Throughput;

    /// <summary>The same on slots that were held out. On those that it fitted, a short trace flatters a plan.</summary>
    public double? HeldOutThroughput => HeldOut?.Plan.Throughput;

    /// <summary>For a target: no plan meets it with fewer channels.</summary>
    public int? ProvenLeastChannels { get; internal init; }

    public MethodPlan Plan { get; }

    public PlanScore Score { get; }

    public HeldOutScore? HeldOut { get; init; }
}

/// <summary>How a method, and random choice, do on slots that they were not fitted to.</summary>
public sealed record HeldOutScore(long Slots, PlanScore Plan, PlanScore Uniform)
{
    public static HeldOutScore On(ActivityTrace unseen, MethodPlan plan, AccessProblem fitted) =>
        new(unseen.Slots, PlanScore.Of(plan, unseen), PlanScore.Of(MethodPlan.Uniform(fitted, plan.Channels), unseen));
}
