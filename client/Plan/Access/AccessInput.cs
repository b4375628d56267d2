using System.CommandLine;
using IoTRan.Access.Model;
using IoTRan.Access.Traffic;
using IoTRan.Api;
using IoTRan.Cli.Signals;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan.Access;

/// <summary>The pair file or trace, and the files that may go with it, read into the library's types.</summary>
internal sealed class AccessInput
{
    // Probabilities are often rounded to six decimals.
    private const double Rounding = 1e-6;

    private static readonly Option<long?> Slots = NumberOption.Within(
        "--slots", "S", 1, TraceReader.MostSlots, "The trace's length, if it ends in empty slots.");

    private static readonly Option<string> Test = PlanOptions.FileOption(
        "--test", "A second trace, to judge the plan on. Default: the last quarter of FILE, under a plan fitted to the rest.");

    private static readonly Option<long?> TestSlots = NumberOption.Within(
        "--test-slots", "S", 1, TraceReader.MostSlots, "The second trace's length, if it ends in empty slots.");

    private static readonly Option<string> Rates =
        PlanOptions.FileOption("--rates", "With a pair file, how likely each device is to be active: device,probability.");

    private readonly ParseResult _parsed;
    private readonly CancellationToken _cancellation;
    private readonly DeviceNumbers _devices = new();
    private IReadOnlyList<DevicePair>? _pairs;

    public AccessInput(ParseResult parsed, string path, CancellationToken cancellation)
    {
        _parsed = parsed;
        _cancellation = cancellation;
        Files = new InputFiles(parsed, cancellation);
        if (parsed.GetValue(Test) is null)
        {
            RefuseUnused(TestSlots, "there is no --test");
        }

        IReadOnlyList<Activation> activations = ReadActivity(path, Slots, ReadTraceOrPairs);
        if (_pairs is null)
        {
            RefuseUnused(Rates, $"{InputFile.NameOf(path)} is a trace, which has its own");
        }

        IReadOnlyList<Activation>? tested = parsed.GetValue(Test) is { } test
            ? ReadActivity(test, TestSlots, (input, activity) => activity.Read(input, AccessColumns.FormatOf(input)))
            : null;
        NamedRows<RateRow>? rates = Files.Read(Rates, input => RatesReader.Parse(input, _devices));

        (DeviceIds, int[] placeOf) = _devices.Sorted();
        parsed.Warn(LookAlikes.Warnings("device", DeviceIds));
        AccessProblem problem = _pairs is not null
            ? ToProblem(_pairs, rates, placeOf)
            : AccessProblem.Of(ToTrace(activations, placeOf, Slots), cancellation);
        Problem = problem with { TestTrace = tested is null ? null : ToTrace(tested, placeOf, TestSlots) };
    }

    public static IEnumerable<Option> Options => [Slots, Test, TestSlots, Rates, .. ActivityInput.Options];

    public string[] DeviceIds { get; }

    public AccessProblem Problem { get; }

    public InputFiles Files { get; }

    private void RefuseUnused(Option option, string reason)
    {
        if (_parsed.GetResult(option) is not null)
        {
            throw new BadInputException($"{option.Name}: {reason}. Leave it out.");
        }
    }

    // It is empty for a pair file, and for no other.
    private IReadOnlyList<Activation> ReadActivity(
        string path, Option<long?> length, Func<TextInput, ActivityInput, FileRows<Activation>> read)
    {
        var activity = new ActivityInput(_parsed, _devices, length);
        return Files.Note(_parsed.Read(path, input => read(input, activity), activity.Read, _cancellation));
    }

    private FileRows<Activation> ReadTraceOrPairs(TextInput input, ActivityInput activity)
    {
        AccessFormat format = ActivityInput.FormatOf(_parsed, input);
        if (format is AccessFormat.Pairs or AccessFormat.Trace)
        {
            RefuseUnused(TimeOptions.SlotSeconds, $"{input.Name} has no times");
        }

        if (format != AccessFormat.Pairs)
        {
            return activity.Read(input, format);
        }

        RefuseUnused(Slots, $"{input.Name} is not a trace");
        _pairs = Files.Note(PairsReader.Parse(input, _devices));
        return new FileRows<Activation>([], Skipped: 0, []);
    }

    private ActivityTrace ToTrace(IReadOnlyList<Activation> activations, int[] placeOf, Option<long?> length) => ActivityTrace.Of(
        placeOf.Length,
        _parsed.GetValue(length) ?? (activations.Max(each => each.Slot) + 1),
        activations.Select(each => each with { Device = placeOf[each.Device] }));

    private AccessProblem ToProblem(IReadOnlyList<DevicePair> pairs, NamedRows<RateRow>? rates, int[] placeOf)
    {
        DevicePair Placed(DevicePair pair) => pair with { First = placeOf[pair.First], Second = placeOf[pair.Second] };

        var weights = PairWeights.Of(placeOf.Length, [.. pairs.Select(Placed)]);
        return new AccessProblem(weights, ActiveChances: rates is null ? null : Checked(rates, placeOf, weights));
    }

    private double[] Checked(NamedRows<RateRow> rates, int[] placeOf, PairWeights weights)
    {
        double[] chances = Array.ConvertAll(placeOf, _ => double.NaN);
        foreach (RateRow row in rates.Rows)
        {
            int device = placeOf[row.Device];
            if (row.Chance + Rounding < weights.StrongestWeight(device))
            {
                throw new BadInputException(
                    $"{rates.Name}, line {row.Line}: device {UserText.Quote(DeviceIds[device])} cannot be less active "
                    + $"than a pair that it is in. Give at least {weights.StrongestWeight(device)}.");
            }

            chances[device] = row.Chance;
        }

        return Array.FindIndex(chances, double.IsNaN) is >= 0 and int missing
            ? throw new BadInputException($"{rates.Name}: no row for device {UserText.Quote(DeviceIds[missing])}. Add one.")
            : chances;
    }
}
