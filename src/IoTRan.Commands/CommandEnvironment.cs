using System.CommandLine;
using IoTRan.Radio;

namespace IoTRan.Commands;

/// <summary>A command's standard streams and environment variables. Unless set, they are the process's.</summary>
public sealed class CommandEnvironment : InvocationConfiguration
{
    private int _inputUses;

    public Func<Stream> Input { get; init; } = Console.OpenStandardInput;

    /// <summary>Gives null for a variable that is not set.</summary>
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    /// <summary>Whatever goes to standard error while work is under way must pass through it.</summary>
    public ProgressLine Progress => field ??= new ProgressLine(Error, IsErrorATerminal);

    // A dumb one cannot move its cursor back.
    private bool IsErrorATerminal => Error == Console.Error && !Console.IsErrorRedirected && Variable("TERM") != "dumb";

    /// <summary>A command line that was parsed and not run has the process's.</summary>
    public static CommandEnvironment Of(ParseResult parsed) =>
        parsed.InvocationConfiguration as CommandEnvironment ?? new CommandEnvironment();

    public Stream OpenInput() => Interlocked.Increment(ref _inputUses) == 1
        ? Input()
        : throw new BadInputException(
            "Standard input can be read only once. Give - for one file, and name the others.");
}
