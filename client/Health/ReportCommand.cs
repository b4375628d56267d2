using System.CommandLine;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Results;
using IoTRan.Cli.Signals;
using IoTRan.Control.LoRaWan;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Health;

/// <summary>iotran report: how well a LoRaWAN network delivers, and how that has changed.</summary>
internal static class ReportCommand
{
    private static readonly Argument<string> Input = new("FILE")
    {
        Description = "Uplinks of ChirpStack or The Things Stack, also as a folder. - is standard input.",
    };

    private static readonly Option<string> Before =
        PlanOptions.FileOption("--before", "The uplinks of an earlier period, to compare with.");

    private static readonly Option<string> Split =
        TimeOption("--split", "Compare the uplinks before this time with the rest.");
    private static readonly Option<string> From = TimeOption("--from", "Leave out FILE's uplinks before this time.");
    private static readonly Option<string> To = TimeOption("--to", "Leave out FILE's uplinks from this time on.");

    private static readonly Option<string> Page =
        PlanOptions.FileOption("--page", "Also write the report, with plots, as one .html file.");

    public static Command Create()
    {
        var command = new Command("report", "Say how well a LoRaWAN network delivers, and what to look at first.")
        {
            Input, Page, Before, Split, From, To, SignalOptions.LoRaRegion, ResultOutput.Out, CommonOptions.Json,
        };
        command.SetLongAction(Run);
        return command.With([.. SignalOptions.ForGateways, ReadingOptions.SkipBad, ReadingOptions.Encoding]);
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        (long? fromMs, long? splitMs, long? toMs) = (TimeIn(parsed, From), TimeIn(parsed, Split), TimeIn(parsed, To));
        BadInputException.ThrowIf(
            splitMs is not null && parsed.GetValue(Before) is not null,
            $"{Split.Name} and {Before.Name} each give the earlier period. Give one of them.");
        var output = new ResultOutput(parsed, cancellation);
        OutputFile? page = parsed.GetValue(Page) is null ? null : new OutputFile(parsed, Page, OutputFile.Html);

        var files = new InputFiles(parsed, cancellation);
        NamedRows<Frame> frames = Read(parsed, files, parsed.GetRequiredValue(Input));
        NamedRows<Frame>? earlier = splitMs is not null ? Within(frames, fromMs, splitMs)
            : parsed.GetValue(Before) is { } path ? Read(parsed, files, path)
            : null;
        frames = Within(frames, splitMs ?? fromMs, toMs);

        parsed.ShowProgress("counting frames");
        LorawanHealth health = HealthAnalysis.Of(frames.Rows, quietMs: 0, cancellation);
        HealthComparison? comparison = earlier is null ? null : Compare(earlier, frames, cancellation);
        var report = new HealthReport(frames.Name, health, comparison);
        if (page is not null)
        {
            parsed.ShowProgress($"drawing {page.Name}");
            page.Write((html, _) => html.WriteLine(HealthPage.Html(report)), cancellation);
        }

        string last = page is null
            ? $"For plots, give {Page.Name} health.html. For every device, --out devices.csv."
            : $"Wrote {page.Name}.";
        output.Deliver(
            HealthJson.Table(health.Devices),
            () => HealthJson.Of(report, files.Skipped),
            [.. HealthSummary.Lines(report), "", last]);
    }

    private static NamedRows<Frame> Read(ParseResult parsed, InputFiles files, string path)
    {
        string name = InputFile.NameOf(path);
        FileRows<Frame> FramesIn(IEnumerable<TextInput> inputs, SkipTally skipped)
        {
            FileRows<Frame> read = FrameLog.Read(name, inputs, parsed.ReceptionSettings(), skipped);
            return SignalInput.Rows(name, read.Rows, skipped, read.Warnings);
        }

        if (!Directory.Exists(path))
        {
            return new(name, files.Read(path, input => LoRaFiles.Recognises(input)
                ? FramesIn([input], input.Skipped)
                : throw Unrecognised.Input(
                    input, "no LoRaWAN messages. Give the JSON of ChirpStack or The Things Stack.")));
        }

        parsed.ShowProgress($"reading {name}");
        var inFolder = new SkipTally();
        IEnumerable<TextInput> all = LoRaFiles.In(path, parsed.ReadOptions(), inFolder, countsAhead: false);
        return new(name, files.Note(FramesIn(all, inFolder)));
    }

    private static NamedRows<Frame> Within(NamedRows<Frame> frames, long? fromMs, long? toMs)
    {
        if (fromMs is null && toMs is null)
        {
            return frames;
        }

        if (frames.Rows.Count(frame => frame.UnixMs == 0) is > 0 and int untimed)
        {
            throw new BadInputException(
                $"{frames.Name}: {Words.Count(untimed, "uplink")} with no time cannot be put in a period. "
                + $"Cut the file in two, and give the first part as {Before.Name}.");
        }

        Frame[] within = [.. frames.Rows.Where(frame => !(frame.UnixMs < fromMs) && !(frame.UnixMs >= toMs))];
        string from = fromMs is null ? "" : $" from {Words.Time(fromMs.Value)}";
        string to = toMs is null ? "" : $" before {Words.Time(toMs.Value)}";
        return within.Length > 0 ? frames with { Rows = within } : throw new BadInputException(
            $"{frames.Name}: no uplink{from}{to}. "
            + $"Give a time between {Words.Time(frames.Rows.Min(frame => frame.UnixMs))} "
            + $"and {Words.Time(frames.Rows.Max(frame => frame.UnixMs))}.");
    }

    private static HealthComparison Compare(
        NamedRows<Frame> before, NamedRows<Frame> after, CancellationToken cancellation)
    {
        var comparison = new HealthComparison(before.Rows, after.Rows, cancellation);
        return comparison.Devices.Length > 0 ? comparison : throw new BadInputException(
            $"{after.Name}: no device was heard in both periods, so nothing can be compared. "
            + "Give two periods of one network.");
    }

    private static Option<string> TimeOption(string name, string description) =>
        new(name) { Description = $"{description} UTC, unless it ends in an offset.", HelpName = "TIME" };

    private static long? TimeIn(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        var text when TimeText.Plain(text) is { } time => (long)(time - DateTime.UnixEpoch).TotalMilliseconds,
        var text => throw new BadInputException(
            $"{option.Name}: {UserText.Quote(text)} is not a time. "
            + "Write it like 2026-01-31 or 2026-01-31T14:05+01:00."),
    };
}
