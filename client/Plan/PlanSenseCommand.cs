using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Cli.Results;
using IoTRan.Radio;
using IoTRan.Spectrum.Baselines;
using IoTRan.Spectrum.Metrics;

namespace IoTRan.Cli.Plan;

/// <summary>iotran plan sense: which channels are free at each station, from recorded samples.</summary>
internal static class PlanSenseCommand
{
    private static readonly Option<string> Stations = PlanOptions.Stations().Needed();
    private static readonly Option<string> Energy = PlanOptions.Energy().Needed();
    private static readonly Option<int?> Channels =
        NumberOption.Within("--channels", "M", 1, BandPlan.MostChannels, "How many channels there are.");

    private static readonly Option<double?> RadiusM = PlanOptions.RadiusM();
    private static readonly Option<double?> ThresholdDbm = PlanOptions.ThresholdDbm();
    private static readonly ChoiceOption<SensingScheme> Method = new("--method", "Default: level.");
    private static readonly Option<string> Truth = PlanOptions.FileOption("--truth", "Score against this: station,channel,busy.");
    private static readonly Option<int?> PerBand = NumberOption.Within(
        "--channels-per-band", "N", 1, BandPlan.MostChannels, "For rotating and narrowband. Default: 1.");

    private static readonly Option<int?> Clusters =
        NumberOption.Within("--clusters", "N", 1, int.MaxValue, "For centralized. Default: one for every 4 stations.");

    public static Command Create()
    {
        var command = new Command("sense", "Judge which channels are free at each station.")
        {
            Stations, Energy, Channels, RadiusM, ThresholdDbm, Method, Truth, PerBand, Clusters,
            PresetOption.Preset, CommonOptions.Seed, ResultOutput.Out,
        };
        command.SetLongAction(Run);
        return command.With(ReadingOptions.ForSites);
    }

    public static SensingScheme SchemeOf(ParseResult parsed) => Method.In(parsed) ?? SensingScheme.Level;

    public static (PlanInput Input, SensingProblem Problem) Read(ParseResult parsed, CancellationToken cancellation)
    {
        var input = new PlanInput(parsed, parsed.GetRequiredValue(Stations), cancellation);
        int channels = parsed.ValueOr(Channels, parsed.PresetNumbers());
        double radiusM = parsed.ValueOr(RadiusM, parsed.Physics()?.RadiusM);
        double thresholdDbm = parsed.ValueOr(ThresholdDbm, parsed.Physics()?.ThresholdDbm);
        Recording recording = input.ToRecording(input.ReadSamples(parsed.GetRequiredValue(Energy), channels), channels);
        var problem = new SensingProblem(input.Positions, radiusM, thresholdDbm, recording);
        return (input, problem with
        {
            ChannelsPerBand = parsed.GetValue(PerBand) ?? problem.ChannelsPerBand,
            Clusters = parsed.GetValue(Clusters) ?? problem.Clusters,
            Seed = parsed.GetValue(CommonOptions.Seed),
            Truth = parsed.GetValue(Truth) is { } path ? input.ReadTruth(path, channels) : null,
        });
    }

    public static Occupancy Plan(ParseResult parsed, SensingProblem problem, CancellationToken cancellation)
    {
        parsed.ShowPlanning(SchemeOf(parsed).ToName());
        return SensingSchemes.Judge(problem, SchemeOf(parsed), cancellation);
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        SensingScheme scheme = SchemeOf(parsed);
        BadInputException.ThrowIf(
            scheme == SensingScheme.Genie && parsed.GetValue(Truth) is null,
            "--method genie repeats the truth. Give it with --truth FILE.");
        var output = new ResultOutput(parsed, cancellation);
        (PlanInput input, SensingProblem problem) = Read(parsed, cancellation);
        Occupancy verdicts = Plan(parsed, problem, cancellation);

        Recording recording = problem.Recording;
        long unknown = ((long)recording.Stations * recording.Channels) - verdicts.FreeBlocks - verdicts.BusyBlocks;
        var json = new JsonObject
        {
            ["free"] = input.ByStation(station => verdicts.Free[station].ToJsonArray()),
            ["busy"] = input.ByStation(station => verdicts.Busy[station].ToJsonArray()),
            ["method"] = scheme.ToName(),
            ["rounds"] = recording.Rounds.Count,
            ["free_blocks"] = verdicts.FreeBlocks,
            ["busy_blocks"] = verdicts.BusyBlocks,
            ["unknown_blocks"] = unknown,
            ["skipped"] = input.Files.Skipped,
        };
        List<string> summary =
        [
            .. input.Listing(["free", "busy"], station => [verdicts.Free[station].Ranges(), verdicts.Busy[station].Ranges()]),
            $"{verdicts.FreeBlocks} free, {verdicts.BusyBlocks} busy and {unknown} unknown "
                + $"after {Words.Count(recording.Rounds.Count, "round")}, by {scheme.ToName()}.",
        ];
        if (problem.Truth is not null)
        {
            summary.Add(AddScore(json, SensingScore.Of(verdicts, problem.Truth)));
        }

        output.Deliver(PlanTables.Sense(input.Stations, verdicts), () => json, summary);
    }

    private static string AddScore(JsonObject json, SensingScore score)
    {
        json["truly_free"] = score.TrulyFree;
        json["truly_busy"] = score.TrulyBusy;
        json["free_correct"] = score.FreeCorrect;
        json["missed"] = score.Missed;
        json["utilisation"] = score.Utilisation;
        json["misdetection"] = score.Misdetection;
        return $"Utilisation {Figures.Percent(score.Utilisation)} ({score.FreeCorrect} of {score.TrulyFree} free found), "
            + $"misdetection {Figures.Percent(score.Misdetection)} ({score.Missed} of {score.TrulyBusy} busy called free).";
    }
}
