using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Results;
using IoTRan.Control.Uplink;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Uplink;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Simulation;
using IoTRan.Uplink.Subcarriers;

namespace IoTRan.Cli.Plan.Uplink;

/// <summary>
/// iotran plan uplink: in what order aggregators and the server send each class, and who gets which subcarriers.
/// </summary>
internal static class PlanUplinkCommand
{
    private const int UsualPackets = 2_000_000;
    private const int MostFaultsShown = 10;

    private static readonly Argument<string> File = new("FILE") { Description = "Classes, server and aggregators, as JSON." };
    private static readonly ChoiceOption<UplinkMethod> Method = new("--method", "Default: prices.");
    private static readonly ChoiceOption<SubcarrierMethod> Subcarriers =
        new("--subcarriers", "How they are shared out. Default: price for prices, greedy for paper, exact for sso.");

    private static readonly Option<int?> Iterations = NumberOption.Within(
        "--iterations", "N", 1, 1_000_000, $"For paper: the most iterations. Default: {UplinkOptions.UsualIterations}.");

    private static readonly Option<bool> Undamped =
        new("--undamped") { Description = "For paper: all aggregators move at once, as printed. This can oscillate." };

    private static readonly Option<bool> Bound =
        new("--bound") { Description = "Also find the log utility that could be had if subcarriers could be split." };

    private static readonly Option<bool> Simulate = new("--simulate") { Description = "Simulate the plan beside the baselines." };
    private static readonly Option<int?> Packets = NumberOption.Within(
        "--packets", "N", 1000, int.MaxValue, $"How many to simulate under each scheduler. Default: {UsualPackets}.");

    public static Command Create()
    {
        var command = new Command("uplink", "Find the priorities and subcarriers that best meet each class's need for speed.")
        {
            File, Method, Subcarriers, Iterations, Undamped, Bound, Simulate, Packets, CommonOptions.Seed, ResultOutput.Out,
            ReadingOptions.Encoding,
        };
        command.SetLongAction(Run);
        return command;
    }

    /// <summary>Refuses a problem that no plan can carry.</summary>
    public static (UplinkProblem Problem, UplinkOptions Options) Read(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(File);
        UplinkSettings settings = parsed.Read(path, UplinkFile.Read, cancellation);
        UplinkOptions options = ReadOptions(parsed, settings);
        UplinkProblem problem = settings.ToProblem();
        return Feasibility.Faults(problem).Take(MostFaultsShown).ToArray() is [_, ..] faults
            ? throw new ControllerException(string.Join('\n', faults.Select(fault => $"{InputFile.NameOf(path)}: {fault}")))
            : (problem, options);
    }

    public static UplinkPlan Plan(
        ParseResult parsed, UplinkProblem problem, UplinkOptions options, CancellationToken cancellation)
    {
        parsed.ShowPlanning(options.Method.ToName());
        UplinkPlanResult result = UplinkPlanning.Plan(problem, options, cancellation);
        return result.IsValid
            ? result.Plan
            : throw new ControllerException($"The checker refused the plan: {result.Fault}. Try another --method.");
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        (UplinkProblem problem, UplinkOptions options) = Read(parsed, cancellation);
        parsed.ShowProgress("finding the bound");
        double? bound = parsed.GetValue(Bound) ? RealValuedBound.Of(problem, cancellation) : null;
        UplinkPlan plan = Plan(parsed, problem, options, cancellation);
        GetUplinkPlanResponse shown = UplinkOutcome.Of(problem, new Triage(problem, [], null), plan).ToResponse(options.Method);
        SimulationReport? simulation = parsed.GetValue(Simulate) || parsed.GetValue(Packets) is not null
            ? SimulateAll(parsed, problem, plan, cancellation)
            : null;

        JsonObject json = UplinkJson.Of(shown);
        (json["real_valued_bound"], json["simulation"]) = (bound, simulation?.ToJson());
        string[] split = bound is null ? [] : [$"If subcarriers could be split, the log utility could reach {bound:F6}."];
        string[] summary = parsed.WantsJson() ? [] : [.. UplinkSummary.Lines(shown), .. split, .. simulation?.Lines() ?? []];
        output.Deliver(PlanTables.Uplink(shown), () => json, summary);
    }

    private static UplinkOptions ReadOptions(ParseResult parsed, UplinkSettings settings)
    {
        UplinkMethod method = Method.In(parsed)
            ?? (settings.HasMethod ? EnumNames.Parse<UplinkMethod>(settings.Method) : UplinkMethod.Prices);
        BadInputException.ThrowIf(
            method != UplinkMethod.Paper && (parsed.GetValue(Undamped) || parsed.GetValue(Iterations) is not null),
            "--undamped and --iterations are for the paper's protocol. Add --method paper.");
        return new UplinkOptions(
            method,
            Subcarriers.In(parsed),
            parsed.GetValue(Iterations) ?? UplinkOptions.UsualIterations,
            parsed.GetValue(Undamped));
    }

    private static SimulationReport SimulateAll(
        ParseResult parsed, UplinkProblem problem, UplinkPlan plan, CancellationToken cancellation)
    {
        (int packets, int seed) = (parsed.GetValue(Packets) ?? UsualPackets, parsed.GetValue(CommonOptions.Seed));
        Policy[] policies = [Policy.Following(plan), .. Policy.Baselines(problem.Traffic)];
        SimulationOutcome Run(Policy policy, int index)
        {
            parsed.ShowProgress($"simulating scheduler {index + 1} of {policies.Length}");
            return UplinkSimulator.Run(problem, plan.Subcarriers, policy, packets, seed, cancellation);
        }

        SimulationOutcome[] outcomes = [.. policies.Select(Run)];
        const int FewPackets = 1000;
        string[] rare = [.. problem.ToObjective().Active.Where(each => outcomes[0].Classes[each].Packets < FewPackets)
            .Select(each => UserText.Quote(problem.Traffic.Classes[each].Name))];
        if (rare.Length > 0)
        {
            parsed.Warn($"fewer than {FewPackets} packets of {string.Join(", ", rare)} were simulated. Raise --packets.");
        }

        return new SimulationReport(problem.Traffic.Classes, outcomes);
    }
}
