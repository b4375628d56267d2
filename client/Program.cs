using System.CommandLine;
using IoTRan.Cli.Adapters;
using IoTRan.Cli.Bench;
using IoTRan.Cli.Compare;
using IoTRan.Cli.Deflection;
using IoTRan.Cli.Emulate;
using IoTRan.Cli.Generate;
using IoTRan.Cli.Health;
using IoTRan.Cli.Inspect;
using IoTRan.Cli.Maps;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Score;
using IoTRan.Cli.Studies;

namespace IoTRan.Cli;

internal static class Program
{
    public static RootCommand CreateRoot()
    {
        Command[] commands =
        [
            NetworkCommand.Create(),
            StatusCommand.Create(),
            ShowCommand.Create(),
            FindCommand.Create(),
            .. ControlCommands.Create(),
            .. InquiryCommands.Create(),
            .. MoveCommands.Create(),
            FeedCommand.Create(),
            .. AdapterCommands.Create(),
            RecordCommand.Create(),
            EmulateCommand.Create(),
            ClusterCommand.Create(),
            InspectCommand.Create(),
            ReportCommand.Create(),
            PlanCommand.Create(),
            GenerateCommand.Create(),
            ScoreCommand.Create(),
            MapCommand.Create(),
            CompareCommand.Create(),
            DeflectionCommand.Create(),
            StudyCommand.Create(),
            BenchCommand.Create(),
        ];
        var root = new RootCommand("Operates IoTRan, a controller for base stations in shared spectrum.")
        {
            CommonOptions.Token,
            CommonOptions.Authority,
            CommonOptions.Trust,
        };
        Array.ForEach(commands, root.Add);
        return Examples.OfProgram.AddTo(root);
    }

    private static Task<int> Main(string[] arguments) => CommandRunner.RunAsync(CreateRoot(), arguments);
}
