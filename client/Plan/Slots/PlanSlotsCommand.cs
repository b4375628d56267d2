using System.CommandLine;
using IoTRan.Cli.Results;
using IoTRan.Radio;
using IoTRan.Slots;

namespace IoTRan.Cli.Plan.Slots;

/// <summary>iotran plan slots: in which time slot, and with what power, each periodic device sends.</summary>
internal static class PlanSlotsCommand
{
    private const int MostSlots = SlotPlanOptions.MostSlots;

    private static readonly SlotPlanOptions Usual = new();
    private static readonly Argument<string> Gains =
        new("FILE") { Description = "What is heard: device,station,gain_db, a table of RSSI, or LoRaWAN uplinks." };

    private static readonly ChoiceOption<SchedulingMethod> Method = new("--method", "Default: search.");
    private static readonly Option<int?> Slots =
        NumberOption.Within("--slots", "Z", 1, MostSlots, "Use exactly this many slots, even if they are too few.");

    private static readonly Option<int?> Spare =
        NumberOption.Within("--spare", "N", 0, MostSlots, "Use this many slots more than the fewest found, as a margin.");

    private static readonly Option<string> Positions =
        PlanOptions.FileOption("--positions", "Score with all interference counted, from kind,id,x,y[,z] in metres.");

    private static readonly Option<int?> Sweeps = NumberOption.Within(
        "--sweeps", "N", 0, 1_000_000,
        $"For search: how often the polish tries each device. Default: {Usual.PolishSweeps}.");

    private static readonly Option<int?> Iterations = NumberOption.Within(
        "--iterations", "N", 1, 100_000,
        $"For sig-sdp: the length of one relaxation. Default: {Usual.Relaxation.Iterations}.");

    private static readonly Option<double?> Step = NumberOption.Within(
        "--step", "ETA", 1e-6, 1, $"For sig-sdp: how fast its weights move. Default: {Usual.Relaxation.Step}.");

    private static readonly Option<bool> Gap =
        new("--gap") { Description = "For sig-sdp: also measure the duality gap." };

    public static Command Create()
    {
        var command = new Command("slots", "Give periodic devices the fewest time slots in which all can be decoded.")
        {
            Gains, Method, Slots, Spare, Positions, CommonOptions.Seed, ResultOutput.Out, Sweeps, Iterations, Step, Gap,
        };
        command.SetLongAction(Run);
        return command.With([.. ModelOptions.All, .. GainsInput.Options, .. ReadingOptions.ForTables]);
    }

    public static int? SlotCount(ParseResult parsed) => parsed.GetValue(Slots);

    public static SlotInput Read(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(Slots) is not null && parsed.GetValue(Spare) is not null)
        {
            throw new BadInputException("--slots fixes the number of slots, so --spare cannot add to it. Give one of them.");
        }

        var input = new SlotInput(parsed, parsed.GetRequiredValue(Gains), parsed.GetValue(Positions), cancellation);
        parsed.Warn(SlotReport.Warnings(input.Problem));
        return input;
    }

    public static SchedulingMethod MethodOf(ParseResult parsed) => Method.In(parsed) ?? Usual.Method;

    public static SlotPlanResult Plan(ParseResult parsed, SlotInput input, CancellationToken cancellation)
    {
        var options = new SlotPlanOptions
        {
            Method = MethodOf(parsed),
            SlotCount = parsed.GetValue(Slots),
            SpareSlots = parsed.GetValue(Spare) ?? 0,
            PolishSweeps = parsed.GetValue(Sweeps) ?? Usual.PolishSweeps,
            MeasuresDualityGap = parsed.GetValue(Gap),
            Seed = parsed.GetValue(CommonOptions.Seed),
            Relaxation = new()
            {
                Iterations = parsed.GetValue(Iterations) ?? Usual.Relaxation.Iterations,
                Step = parsed.GetValue(Step) ?? Usual.Relaxation.Step,
            },
        };
        parsed.ShowPlanning(options.Method.ToName());
        return SlotPlanning.Plan(input.Problem, options, input.Deployment, cancellation);
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        SlotInput input = Read(parsed, cancellation);
        SlotPlanResult plan = Plan(parsed, input, cancellation);
        var report = new SlotReport(input, MethodOf(parsed).ToName(), plan);
        output.Deliver(report.ToTable(), report.ToJson, report.Lines());
        if (plan.IsValid)
        {
            return CommandRunner.Done;
        }

        parsed.Warn(report.WhyInvalid());
        return CommandRunner.CouldNotBeDone;
    }
}
