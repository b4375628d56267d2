namespace IoTRan.WebConsole.Uplink;

/// <summary>The priorities and subcarriers of the aggregators and the server, and what they give each class.</summary>
public sealed partial class UplinkView
{
    private const string NoPlan = "There is no plan yet.";

    private Note NoUplink => new(
        Tone.Plain,
        "This network has no uplink. Give its file an “uplink” with classes, a server and aggregators, and apply it "
            + $"under Controls. Each aggregator then sends its packets per second to “iotran feed {Place.Network} -”:",
        """{"aggregator": "ma1", "arrivals": {"alarm": 51}}""");

    protected override async Task<Reading> ReadAsync(Place place, Reading? before)
    {
        GetStatusResponse status = await Silo.GetStatusAsync(new() { Network = place.Network });
        return new Reading(
            status.HasUplink ? await Silo.GetUplinkPlanAsync(new() { Network = place.Network }) : null,
            await Silo.ListProblemsAsync(new() { Network = place.Network }));
    }

    private static ValueList<Note?> NotesOn(GetUplinkPlanResponse plan) =>
    [
        Note.If(plan.Fault.Length > 0, Tone.Bad, $"The plan is not being kept up to date: {plan.Fault}"),
        Note.If(
            plan.HeldBack, Tone.Warning, "The network is not live, so a newer plan is held back. Controls shows it."),
    ];

    private static Tile[] TilesOf(GetUplinkPlanResponse plan)
    {
        int overloaded = plan.Aggregators.Count(node => node.Overload.Length > 0);
        bool isUnbounded = plan.Classes.Any(each => each.State == "overloaded");
        string unconfirmed = Count(plan.Aggregators.Count(node => !node.Confirmed), "aggregator");
        string ofUtility = isUnbounded ? "none while queues grow without limit" : $"by {plan.Method}";
        string ofGap = plan.HasGap ? $"after {Count(plan.UtilityByRound.Count, "round")}" : "not known";
        return
        [
            new("Log utility", Number(Given(plan.HasLogUtility, plan.LogUtility)), ofUtility, Tones.BadIf(isUnbounded)),
            new("Gap to the best", Number(Given(plan.HasGap, plan.Gap)), ofGap),
            new("Aggregators", Number(plan.Aggregators.Count), $"{overloaded} overloaded", Tones.BadIf(overloaded > 0)),
            new(
                "Plan",
                plan.HeldBack ? "Outdated" : plan.Settled ? "Settled" : "Changing",
                $"{unconfirmed} not confirmed"),
        ];
    }

    private static Curve UtilityCurve(IReadOnlyList<double> byRound) =>
        new("log utility", byRound.Count, round => round + 1, round => byRound[round]);

    private static Curve SubcarrierCurve(IEnumerable<UplinkNodePlan> nodes) =>
        Curve.Tally("aggregators", nodes.Where(node => node.HasSubcarriers).Select(node => (double)node.Subcarriers));

    private static Row RowOf(UplinkClassOutcome outcome)
    {
        double share = outcome.LatencyS / outcome.NeedS;
        string against = $"{Percent(share)}{(outcome.State == "late" ? ", late" : "")}";
        return new Row(
            outcome.Name,
            [
                outcome.Name,
                outcome.State == "overloaded"
                    ? "unbounded"
                    : WithUnit(Given(outcome.HasLatencyS, 1000 * outcome.LatencyS), "ms"),
                WithUnit(1000 * outcome.NeedS, "ms"),
                outcome.HasLatencyS ? Cell.Bar(against, share) : Words(outcome.State),
                Number(Given(outcome.HasUtility, outcome.Utility)),
            ])
        { Tone = Tones.BadIf(outcome.State is "late" or "overloaded") };
    }

    private static Row RowOf(UplinkNodePlan node, PriorityMix mix)
    {
        string state = Listed(
            node.Overload.TrimEnd('.'),
            node.Silent ? "silent" : null,
            node.Pinned ? "yet to give up subcarriers" : null,
            node.Confirmed ? "confirmed" : "not confirmed");
        return new Row(
            node.Id,
            [
                node.Id.Length == 0 ? "the server" : node.Id,
                string.Join("; ", mix.Orders.Select(each => $"{Percent(each.Share)} {string.Join(" › ", each.Order)}")),
                Number(Given(node.HasSubcarriers, node.Subcarriers)),
                state,
            ])
        { Tone = node.Overload.Length > 0 ? Tone.Bad : node.Silent ? Tone.Warning : Tone.Plain };
    }

    private ValueList<Row> NodeRows(GetUplinkPlanResponse plan)
    {
        string text = ShownPlace.Text ?? "";
        return
        [
            .. plan.Aggregators.Prepend(plan.Server)
                .Where(node => node?.Id.Contains(text, StringComparison.OrdinalIgnoreCase) == true)
                .Select(node => RowOf(node, plan.Mixes[(int)node.Mix]))
                .OrderBy(row => text.Length > 0 && row.Key != text)
                .ThenByDescending(row => row.Tone),
        ];
    }

    /// <param name="Plan">Null if the network has no uplink.</param>
    /// <param name="Problems">The whole network's.</param>
    public sealed record Reading(GetUplinkPlanResponse? Plan, ListProblemsResponse Problems);
}
