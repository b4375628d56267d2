using IoTRan.Spectrum.Allocation;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Spectrum.Allocation;

public sealed class SharedCaseTests
{
    public static TheoryData<string> Names => ["alloc-grid", "alloc-ties", "alloc-city"];

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void Greedy_SharedCase_GivesTheExpectedFigures(string name) => AssertFigures(name, ChannelMethod.Greedy, "greedy");

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void DegreeGreedy_SharedCase_GivesTheExpectedFigures(string name) =>
        AssertFigures(name, ChannelMethod.DegreeGreedy, "degree_greedy");

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void Ladder_SharedCase_GivesTheExpectedFigures(string name) => AssertFigures(name, ChannelMethod.Ladder, "ladder");

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void FastPrinted_SharedCase_OverloadsTheExpectedPairs(string name)
    {
        var shared = new SharedCase(name);
        PlanCheck check = shared.Problem.Solve(ChannelMethod.FastPrinted);

        Assert.Equal(shared.Expected["printed_fast_overloaded_pairs_iter50"], check.Overloaded.Count);
        Assert.False(check.Feasible);
    }

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void Negotiated_SharedCase_IsWithinTwoPercentOfTheOptimum(string name)
    {
        var shared = new SharedCase(name);
        double optimum = shared.Expected["milp_optimum"];
        PlanCheck polished = shared.Problem.Solve(ChannelMethod.Negotiated);
        PlanCheck unpolished = shared.Problem.Solve(ChannelMethod.Negotiated, new ChannelPlanOptions(Polish: false));

        Assert.True(polished is { Feasible: true, Maximal: true });
        Assert.InRange(polished.Reward, 0.98 * optimum, optimum + 0.005);
        Assert.InRange(unpolished.Reward, 0.97 * optimum, polished.Reward);
    }

    private static void AssertFigures(string name, ChannelMethod method, string prefix)
    {
        var shared = new SharedCase(name);
        int? demand = shared.Expected.TryGetValue($"{prefix}_demand", out double given) ? (int)given : null;
        ChannelProblem problem = shared.Problem with { Demand = demand };
        ChannelPlan plan = ChannelPlanner.Plan(problem, method, new(Polish: false));
        PlanCheck check = PlanChecker.Check(problem, plan.Channels);

        Assert.True(check is { Feasible: true, Maximal: true });
        Assert.Equal(shared.Expected[$"{prefix}_reward"], check.Reward, precision: 2);
        Assert.Equal(shared.Expected[$"{prefix}_grants"], check.Grants);
        Assert.Equal(shared.Expected[$"{prefix}_starved"], check.Starved);
        Assert.Equal(shared.Expected[$"{prefix}_phases"], plan.Phases);
    }
}
