using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace IoTRan.Commands;

/// <summary>A line to type, which may be a pipeline, and what it is for.</summary>
public sealed record Example(string Purpose, string Line);

/// <summary>A program's examples. Each shows in the help of the command that it runs.</summary>
public sealed class HelpExamples(string program, IReadOnlyList<Example> examples)
{
    // The program's own help shows the first few, so the list starts with what a new user needs.
    private const int MostForProgram = 5;

    public string Program => program;

    public IReadOnlyList<Example> All => examples;

    public RootCommand AddTo(RootCommand root)
    {
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, this);
        return root;
    }

    /// <summary>What follows the program's name, for each place where the line runs it.</summary>
    public IEnumerable<string> ArgumentsIn(Example example) => example.Line.Split(" | ")
        .Select(stage => $"{stage.Split(" > ")[0]} ")
        .Where(stage => stage.StartsWith($"{program} ", StringComparison.Ordinal))
        .Select(stage => stage[(program.Length + 1)..]);

    /// <summary>A command that only groups others shows the first example of each.</summary>
    private IEnumerable<Example> For(Command command) => command switch
    {
        RootCommand => examples.Take(MostForProgram),
        { Subcommands.Count: > 0, Action: null } => command.Subcommands.SelectMany(each => For(each).Take(1)).Distinct(),
        _ => examples.Where(example =>
            ArgumentsIn(example).Any(arguments => arguments.StartsWith(PathOf(command), StringComparison.Ordinal))),
    };

    private static string PathOf(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? $"{PathOf(parent)}{command.Name} " : "";

    private sealed class HelpWithExamples(HelpAction usual, HelpExamples examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int exitCode = usual.Invoke(parseResult);
            TextWriter output = parseResult.InvocationConfiguration.Output;
            foreach ((int place, Example example) in examples.For(parseResult.CommandResult.Command).Index())
            {
                output.WriteLine(place == 0 ? "Examples:" : "");
                output.WriteLine($"  # {example.Purpose}");
                output.WriteLine($"  {example.Line}");
            }

            return exitCode;
        }
    }
}
