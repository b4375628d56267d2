using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli.Generate;

/// <summary>iotran generate: seeded cases, in the files that "plan" and "score" read.</summary>
internal static class GenerateCommand
{
    private static readonly Option<string> Folder = new(OutputFile.OptionName)
    {
        Description = "The folder for the files, which is made if need be. Default: the problem and the seed, as in slots-1.",
        HelpName = "DIR",
    };

    private static readonly Option<bool> Force = new("--force") { Description = "Replace files of the same names." };

    private delegate GeneratedCase Generator(ParseResult parsed, int seed);

    public static Command Create() => new("generate", "Write a seeded case to plan or to score. Needs no silo.")
    {
        For("bands", "Stations.", SpectrumCases.LayoutOptions, SpectrumCases.Bands),
        For("sense", "Stations, their samples among incumbents, and the truth.", SpectrumCases.SenseOptions, SpectrumCases.Sense),
        For("channels", "Stations, and what each channel would earn them.", SpectrumCases.ChannelOptions, SpectrumCases.Channels),
        For("slots", "Periodic devices on a grid of cells: gains and positions.", SlotCase.Options, SlotCase.Generate),
        For("access", "Event-driven devices: two traces, or pairs and rates.", AccessCase.Options, AccessCase.Generate),
        For("uplink", "Classes of traffic, aggregators and a server.", UplinkCase.Options, UplinkCase.Generate),
        CommonOptions.Json,
    };

    private static Command For(string problem, string description, Option[] options, Generator generate)
    {
        var command = new Command(problem, description).With([.. options, CommonOptions.Seed, Folder, Force]);
        command.SetLongAction((parsed, cancellation) => Run(parsed, problem, generate, cancellation));
        return command;
    }

    private static void Run(ParseResult parsed, string problem, Generator generate, CancellationToken cancellation)
    {
        int seed = parsed.GetValue(CommonOptions.Seed);
        string folder = parsed.GetValue(Folder) ?? $"{problem}-{seed}";
        parsed.ShowProgress("generating");
        GeneratedCase made = generate(parsed, seed);
        string PathOf(CaseFile file) => Path.Combine(folder, file.Name);

        string[] paths = Array.ConvertAll(made.Files, PathOf);
        if (!parsed.GetValue(Force) && Array.Find(paths, Path.Exists) is { } taken)
        {
            throw new BadInputException($"{taken}: it exists, and would be lost. Give another --out, or --force.");
        }

        OutputFolder.Make(folder);
        OutputFile[] outputs = Array.ConvertAll(paths, path => new OutputFile(parsed, path));
        OutputFile.WriteAll(outputs.Zip(made.Files, (output, file) => (output, Announced(parsed, file))), cancellation);

        string Shown(object part) => part is CaseFile file ? PathOf(file) : Convert.ToString(part, CultureInfo.InvariantCulture)!;

        string[] arguments = ["plan", problem, .. made.PlanArguments.Select(Shown)];
        string command = ShellCommand.Of(arguments);
        var json = new JsonObject
        {
            ["problem"] = problem,
            ["seed"] = seed,
            ["files"] = paths.ToJsonArray(),
            ["command"] = command,
            ["arguments"] = arguments.ToJsonArray(),
        };
        parsed.Print(json, [$"Wrote {string.Join(", ", paths)}: {made.Description}, seed {seed}.", $"Plan it with: {command}"]);
    }

    private static Action<Stream, CancellationToken> Announced(ParseResult parsed, CaseFile file) => (stream, stop) =>
    {
        parsed.ShowProgress($"generating {file.Name}");
        file.Write(stream, stop);
    };
}
