using System.CommandLine;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran show NETWORK problems: by name, all that is counted as wrong, the gravest first.</summary>
internal static class ShowProblems
{
    public static async Task RunAsync(
        ParseResult parsed, ResultOutput output, string network, string? station, CancellationToken cancellation)
    {
        BadInputException.ThrowIf(station is not null, "Problems are of the whole network. Leave out --station.");
        var request = new ListProblemsRequest { Network = network };
        var list = await parsed.CallAsync((silo, options) => silo.ListProblemsAsync(request, options), cancellation);
        var table = new FigureTable(
            ["kind", "subject", "id", "detail"],
            list.Problems.Select(object?[] (problem) => [problem.Kind, problem.Subject, problem.Id, problem.Detail]));
        output.Deliver(table, () => list.ToJson(), Describe(network, list));
    }

    /// <summary>Such as: station "a".</summary>
    public static string SubjectOf(Problem problem) =>
        problem.Id.Length > 0 ? $"{problem.Subject} {UserText.Quote(problem.Id)}" : $"the {problem.Subject}";

    private static string InWords(string kind) => kind.Replace('_', ' ');

    private static IEnumerable<string> Describe(string network, ListProblemsResponse list)
    {
        if (list.Problems.Count == 0)
        {
            return [$"{network} has no problems."];
        }

        IEnumerable<string[]> rows =
            list.Problems.Select(problem => new[] { InWords(problem.Kind), SubjectOf(problem), problem.Detail });
        IEnumerable<string> unnamed = list.Problems
            .CountBy(problem => problem.Kind)
            .Where(named => named.Value < list.Counts[named.Key])
            .Select(named => $"And {list.Counts[named.Key] - named.Value} more: {InWords(named.Key)}.");
        return [.. Summaries.Columns(["problem", "of", "detail"], rows), .. unnamed];
    }
}
