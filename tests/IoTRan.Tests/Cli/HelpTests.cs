using System.CommandLine;
using IoTRan.Commands;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cli;

public sealed class HelpTests
{
    [Theory]
    [InlineData("client")]
    [InlineData("silo")]
    public async Task EveryHelp_EndsWithAnExampleOfItsCommand(string project)
    {
        (RootCommand root, HelpExamples examples) = ProgramIn(project);
        foreach (string[] path in Paths(root))
        {
            using var output = new StringWriter();
            Assert.Equal(0, await CommandRunner.RunAsync(root, [.. path, "--help"], new() { Output = output }, default));

            string typed = string.Join(' ', [examples.Program, .. path]);
            Assert.True(
                $"{output}".Split("Examples:") is [var usual, var shown] && usual.Contains("Usage:") && shown.Contains(typed),
                $"\"{typed} --help\" shows no example. Add one to {project}/Examples.cs.");
        }
    }

    [Theory]
    [InlineData("client")]
    [InlineData("silo")]
    public void EveryExample_Parses(string project)
    {
        (RootCommand root, HelpExamples examples) = ProgramIn(project);
        foreach (Example example in examples.All)
        {
            Assert.NotEmpty(examples.ArgumentsIn(example));
            string[] faults =
                [.. examples.ArgumentsIn(example).SelectMany(typed => root.Parse(typed).Errors).Select(fault => fault.Message)];
            Assert.True(faults.Length == 0, $"Mend \"{example.Line}\" in {project}/Examples.cs: {string.Join(' ', faults)}");
        }
    }

    [Theory]
    [InlineData("iotran")]
    [InlineData("iotran-silo")]
    public async Task Version_IsThatOfThePackages(string name)
    {
        using var program = new RunningProgram("dotnet", RunningProgram.Ours(name, "--version"));

        Assert.Equal(0, await program.ExitCodeAsync());
        Assert.StartsWith(typeof(CommandRunner).Assembly.GetName().Version!.ToString(3), Assert.Single(program.Lines));
    }

    private static (RootCommand, HelpExamples) ProgramIn(string project) => project == "client"
        ? (IoTRan.Cli.Program.CreateRoot(), IoTRan.Cli.Examples.OfProgram)
        : (IoTRan.Silo.Program.CreateRoot(), IoTRan.Silo.Examples.OfProgram);

    private static IEnumerable<string[]> Paths(Command command) =>
        command.Subcommands.SelectMany(each => Paths(each).Select(string[] (path) => [each.Name, .. path])).Prepend([]);
}
