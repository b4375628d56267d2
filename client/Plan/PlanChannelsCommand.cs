using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Cli.Results;
using IoTRan.Exact;
using IoTRan.Exact.Allocation;
using IoTRan.Radio;
using IoTRan.Spectrum;
using IoTRan.Spectrum.Allocation;

namespace IoTRan.Cli.Plan;

/// <summary>iotran plan channels: which station holds which channels.</summary>
internal static class PlanChannelsCommand
{
    private static readonly Option<string> Stations = PlanOptions.Stations().Needed();
    private static readonly Option<string> Rewards =
        PlanOptions.FileOption("--rewards", "What each available channel earns: station,channel,reward.").Needed();

    private static readonly Option<double?> RadiusM = PlanOptions.RadiusM();
    private static readonly Option<int?> Demand =
        NumberOption.Within("--demand", "N", 0, int.MaxValue, "The most channels that a station gets. Default: no limit.");

    private static readonly Option<string> Method =
        PlanOptions.Method(SolverPlanning.ChannelMethods, "Default: negotiated, or with --demand ladder.");

    private static readonly Option<int?> Channels =
        NumberOption.Within("--channels", "M", 1, BandPlan.MostChannels, "Treat a row with a channel from M up as bad.");

    private static readonly Option<int?> Iterations =
        NumberOption.Within("--iterations", "N", 1, 1_000_000, "For negotiated, dual, fast and fast-printed.");

    private static readonly Option<bool?> Polish = new("--polish")
    {
        Description = "Improve the result by swaps: true or false. Default: true for negotiated and ladder.",
    };

    private static readonly Option<bool> Claims = new("--claims") { Description = "For ladder: take from richer rivals." };
    private static readonly Option<bool> Mend = new("--mend") { Description = "For dual: end on a feasible plan, as live." };
    private static readonly Option<bool> LpBound = new("--lp-bound") { Description = "Also find a reward that no plan exceeds." };

    public static Command Create()
    {
        var command = new Command("channels", "Share the available channels out among the stations.")
        {
            Stations, Rewards, RadiusM, Demand, Method, Channels, Iterations, Polish, Claims, Mend, LpBound,
            PresetOption.Preset, PlanOptions.TimeLimit, CommonOptions.Seed, ResultOutput.Out,
        };
        command.SetLongAction(Run);
        return command.With(ReadingOptions.ForSites);
    }

    public static (PlanInput Input, ChannelProblem Problem) Read(ParseResult parsed, CancellationToken cancellation)
    {
        double radiusM = parsed.ValueOr(RadiusM, parsed.Physics()?.RadiusM);
        var input = new PlanInput(parsed, parsed.GetRequiredValue(Stations), cancellation);
        int mostChannels = parsed.GetValue(Channels) ?? parsed.PresetNumbers() ?? BandPlan.MostChannels;
        double[][] rewards = input.ReadRewards(parsed.GetRequiredValue(Rewards), mostChannels);
        if (parsed.PresetChannels() is { } allowed)
        {
            rewards =
                [.. rewards.Select(row => row.Select((each, channel) => allowed.Contains(channel) ? each : 0).ToArray())];
        }

        var graph = new NeighbourGraph(input.Positions, radiusM);
        return (input, new ChannelProblem(graph, rewards, parsed.GetValue(Demand)) { StationIds = input.Ids });
    }

    public static string MethodOf(ParseResult parsed, ChannelProblem problem) =>
        parsed.GetValue(Method) ?? problem.UsualMethod.ToName();

    public static ChannelPlanResult Plan(ParseResult parsed, ChannelProblem problem, CancellationToken cancellation)
    {
        var options = new ChannelPlanOptions(
            parsed.GetValue(Iterations), parsed.GetValue(Polish), parsed.GetValue(Claims), parsed.GetValue(Mend));
        string method = MethodOf(parsed, problem);
        if (method == ChannelMethod.Ladder.ToName() && options.Polish == false)
        {
            parsed.Warn(
                "with --polish false, ladder looks only at which channels are available, not at their rewards.");
        }

        parsed.ShowPlanning(method, isSolver: method == SolverPlanning.Exact);
        return SolverPlanning.PlanChannels(problem, method, options, parsed.SolverTime(), cancellation);
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        (PlanInput input, ChannelProblem problem) = Read(parsed, cancellation);
        ChannelPlanResult plan = Plan(parsed, problem, cancellation);
        parsed.ShowProgress("finding the bound");
        double? lpBound = parsed.GetValue(LpBound)
            ? CentralOptimum.RelaxedBound(problem, parsed.SolverTime(), cancellation) ?? throw ProofOutput.OutOfTime()
            : null;

        string method = MethodOf(parsed, problem);
        IEnumerable<(int, double?)> HeldBy(int station) =>
            plan.Held[station].Select(channel => (channel, (double?)problem.Rewards[station][channel]));
        output.Deliver(
            PlanTables.Channels(input.Ids.Select((id, station) => (id, HeldBy(station)))),
            () => ToJson(input, method, plan, lpBound),
            input.Listing(["channels"], station => [plan.Held[station].Ranges()])
                .Concat(Summary(method, plan, lpBound)));
        if (plan.IsValid)
        {
            return CommandRunner.Done;
        }

        string clash = plan.Check.Overloaded is [var (centre, shared), ..]
            ? $": channel {shared} is held more than once around station {UserText.Quote(input.Ids[centre])}"
            : "";
        parsed.Warn($"the plan by {method} is not feasible{clash}. Use --method negotiated.");
        return CommandRunner.CouldNotBeDone;
    }

    private static JsonObject ToJson(PlanInput input, string method, ChannelPlanResult plan, double? lpBound) =>
        new JsonObject
        {
            ["channels"] = input.ByStation(station => plan.Held[station].ToJsonArray()),
            ["reward"] = plan.Reward,
            ["feasible"] = plan.IsValid,
            ["method"] = method,
            ["overloaded"] = plan.Check.Overloaded.Count,
            ["maximal"] = plan.Check.Maximal,
            ["grants"] = plan.Check.Grants,
            ["served"] = plan.Check.Served,
            ["starved"] = plan.StarvedStations,
            ["phases"] = plan.Protocol?.Phases,
            ["rounds"] = plan.Protocol?.Rounds,
            ["lp_bound"] = lpBound,
            ["skipped"] = input.Files.Skipped,
        }.AddProof(plan.Proof);

    private static IEnumerable<string> Summary(string method, ChannelPlanResult plan, double? lpBound)
    {
        string verdict = plan.IsValid ? "feasible" : $"NOT FEASIBLE ({plan.Check.Overloaded.Count} overloaded)";
        yield return $"{Words.Count(plan.Check.Grants, "channel")} held, reward {plan.Reward:G9}, "
            + $"{Words.Count(plan.StarvedStations, "station")} starved, by {method}: {verdict}.";
        yield return plan.Protocol is { } protocol
            ? $"{Words.Count(protocol.Phases, "phase")}, {Words.Count(protocol.Rounds, "round")} of messages."
            : ProofOutput.Lines(plan.Proof).Single();
        if (lpBound is not null)
        {
            yield return $"No feasible plan earns more than {lpBound:G9}.";
        }
    }
}
