using IoTRan.Api.V1;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan.Uplink;

/// <summary>A plan in words.</summary>
internal static class UplinkSummary
{
    private const int MostNodesListed = 20;
    private const int MostOrdersListed = 4;
    private const int MostClassesListed = 8;

    public static IEnumerable<string> Lines(GetUplinkPlanResponse plan)
    {
        UplinkNodePlan[] nodes = [plan.Server, .. plan.Aggregators];
        IEnumerable<string[]> orders = nodes.Take(MostNodesListed + 1).SelectMany((node, index) =>
            RowsOf(node, index > 0 && node.Mix == nodes[index - 1].Mix ? null : plan.Mixes[(int)node.Mix]));
        string[] unlisted = nodes.Length > MostNodesListed + 1
            ? [$"For the other {Words.Count(nodes.Length - MostNodesListed - 1, "aggregator")}, give --json."]
            : [];
        return
        [
            .. Summaries.Columns(["node", "subcarriers", "share", "order, highest priority first"], orders),
            .. unlisted,
            "",
            .. Summaries.Columns(["class", "mean latency (s)", "need (s)", "utility", ""], plan.Classes.Select(RowOf)),
            "",
            .. nodes.SelectMany(NotesOn).Take(MostNodesListed),
            .. Verdict(plan),
        ];
    }

    public static string Seconds(double? seconds) => seconds?.ToString("G4", provider: null) ?? "-";

    /// <summary>With no mix, the node has that of the one before it.</summary>
    private static IEnumerable<string[]> RowsOf(UplinkNodePlan node, PriorityMix? mix)
    {
        string[] lead = [node.Id.Length == 0 ? "(server)" : node.Id, node.HasSubcarriers ? $"{node.Subcarriers}" : ""];
        if (mix is null)
        {
            yield return [.. lead, "", "as above"];
            yield break;
        }

        foreach (PriorityOrder part in mix.Orders.Take(MostOrdersListed))
        {
            string rest = part.Order.Count > MostClassesListed ? " > ..." : "";
            yield return [.. lead, Figures.Percent(part.Share), string.Join(" > ", part.Order.Take(MostClassesListed)) + rest];
            lead = ["", ""];
        }

        if (mix.Orders.Skip(MostOrdersListed).ToArray() is [_, ..] others)
        {
            yield return ["", "", Figures.Percent(others.Sum(part => part.Share)),
                $"in {Words.Count(others.Length, "more order")}"];
        }
    }

    private static string[] RowOf(UplinkClassOutcome each) =>
    [
        each.Name,
        each.State == "overloaded" ? "unbounded" : Seconds(each.HasLatencyS ? each.LatencyS : null),
        Seconds(each.NeedS),
        each.HasUtility ? $"{each.Utility:0.000}" : "-",
        each.State switch
        {
            "in_time" => "",
            "late" or "overloaded" => each.State.ToUpperInvariant(),
            _ => each.State.Replace('_', ' '),
        },
    ];

    private static IEnumerable<string> NotesOn(UplinkNodePlan node)
    {
        string name = node.Id.Length == 0 ? "The server" : $"Aggregator {node.Id}";
        string?[] notes =
        [
            node.Overload.Length > 0 ? node.Overload : null,
            node.Pinned ? $"{name} does not confirm its plan, so it keeps its subcarriers." : null,
            node.Silent ? $"{name} has fallen silent, and is planned with its last rates." : null,
        ];
        return notes.OfType<string>();
    }

    private static IEnumerable<string> Verdict(GetUplinkPlanResponse plan)
    {
        if (!plan.HasLogUtility)
        {
            yield return plan.Classes.Any(each => each.State == "unknown")
                ? "There are no figures: the plan is older than some of the classes or aggregators."
                : "OVERLOADED: queues grow without limit, so there is no log utility.";
        }
        else if (!plan.HasGap)
        {
            yield return $"Log utility {plan.LogUtility:F6}, at the latest rates.";
        }
        else
        {
            string rounds = Words.Count(plan.UtilityByRound.Count, "round");
            yield return $"Log utility {plan.LogUtility:F6}, by {plan.Method} in {rounds}. "
                + $"No mix of priority orders is better by more than {plan.Gap:G2}.";
        }

        if (plan.HasSubcarrierGap)
        {
            yield return $"With other subcarriers, none is better by more than {plan.SubcarrierGap:G2}.";
        }
    }
}
