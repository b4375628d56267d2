using System.CommandLine;
using IoTRan.Access.Bounds;
using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Access.Traffic;
using IoTRan.Api;
using IoTRan.Cli.Results;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan.Access;

/// <summary>iotran plan access: which preamble each event-driven device picks, and how hard they are barred.</summary>
internal static class PlanAccessCommand
{
    public const int MostChannels = 1_000_000;

    // Up to here the tight bound takes about a second, and it is what proves a number of channels the least.
    private const int TightUnaskedDevices = 80;

    private static readonly Argument<string> File =
        new("FILE") { Description = "Pairs (device_a,device_b,probability), a trace (slot,device), a log or LoRaWAN uplinks." };

    private static readonly Option<int?> Channels =
        NumberOption.Within("--channels", "L", 1, MostChannels, "How many channels, or preambles, there are.");

    private static readonly Option<double?> Target = NumberOption.Within(
        "--target", "F", 0, 1e9, "Instead, find the fewest that keep the collision weight per channel at or below this.");

    private static readonly Option<bool> TightBound =
        new("--tight-bound") { Description = "Spend up to --time-limit on a better lower bound, for up to 1,000 devices." };

    public static Command Create()
    {
        var command = new Command("access", "Give preambles to event-driven devices, keeping apart those that wake together.")
        {
            File, Channels, Target, PresetOption.Preset,
        };
        Option[] common = [TightBound, PlanOptions.TimeLimit, CommonOptions.Seed, ResultOutput.Out];
        command.SetLongAction(Run);
        return command.With([.. AccessInput.Options, .. AccessMethods.Options, .. common, .. ReadingOptions.ForTables]);
    }

    public static int? ChannelCount(ParseResult parsed)
    {
        int? ofPreset = parsed.PresetChannels()?.Count;
        return parsed.GetValue(Channels) > ofPreset
            ? throw new BadInputException(
                $"--channels: {parsed.Physics()!.Name} has {ofPreset}. Give no more than that.")
            : parsed.GetValue(Channels) ?? ofPreset;
    }

    public static AccessInput Read(ParseResult parsed, CancellationToken cancellation) =>
        new(parsed, parsed.GetRequiredValue(File), cancellation);

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(Target) is null ? ChannelCount(parsed) is null : parsed.GetValue(Channels) is not null)
        {
            throw new BadInputException("Give either --channels L, or --target F to find the fewest channels that will do.");
        }

        var output = new ResultOutput(parsed, cancellation);
        AccessResult result = Plan(parsed, Read(parsed, cancellation), cancellation);
        output.Deliver(result.ToTable(), result.ToJson, AccessSummary.Lines(result));
        parsed.Warn(AccessSummary.Warnings(result));
    }

    private static AccessResult Plan(ParseResult parsed, AccessInput input, CancellationToken cancellation)
    {
        (AccessProblem problem, PairWeights weights) = (input.Problem, input.Problem.Weights);
        var methods = new AccessMethods(parsed, problem, cancellation);
        methods.ShowPlanning();
        double? target = parsed.GetValue(Target);
        MethodPlan? found = target is null ? null : FewestFor(target.Value, weights, methods);
        int channels = found?.Channels ?? ChannelCount(parsed)!.Value;
        if (parsed.PresetChannels()?.Count is { } existing && channels > existing)
        {
            throw new ControllerException(
                $"The target takes {channels} channels, and {parsed.Physics()!.Name} has {existing}. "
                + "Give a higher --target.");
        }

        methods.RefuseIfUnfit(channels);

        Func<int, double> boundFor = Bounds(parsed, weights, cancellation);
        Task<double> bound = Task.Run(() => boundFor(channels), cancellation);
        ActivityTrace? toCut = input.TestTrace is null ? problem.Trace : null;
        Task<HeldOut?> refitted = Task.Run(() => HeldOut.ByRefitting(parsed, toCut, channels, cancellation), cancellation);
        TargetResult Proven(double most) =>
            new(most, FewestChannels.ProvenLeast(channels, most, boundFor), FewestChannels.ForUniformChoice(weights, most));

        MethodPlan plan = found ?? methods.Run(channels);
        parsed.ShowProgress("finding the bound, and scoring the plan");
        return new AccessResult(input, methods, plan, bound.GetAwaiter().GetResult())
        {
            HeldOut = input.TestTrace is { } test ? HeldOut.On(test, plan, problem) : refitted.GetAwaiter().GetResult(),
            Target = target is null ? null : Proven(target.Value),
        };
    }

    private static Func<int, double> Bounds(ParseResult parsed, PairWeights weights, CancellationToken cancellation)
    {
        var bounds = new LowerBounds(weights, cancellation);
        double Tight(int channels)
        {
            using var enough = new CancellationTokenSource(parsed.SolverTime());
            return bounds.Tight(channels, enough.Token);
        }

        bool isTight =
            parsed.GetValue(TightBound) || (parsed.GetValue(Target) is not null && weights.Devices <= TightUnaskedDevices);
        return isTight ? Tight : bounds.Quick;
    }

    private static MethodPlan FewestFor(double target, PairWeights weights, AccessMethods methods)
    {
        ControllerException NotMet(int channels) =>
            new($"{methods.Name} does not meet the target of {target} with up to {channels} channels. Give a higher --target.");

        if (methods.Name == AccessMethods.Lte)
        {
            double needed = FewestChannels.ForUniformChoice(weights, target);
            methods.RefuseIfUnfit(channels: 1);
            return needed <= MostChannels ? methods.Run((int)needed) : throw NotMet(MostChannels);
        }

        Dictionary<int, MethodPlan> plans = [];
        int[] PlanFor(int channels)
        {
            methods.RefuseIfUnfit(channels);
            methods.ShowPlanning(channels);
            plans[channels] = methods.Run(channels);
            return plans[channels].ChannelOf!;
        }

        return FewestChannels.Search(weights, target, methods.MostUsefulChannels, PlanFor) is { } fewest
            ? plans[fewest.Channels]
            : throw NotMet(methods.MostUsefulChannels);
    }
}
