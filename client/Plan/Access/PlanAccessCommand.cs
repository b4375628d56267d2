using System.CommandLine;
using IoTRan.Access;
using IoTRan.Access.Planning;
using IoTRan.Api;
using IoTRan.Cli.Results;
using IoTRan.Exact.Access;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan.Access;

/// <summary>iotran plan access: which preamble each event-driven device picks, and how hard they are barred.</summary>
internal static class PlanAccessCommand
{
    private static readonly Argument<string> File =
        new("FILE") { Description = "Pairs (device_a,device_b,probability), a trace (slot,device), a log or LoRaWAN uplinks." };

    private static readonly Option<int?> Channels =
        NumberOption.Within(
            "--channels", "L", 1, AccessMethods.MostChannels, "How many channels, or preambles, there are.");

    private static readonly Option<double?> Target = NumberOption.Within(
        "--target", "F", 0, 1e9, "Instead, find the fewest that keep the collision weight per channel at or below this.");

    private static readonly Option<bool> TightBound =
        new("--tight-bound") { Description = "Spend up to --time-limit on a better lower bound, for up to 1,000 devices." };

    private static readonly string[] Methods = [.. EnumNames.Of<AccessMethod>(), ChannelScheduling.MethodName];

    // The names are too many for the help's first column.
    private static readonly Option<string> Method = new Option<string>("--method")
    {
        Description = $"One of {string.Join(", ", Methods)}. Default: {Methods[0]}.",
        HelpName = "NAME",
    }.AcceptOnlyFromAmong(Methods);

    private static readonly ChoiceOption<BarringChoice> Barring = new(
        "--barring",
        "In place of the method's factor: the best of 3GPP's levels on the trace, the best of all, or none.");

    private static readonly Option<double?> Effort =
        NumberOption.Within("--effort", "X", 0.001, 10_000, "For anneal: work this many times as long. Default: 1.");

    private static readonly Option<int?> Starts = NumberOption.Within(
        "--starts", "N", 1, 100_000, "For BCD: keep the best of this many random starts. Default: 1.");

    private static readonly Option<bool> AsPrinted =
        new("--as-printed") { Description = "For pilp: solve the paper's program, not the strengthened one." };

    private static readonly Option<double?> Gap =
        NumberOption.Within("--gap", "SHARE", 0, 1.0, "For pilp: stop once proven this near the optimum. Default: 0.");

    public static Command Create()
    {
        var command = new Command("access", "Give preambles to event-driven devices, keeping apart those that wake together.")
        {
            File, Channels, Target, PresetOption.Preset,
        };
        Option[] own = [Method, Barring, Effort, Starts, AsPrinted, Gap, TightBound];
        Option[] common = [PlanOptions.TimeLimit, CommonOptions.Seed, ResultOutput.Out];
        command.SetLongAction(Run);
        return command.With([.. AccessInput.Options, .. own, .. common, .. ReadingOptions.ForTables]);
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

    /// <summary>Those that choose and tune the method.</summary>
    public static AccessPlanOptions MethodOptions(ParseResult parsed)
    {
        string method = parsed.GetValue(Method) ?? Methods[0];
        Formulation formulation = parsed.GetValue(AsPrinted) ? Formulation.Printed : Formulation.Strengthened;
        var options = new AccessPlanOptions
        {
            Barring = Barring.In(parsed),
            Effort = parsed.GetValue(Effort) ?? 1,
            Starts = parsed.GetValue(Starts) ?? 1,
            TimeLimit = parsed.SolverTime(),
            Seed = parsed.GetValue(CommonOptions.Seed),
        };
        return method == ChannelScheduling.MethodName
            ? options with { Solver = new ChannelScheduling(formulation, options.TimeLimit, parsed.GetValue(Gap) ?? 0) }
            : options with { Method = EnumNames.Parse<AccessMethod>(method) };
    }

    public static AccessPlanResult Plan(
        ParseResult parsed, AccessInput input, AccessPlanOptions options, CancellationToken cancellation)
    {
        parsed.ShowPlanning(options.MethodName, isSolver: options.Solver is not null);
        try
        {
            return AccessPlanning.Plan(input.DeviceIds, input.Problem, options, cancellation);
        }
        catch (TargetNotMetException missed)
        {
            throw new ControllerException($"{missed.Message} Give a higher --target.");
        }
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        double? target = parsed.GetValue(Target);
        BadInputException.ThrowIf(
            target is null ? ChannelCount(parsed) is null : parsed.GetValue(Channels) is not null,
            "Give either --channels L, or --target F to find the fewest channels that will do.");
        AccessPlanOptions options = MethodOptions(parsed) with
        {
            Channels = target is null ? ChannelCount(parsed) : null,
            Target = target,
            SeeksTightBound = parsed.GetValue(TightBound),
            HoldsOut = true,
        };

        var output = new ResultOutput(parsed, cancellation);
        AccessInput input = Read(parsed, cancellation);
        AccessPlanResult plan = Plan(parsed, input, options, cancellation);
        if (parsed.PresetChannels()?.Count is { } existing && plan.ChannelCount > existing)
        {
            throw new ControllerException($"The target takes {plan.ChannelCount} channels, and "
                + $"{parsed.Physics()!.Name} has {existing}. Give a higher --target.");
        }

        var report = new AccessReport(input, options, plan);
        output.Deliver(report.ToTable(), report.ToJson, report.Lines());
        parsed.Warn(report.Warnings());
    }
}
