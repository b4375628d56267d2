using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Commands;

/// <summary>Runs a command line, and turns every foreseen failure into plain lines and an exit code.</summary>
public static partial class CommandRunner
{
    public const int Done = 0;
    public const int CouldNotBeDone = 1;
    public const int BadInput = 2;

    /// <summary>How long a command may take to wind up after Ctrl-C or SIGTERM has cancelled it.</summary>
    public static TimeSpan WindUpLimit { get; set; } = TimeSpan.FromSeconds(10);

    public static Task<int> RunAsync(RootCommand root, string[] arguments) =>
        RunAsync(root, arguments, new CommandEnvironment(), CancellationToken.None);

    public static async Task<int> RunAsync(
        RootCommand root, string[] arguments, CommandEnvironment environment, CancellationToken cancellation)
    {
        TextWriter error = environment.Error;

        // Without response files, a station's id may start with '@'.
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            // One unknown word makes all those after it unknown too, so the first is the one to mend.
            error.WriteLine(parsed.UnmatchedTokens is [var unknown, ..]
                ? $"Unknown command, option or argument {UserText.Quote(WithoutPasswords(unknown))}."
                : WithoutPasswords(OnOneLine(parsed.Errors)));
            error.WriteLine(HintFor(parsed.CommandResult));
            return BadInput;
        }

        environment.EnableDefaultExceptionHandler = false;
        environment.ProcessTerminationTimeout = WindUpLimit;
        try
        {
            return await parsed.InvokeAsync(environment, cancellation);
        }
        catch (Exception failure) when (failure is BadInputException or ControllerException or IOException)
        {
            environment.Progress.OnNotice(WithoutPasswords(failure.Message));
            return failure is BadInputException ? BadInput : CouldNotBeDone;
        }
        catch (OperationCanceledException)
        {
            environment.Progress.OnNotice("Stopped before the work was done.");
            return CouldNotBeDone;
        }
        finally
        {
            environment.Progress.End();
        }
    }

    // A broker's address that is misspelt, or in the wrong place, is repeated as a file's name or an unknown word.
    private static string WithoutPasswords(string message) => UserAndPassword().Replace(message, "***@");

    [GeneratedRegex(@"(?<=:/{1,2})[^\s/:]*:\S*@")]
    private static partial Regex UserAndPassword();

    private static string OnOneLine(IEnumerable<ParseError> faults) =>
        string.Join(' ', faults.Select(fault => fault.Message).Distinct()).ReplaceLineEndings("").Replace('\t', ' ');

    private static string HintFor(CommandResult command)
    {
        string path = "";
        for (CommandResult step = command; step.Parent is CommandResult parent; step = parent)
        {
            path = $" {step.Command.Name}{path}";
        }

        string[] choices = [.. command.Command.Subcommands.Select(subcommand => subcommand.Name)];
        string choose = choices.Length > 0 ? $"Give one of: {string.Join(", ", choices)}. " : "";
        return $"{choose}See: {RootCommand.ExecutableName}{path} --help";
    }
}
