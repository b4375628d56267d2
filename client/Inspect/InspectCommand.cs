using System.CommandLine;
using IoTRan.Cli.Signals;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Inspect;

/// <summary>iotran inspect: what a file is, and how it was read.</summary>
internal static class InspectCommand
{
    private static readonly string[] KindNames = [.. InputKind.All.Select(kind => kind.Name).Distinct().Order()];

    private static readonly Argument<string> Input =
        new("FILE") { Description = "A file or a folder. - is standard input." };

    private static readonly Option<string> Kind =
        new Option<string>("--kind") { Description = "What to read it as. Default: what it looks like." }
            .AcceptOnlyFromAmong(KindNames);

    public static Command Create()
    {
        var command = new Command("inspect", "Say what a file is, how it was read, and what in it was skipped.")
        {
            Input, Kind, CommonOptions.Json,
        };
        command.SetLongAction((parsed, _) => Inspect(parsed));
        return command.With([
            .. ReadingOptions.ForSites, SweepOptions.TrimEdges, SweepOptions.Mask, .. SignalOptions.ForGateways,
            .. SignalOptions.ForTables, .. TimeOptions.All]);
    }

    private static void Inspect(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(Input);
        ReadOptions options = parsed.ReadOptions() with { SkipBad = true };
        string? asked = parsed.GetValue(Kind);
        InputKind[] kinds = [.. InputKind.All.Where(kind => asked is null || kind.Name == asked)];
        if (Directory.Exists(path))
        {
            InspectFolder(path, kinds, options, parsed);
            return;
        }

        using var input = TextInput.Open(path, options);
        if (string.IsNullOrWhiteSpace(input.Start) && input.StartIsAll)
        {
            throw new BadInputException($"{input.Name}: empty. Check what wrote it.");
        }

        InputKind found = kinds.FirstOrDefault(kind => kind.Recognises(input))
            ?? (asked is not null ? kinds[0] : throw Unknown(input));
        Findings findings = found.Read(input, parsed);
        var layout = new OrderedDictionary<string, string> { ["encoding"] = input.Text.Encoding.WebName };
        if (input.Text.IsGzip)
        {
            layout["compression"] = "gzip";
        }

        parsed.Warn(input.Warnings);
        findings.Print(parsed, input.Name, found.Name, input.Skipped, new(layout.Concat(input.Layout)));
    }

    private static void InspectFolder(string folder, InputKind[] kinds, ReadOptions options, ParseResult parsed)
    {
        bool HoldsUplinks(string path)
        {
            using var file = TextInput.Open(path, options);
            return file.Passes(LoRaFindings.Recognises);
        }

        string[] paths = InputFile.FilesIn(folder);
        if (!kinds.Contains(InputKind.LoRaWan) || !paths.Any(HoldsUplinks))
        {
            throw new BadInputException($"{folder}: a folder, with no LoRaWAN events in it. Name a file.");
        }

        var skipped = new SkipTally();
        IEnumerable<TextInput> files = LoRaFiles.In(folder, options, skipped);
        LoRaFindings.Of(LoRaLog.Read(folder, files, parsed.ReceptionSettings(), skipped))
            .Print(parsed, folder, InputKind.LoRaWan.Name, skipped, new() { ["files"] = $"{paths.Length}" });
    }

    private static BadInputException Unknown(TextInput input)
    {
        string advice = input.StartsAsJson
            ? "It is JSON in another layout. Give --kind to learn what it lacks."
            : "Give --kind to learn what it lacks, and --column ROLE=NAME or --header to name a table's columns.";
        return Unrecognised.Input(
            input, $"not a kind of file that iotran knows: {string.Join(", ", KindNames)}.\n{advice}");
    }
}
