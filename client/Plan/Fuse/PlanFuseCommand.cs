using System.CommandLine;
using System.Globalization;
using IoTRan.Api;
using IoTRan.Cli.Results;
using IoTRan.Cli.Signals;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Studies.Spectrum;

namespace IoTRan.Cli.Plan.Fuse;

/// <summary>iotran plan fuse: whether one channel is busy, by uncalibrated receivers alone and together.</summary>
internal static class PlanFuseCommand
{
    private static readonly Argument<string> File =
        new("FILE") { Description = "Samples to judge: POWDER's JSON, or a table with a column for each receiver." };

    private static readonly Option<string> Noise =
        PlanOptions.FileOption("--noise", "Samples with no transmitter on. Default: those in FILE that are marked so.");

    private static readonly Option<string> NoiseDay = new("--noise-day")
    {
        Description = "Learn from this day's silence. Default: the days of FILE, or failing those all.",
        HelpName = "YYYY-MM-DD",
    };

    private static readonly Option<double?> MarginDb =
        NumberOption.Within("--margin-db", "X", -50.0, 50, "Added to each receiver's highest silent reading. Default: 0.");

    private static readonly Option<int?> Votes = NumberOption.Within(
        "--votes", "K", 1, SensingLog.MostReceivers, "How many receivers must find it busy. Default: more than half.");

    public static Command Create()
    {
        var command =
            new Command("fuse", "Judge one channel by several uncalibrated receivers, and score that against the truth.")
        {
            File, Noise, NoiseDay, MarginDb, Votes, ResultOutput.Out,
        };
        command.SetLongAction(Run);
        return command.With([.. SignalOptions.ForReceivers, .. ReadingOptions.ForTables]);
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new ResultOutput(parsed, cancellation);
        DateOnly? day = parsed.GetValue(NoiseDay) is { } text ? ReadDay(text) : null;
        SensingLog judged = Read(parsed, parsed.GetRequiredValue(File), cancellation);
        SensingLog noise = parsed.GetValue(Noise) is { } path ? Read(parsed, path, cancellation)
            : judged.Samples.Any(sample => sample.Transmitters == 0) ? judged
            : throw new BadInputException($"{judged.Name}: no sample is marked as silent. Give some with --noise FILE.");

        var trial =
            new FusionTrial(judged, noise, day, parsed.SignalSettings().Stations, parsed.GetValue(MarginDb) ?? 0, cancellation);
        int votes = parsed.GetValue(Votes) ?? (trial.Receivers.Length / 2) + 1;
        if (votes > trial.Receivers.Length)
        {
            throw new BadInputException($"--votes {votes}: only {trial.Receivers.Length} receivers take part. Give no more.");
        }

        if (judged.Receivers.Count - trial.Receivers.Length is > 0 and int others && !parsed.SignalSettings().Stations.IsGiven)
        {
            parsed.Warn($"left out {Words.Count(others, "receiver")} for moving, or for missing from a silent sample. "
                + "To choose them yourself, give --only-stations.");
        }

        var report = new FusionReport(trial, votes);
        output.Deliver(report.ToTable(), report.ToJson, report.Lines());
    }

    private static SensingLog Read(ParseResult parsed, string path, CancellationToken cancellation)
    {
        (SensingLog log, SkipTally skipped) =
            parsed.Read(path, input => (SensingLogReader.Read(input, parsed.SignalSettings()), input.Skipped), cancellation);
        if (log.Receivers.Count == 0)
        {
            throw skipped.NothingUsed(log.Name, "reading");
        }

        parsed.Warn(SignalInput.Skips(log.Name, skipped));
        return log;
    }

    private static DateOnly ReadDay(string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day)
            ? day
            : throw new BadInputException($"{NoiseDay.Name}: {UserText.Quote(text)} will not do. Give a day like 2026-01-31.");
}
