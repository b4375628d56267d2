using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Manual;

/// <summary>A line to type, and pieces of what the manual says that it prints.</summary>
internal sealed partial record ShellLine(string Text, string[] Shown)
{
    /// <summary>It is a step of a walkthrough.</summary>
    public bool HasPrompt { get; init; }

    /// <summary>Its arguments, if the line runs iotran and nothing else.</summary>
    public string[]? Alone =>
        Text.StartsWith("iotran ", StringComparison.Ordinal) && Calls.ToArray() is [var call] ? call.Arguments : null;

    /// <summary>Each place where it runs one of our two programs.</summary>
    public IEnumerable<(string Program, string[] Arguments)> Calls =>
        from call in Call().Matches(Text.Replace("dotnet run -c Release --project silo --", "iotran-silo"))
        let arguments = CommandLineParser.SplitCommandLine(call.Groups["arguments"].Value)
        select (call.Groups["program"].Value, arguments.ToArray());

    public static bool IsSample(string argument) => argument.StartsWith("samples/", StringComparison.Ordinal);

    public static bool IsFile(string argument) => FileName().IsMatch(argument);

    /// <summary>Finds the samples in the checkout, and puts all other files in a folder of the test's.</summary>
    public static string[] Locate(string[] arguments, ScratchFolder folder) =>
    [
        .. arguments.Select((argument, place) => arguments.ElementAtOrDefault(place - 1) switch
        {
            "--program" => ProgramFile().Replace(argument, file => $"\"{Path.Combine(Repository.Root, file.Value)}\""),
            _ when IsSample(argument) => Path.Combine(Repository.Root, argument),
            var option when option == "--out" || IsFile(argument) => Path.Combine(folder.Path, argument),
            _ => argument,
        }),
    ];

    // At the start of a stage, after any variables, and up to a pipe, a redirection or a comment.
    [GeneratedRegex(@"(?:^|[|;] )(?:\w+=\S+ )*(?<program>iotran(?:-silo)?)(?= |$)(?<arguments>.*?)(?= [|>&#]|;|$)")]
    private static partial Regex Call();

    [GeneratedRegex(@"\.[a-z][a-z0-9]+$")]
    private static partial Regex FileName();

    [GeneratedRegex(@"samples/\S+")]
    private static partial Regex ProgramFile();
}
