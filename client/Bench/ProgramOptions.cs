using System.CommandLine;
using System.CommandLine.Parsing;
using System.ComponentModel;
using System.Text.RegularExpressions;
using IoTRan.Api;
using IoTRan.Radio;
using IoTRan.Studies.Outside;

namespace IoTRan.Cli.Bench;

/// <summary>Starts a user's program for one way and seed.</summary>
internal delegate IOutsideProgram ProgramStart(string way, int seed, CancellationToken cancellation);

/// <summary>The options that name users' programs.</summary>
internal static partial class ProgramOptions
{
    public const string TimeoutName = "--program-timeout";

    private const double UsualTimeoutSeconds = 60;

    private static readonly Option<string[]> Programs = new("--program")
    {
        Description = "Your own program, which --method can then name for channels, slots or preambles. Repeatable.",
        HelpName = "NAME=COMMAND",
    };

    private static readonly Option<double?> Timeout = NumberOption.Within(
        TimeoutName, "S", 0.01, 1_000_000,
        $"The real time that a program may take to answer one round. Default: {UsualTimeoutSeconds}.");

    public static IEnumerable<Option> All => [Programs, Timeout];

    /// <summary>By name.</summary>
    public static Dictionary<string, ProgramStart> Read(ParseResult parsed)
    {
        Dictionary<string, ProgramStart> programs = [];
        foreach (string text in parsed.GetValue(Programs) ?? [])
        {
            Match parts = NameAndCommand().Match(text);
            string name = parts.Groups["name"].Value;
            string[] command = [.. CommandLineParser.SplitCommandLine(parts.Groups["command"].Value)];
            if (command is not [{ Length: > 0 }, ..])
            {
                throw new BadInputException(
                    $"--program: {UserText.Quote(text)} will not do. "
                    + "Give a name and a command, such as \"mine=python3 method.py\".");
            }

            ProgramStart start = (way, seed, cancellation) => Start(parsed, name, command, way, seed, cancellation);
            if (WayParser.IsOurs(name) || !programs.TryAdd(name, start))
            {
                throw new BadInputException($"--program: there is a method \"{name}\" already. Give another name.");
            }
        }

        return programs;
    }

    private static UserProgram Start(
        ParseResult parsed, string name, string[] command, string way, int seed, CancellationToken cancellation)
    {
        string label = $"{name} ({way}; seed {seed})";
        TimeSpan patience = TimeSpan.FromSeconds(parsed.GetValue(Timeout) ?? UsualTimeoutSeconds);
        try
        {
            var process = new ChildProcess(command, line => parsed.Notify($"{label}: {line}"), cancellation);
            return new UserProgram(process, label, patience, cancellation);
        }
        catch (Win32Exception failure)
        {
            string cause = new Win32Exception(failure.NativeErrorCode).Message;
            throw new BadInputException(
                $"--program {name}: cannot start {UserText.Quote(command[0])}: {cause}. "
                + "Give a program that can be run, such as \"python3 method.py\".");
        }
    }

    [GeneratedRegex(@"\A(?<name>\w[\w.-]*)=(?<command>.*)\z", RegexOptions.Singleline)]
    private static partial Regex NameAndCommand();
}
