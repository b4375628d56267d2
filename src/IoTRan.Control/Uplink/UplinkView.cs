using IoTRan.Api.V1;
using IoTRan.Control.Finding;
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
    public string[] Unconfirmed { get; init; } = [];

    private bool IsHeldBack => Advice.Nodes.Length > 0;

    private NodePlan[] Overloaded =>
        [.. Plan?.Aggregators.Prepend(Plan.Server).Where(node => node.Overload is not null) ?? []];

    private string[] Stoppage => Fault is null ? [] : [$"The uplink's plan is not being kept up to date: {Fault}"];

    public LoopHealth ToHealth() => new(IsSettled && !IsOnOldSettings, IsHeldBack, Faults())
    {
        IsOnOldSettings = IsOnOldSettings && Fault is null,
        Unconfirmed = Unconfirmed.Length,
        Overloaded = Overloaded.Length,
    };

    public ListProblemsResponse ToProblems()
    {
        var problems = ProblemList.OfFaults(station: "", Stoppage);
        problems.Add(ProblemKind.Overloaded, Overloaded, node => OfNode(node.Id, node.Overload!));
        problems.Add(
            ProblemKind.Late,
            [.. Plan?.ClassOutcomes().Where(each => each.State is "late" or "overloaded") ?? []],
            each => (Subject.Class, each.Name, WhyLate(each)));
        problems.Add(
            ProblemKind.Silent,
            Ids.Sorted(Silent),
            node => OfNode(node, "It has stopped reporting. Its last rates still count."));
        problems.Add(
            ProblemKind.Unconfirmed,
            Ids.Sorted(Unconfirmed),
            node => OfNode(node, "Its agent has yet to confirm its orders."));
        return problems.ToResponse();
    }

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

    private static (Subject, string, string) OfNode(string id, string detail) =>
        (id == UplinkOutcome.ServerId ? Subject.Server : Subject.Aggregator, id, detail);

    private static string WhyLate(UplinkClassOutcome outcome) => outcome.HasLatencyS
        ? $"Its packets take {outcome.LatencyS:0.######} s, and are needed within {outcome.NeedS:0.######} s."
        : "Its queue grows without limit.";

    private string[] Faults() => Overloaded.Length is > 0 and int nodes
        ? [.. Stoppage, $"The uplink is overloaded at {nodes} of its nodes."]
        : Stoppage;
}
