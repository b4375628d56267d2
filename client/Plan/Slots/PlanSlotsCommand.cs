using System.CommandLine;
using IoTRan.Cli.Results;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan.Slots;

/// <summary>iotran plan slots: in which time slot, and with what power, each periodic device sends.</summary>
internal static class PlanSlotsCommand
{
    public const int MostSlots = 1_000_000;

    // They all conflict with each other, so time and memory grow with their square.
    private const int MostDevicesAtStation = 10_000;

    private static readonly Argument<string> Gains =
        new("FILE") { Description = "What is heard: device,station,gain_db, a table of RSSI, or LoRaWAN uplinks." };

    private static readonly Option<string> Method = PlanOptions.Method(SlotMethods.Names, $"Default: {SlotMethods.Search}.");
    private static readonly Option<int?> Slots =
        NumberOption.Within("--slots", "Z", 1, MostSlots, "Use exactly this many slots, even if they are too few.");

    private static readonly Option<int?> Spare =
        NumberOption.Within("--spare", "N", 0, MostSlots, "Use this many slots more than the fewest found, as a margin.");

    private static readonly Option<string> Positions =
        PlanOptions.FileOption("--positions", "Score with all interference counted, from kind,id,x,y[,z] in metres.");

    public static Command Create()
    {
        var command = new Command("slots", "Give periodic devices the fewest time slots in which all can be decoded.")
        {
            Gains, Method, Slots, Spare, Positions, CommonOptions.Seed, ResultOutput.Out,
        };
        command.SetLongAction(Run);
        return command.With([.. SlotMethods.Options, .. ModelOptions.All, .. GainsInput.Options, .. ReadingOptions.ForTables]);
    }

    public static int? SlotCount(ParseResult parsed) => parsed.GetValue(Slots);

    public static SlotInput Read(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(Slots) is not null && parsed.GetValue(Spare) is not null)
        {
            throw new BadInputException("--slots fixes the number of slots, so --spare cannot add to it. Give one of them.");
        }

        var input = new SlotInput(parsed, parsed.GetRequiredValue(Gains), parsed.GetValue(Positions), cancellation);
        parsed.Warn(SlotSummary.Warnings(input.Problem));
        return input;
    }

    public static SlotPlan Plan(ParseResult parsed, SlotInput input, CancellationToken cancellation)
    {
        if (input.Problem.LargestCell > MostDevicesAtStation)
        {
            throw new BadInputException($"One station serves {input.Problem.LargestCell} devices, and the limit is "
                + $"{MostDevicesAtStation}. Each needs a slot of its own there: "
                + "check the stations' ids, or plan a part.");
        }

        string method = parsed.GetValue(Method) ?? SlotMethods.Search;
        parsed.ShowPlanning(method);
        var methods = new SlotMethods(parsed, input.Problem, cancellation);
        MethodResult result = methods.Run(method, parsed.GetValue(Slots), parsed.GetValue(Spare) ?? 0);
        parsed.ShowProgress("scoring the plan");
        return new SlotPlan(input, method, result, cancellation);
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        SlotPlan plan = Plan(parsed, Read(parsed, cancellation), cancellation);
        output.Deliver(PlanTables.Slots(plan.Lines(), plan.SlotCount), plan.ToJson, SlotSummary.Lines(plan));
        if (plan.Check.Valid)
        {
            return CommandRunner.Done;
        }

        parsed.Warn(SlotSummary.WhyInvalid(plan));
        return CommandRunner.CouldNotBeDone;
    }
}
