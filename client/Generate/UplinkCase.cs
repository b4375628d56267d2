using System.CommandLine;
using IoTRan.Cli.Results;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Uplink.Model;

namespace IoTRan.Cli.Generate;

/// <summary>A feasible uplink whose classes compete.</summary>
internal static class UplinkCase
{
    private const int DefaultClasses = 4;
    private const int DefaultAggregators = 5;

    private static readonly Option<string> Model =
        Choice.Among("--model", "Drawn from the seed, or from a formula that needs none.", "random", "formula");

    private static readonly Option<string> Service =
        Choice.Among("--service", "How the sizes of a class's packets are spread.", "exponential", "deterministic");

    private static readonly Option<int?> Classes =
        NumberOption.Within("--classes", "R", 1, UplinkLimits.MostClasses, $"How many. Default: {DefaultClasses}.");

    private static readonly Option<int?> Aggregators = NumberOption.Within(
        "--aggregators", "M", 0, UplinkLimits.MostAggregators, $"How many. Default: {DefaultAggregators}.");

    // An aggregator needs 4 at most, so the total stays within what a file may have.
    private static readonly Option<int?> Spare = NumberOption.Within(
        "--spare-subcarriers", "N", 0, 25_000, "Give the links subcarriers, this many over the least. Default: fixed rates.");

    public static Option[] Options => [Model, Service, Classes, Aggregators, Spare];

    public static GeneratedCase Generate(ParseResult parsed, int seed)
    {
        int classes = parsed.GetValue(Classes) ?? DefaultClasses;
        int aggregators = parsed.GetValue(Aggregators) ?? DefaultAggregators;
        ServiceKind service = Enum.Parse<ServiceKind>(parsed.GetRequiredValue(Service), ignoreCase: true);
        bool isRandom = parsed.GetValue(Model) == "random";
        parsed.RefuseUnless(isRandom && aggregators > 0, "--model random, with aggregators", Spare);
        if (!isRandom && aggregators == 0)
        {
            throw new BadInputException("--model formula has traffic only at aggregators. Give --aggregators 1 or more.");
        }

        UplinkProblem problem = isRandom
            ? UplinkGenerator.Random(seed, classes, aggregators, parsed.GetValue(Spare), service)
            : UplinkGenerator.Formula(service, classes, aggregators);
        var file = new CaseFile("uplink.json", (stream, _) => stream.WriteLine(problem.ToJson()));
        string classCount = classes == 1 ? "1 class" : $"{classes} classes";
        return new($"{classCount}, {Words.Count(aggregators, "aggregator")}", [file], [file]);
    }
}
