using System.CommandLine;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Plan.Access;
using IoTRan.Cli.Plan.Slots;
using IoTRan.Cli.Plan.Uplink;
using IoTRan.Cli.Results;
using IoTRan.Formats;

namespace IoTRan.Cli.Score;

/// <summary>iotran score: checks and measures a plan from anywhere, beside ours. It takes the problem as "plan" does.</summary>
internal static class ScoreCommand
{
    private static readonly Option<string> PlanPath =
        PlanOptions.FileOption("--plan", "The plan to score: a table, or the JSON that \"plan\" prints.").Needed();

    private static readonly Option<int?> CountFrom =
        NumberOption.Within("--count-from", "0|1", 0, 1, "What the plan calls the first band, channel or slot. Default: 0.");

    private static readonly Option<bool> Alone = new("--alone") { Description = "Do not make our own plan." };
    private static readonly Option<bool> IgnoreUnknown =
        new("--ignore-unknown") { Description = "Let the plan list ids that the input does not have." };

    // These add to what "plan" prints, or find the size of the problem, which here the plan gives.
    private static readonly string[] OnlyForPlanning =
        ["--lp-bound", "--gap", "--target", "--tight-bound", "--bound", "--simulate", "--packets"];

    public static Command Create() => new("score", "Check and score a plan made by any tool, beside ours. Needs no silo.")
    {
        For(PlanBandsCommand.Create(), "Score station,band.", SpectrumScores.Bands, CountFrom),
        For(PlanSenseCommand.Create(), "Score station,channel,busy against --truth.", SpectrumScores.Sense, CountFrom),
        For(PlanChannelsCommand.Create(), "Score station,channel.", SpectrumScores.Channels, CountFrom),
        For(PlanSlotsCommand.Create(), "Score device,slot.", SlotScore.Judge, CountFrom),
        For(PlanAccessCommand.Create(), "Score device,channel.", AccessScore.Judge, CountFrom, AccessScore.Barring),
        For(PlanUplinkCommand.Create(), "Score aggregator,subcarriers,share,order.", UplinkScore.Judge),
        CommonOptions.Json,
    };

    public static int FirstNumber(this ParseResult parsed) => parsed.GetValue(CountFrom) ?? 0;

    public static T ReadPlan<T>(this ParseResult parsed, Func<TextInput, T> read, CancellationToken cancellation)
    {
        T plan = parsed.Read(parsed.GetRequiredValue(PlanPath), read, cancellation);
        parsed.ShowProgress("checking the plan");
        return plan;
    }

    /// <summary>Read as if it counted from 0, a plan that counts from 1 would seem to need one more.</summary>
    public static void WarnIfFromOne(this ParseResult parsed, string noun, IEnumerable<int?> numbers)
    {
        if (parsed.GetValue(CountFrom) is null && numbers.Min() == 1)
        {
            parsed.Warn($"the plan has no {noun} 0. If it counts from 1, give --count-from 1.");
        }
    }

    private static Command For(
        Command plan, string description, Func<ParseResult, CancellationToken, Judgement> judge, params Option[] own)
    {
        var command = new Command(plan.Name, description);
        foreach (Argument argument in plan.Arguments)
        {
            command.Add(argument);
        }

        command.SetLongAction((parsed, cancellation) => Run(parsed, judge, cancellation));
        IEnumerable<Option> shared = plan.Options.Where(option => !OnlyForPlanning.Contains(option.Name));
        return command.With([PlanPath, .. own, Alone, IgnoreUnknown, .. shared, .. ReadingOptions.ForTables]);
    }

    private static int Run(
        ParseResult parsed, Func<ParseResult, CancellationToken, Judgement> judge, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        Judgement judgement = judge(parsed, cancellation);
        var verdict = new Verdict(judgement, parsed.GetValue(IgnoreUnknown));
        var report = new ScoreReport(verdict, judgement.Measures, parsed.GetValue(Alone) ? null : judgement.PlanOurs());
        output.Deliver(report.ToTable(), report.ToJson, report.Lines());
        if (verdict.IsValid)
        {
            return CommandRunner.Done;
        }

        parsed.Notify($"{InputFile.NameOf(parsed.GetRequiredValue(PlanPath))} is not a valid plan: {verdict.Tally()}.");
        return CommandRunner.CouldNotBeDone;
    }
}
