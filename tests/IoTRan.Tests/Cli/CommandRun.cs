using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IoTRan.Commands;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cli;

/// <summary>What iotran did when run inside the test's own process.</summary>
internal sealed partial record CommandRun(int ExitCode, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public static async Task<CommandRun> OfAsync(params string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var environment = new CommandEnvironment
        {
            Input = () => Stream.Null,
            Output = output,
            Error = error,
            Variable = _ => null,
        };
        int exitCode = await CommandRunner.RunAsync(IotranCommand.Root, arguments, environment, default)
            .WaitAsync(Patience.Limit);
        string errors = ProgressLine().Replace(error.ToString().ReplaceLineEndings("\n"), "");
        return new CommandRun(exitCode, output.ToString().ReplaceLineEndings("\n"), errors);
    }

    // Whether work takes long enough to show progress depends on the machine.
    [GeneratedRegex(@"^\d+ s, .*\n", RegexOptions.Multiline)]
    private static partial Regex ProgressLine();
}
