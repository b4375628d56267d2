using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Cli.Results;
using IoTRan.Exact.Allocation;
using IoTRan.Formats;
using IoTRan.Radio;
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
        PlanOptions.Method(ChannelMethods.Names, "Default: negotiated, or with --demand ladder and the polish.");

    private static readonly Option<int?> Channels =
        NumberOption.Within("--channels", "M", 1, BandPlan.MostChannels, "Treat a row with a channel from M up as bad.");

    private static readonly Option<int?> Iterations =
        NumberOption.Within("--iterations", "N", 1, 1_000_000, "For negotiated, dual, fast and fast-printed.");

    private static readonly Option<bool?> Polish = new("--polish")
    {
        Description = "Improve the result by swaps: true or false. Default: true for negotiated, or with no --method.",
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
        return (input, new ChannelProblem(graph, rewards, parsed.GetValue(Demand)));
    }

    public static string MethodOf(ParseResult parsed) =>
        parsed.GetValue(Method) ?? Figures.NameOf(ChannelPlanner.UsualMethod(parsed.GetValue(Demand)));

    public static ChannelResult Allocate(ParseResult parsed, ChannelProblem problem, CancellationToken cancellation)
    {
        bool? polishes = parsed.GetValue(Polish) ?? (parsed.GetValue(Method) is null ? true : null);
        var options = new PlanningOptions(
            parsed.GetValue(Iterations), polishes, parsed.GetValue(Claims), parsed.GetValue(Mend));
        string method = MethodOf(parsed);
        parsed.ShowPlanning(method, isSolver: method == ChannelMethods.Exact);
        return ChannelMethods.Run(method, problem, options, parsed.SolverTime(), cancellation);
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        (PlanInput input, ChannelProblem problem) = Read(parsed, cancellation);
        (string method, ChannelResult result) = (MethodOf(parsed), Allocate(parsed, problem, cancellation));
        parsed.ShowProgress(parsed.GetValue(LpBound) ? "finding the bound" : "checking the plan");
        PlanCheck check = PlanChecker.Check(problem, result.Channels);
        double? lpBound = parsed.GetValue(LpBound)
            ? CentralOptimum.RelaxedBound(problem, parsed.SolverTime(), cancellation) ?? throw ProofOutput.OutOfTime()
            : null;

        IEnumerable<(int, double?)> HeldBy(int station) =>
            result.Channels[station].Select(channel => (channel, (double?)problem.Rewards[station][channel]));

        output.Deliver(
            PlanTables.Channels(input.Stations.Select((site, station) => (site.Id, HeldBy(station)))),
            () => ToJson(input, method, result, check, lpBound),
            Summary(input, method, result, check, lpBound));
        if (check.Feasible)
        {
            return CommandRunner.Done;
        }

        parsed.Warn($"the plan by {method} is not feasible{FirstClash(input, check)}. Use --method negotiated.");
        return CommandRunner.CouldNotBeDone;
    }

    private static string FirstClash(PlanInput input, PlanCheck check) => check.Overloaded is [var (station, channel), ..]
        ? $": channel {channel} is held more than once around station {UserText.Quote(input.Stations[station].Id)}"
        : "";

    private static JsonObject ToJson(PlanInput input, string method, ChannelResult result, PlanCheck check, double? lpBound)
    {
        var json = new JsonObject
        {
            ["channels"] = input.ByStation(station => result.Channels[station].ToJsonArray()),
            ["reward"] = check.Reward,
            ["feasible"] = check.Feasible,
            ["method"] = method,
            ["overloaded"] = check.Overloaded.Count,
            ["maximal"] = check.Maximal,
            ["grants"] = check.Grants,
            ["served"] = check.Served,
            ["starved"] = check.Starved,
            ["phases"] = result.Protocol?.Phases,
            ["rounds"] = result.Protocol?.Rounds,
            ["lp_bound"] = lpBound,
            ["skipped"] = input.Skipped.Count,
        };
        json.AddProof(result.Proof);
        return json;
    }

    private static IEnumerable<string> Summary(
        PlanInput input, string method, ChannelResult result, PlanCheck check, double? lpBound)
    {
        foreach (string line in input.Listing(["channels"], station => [result.Channels[station].Ranges()]))
        {
            yield return line;
        }

        string verdict = check.Feasible ? "feasible" : $"NOT FEASIBLE ({check.Overloaded.Count} overloaded)";
        yield return $"{Summaries.Count(check.Grants, "channel")} held, reward {check.Reward:G9}, "
            + $"{Summaries.Count(check.Starved, "station")} starved, by {method}: {verdict}.";
        yield return result.Protocol is { } protocol
            ? $"{Summaries.Count(protocol.Phases, "phase")}, {Summaries.Count(protocol.Rounds, "round")} of messages."
            : ProofOutput.Sentence(result.Proof!);
        if (lpBound is not null)
        {
            yield return $"No feasible plan earns more than {lpBound:G9}.";
        }
    }
}
