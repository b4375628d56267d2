using System.CommandLine;
using IoTRan.Access.Model;
using IoTRan.Access.Traffic;
using IoTRan.Radio;
using IoTRan.Radio.Traffic;

namespace IoTRan.Cli.Generate;

/// <summary>The papers' kinds of traffic: as a trace to fit and one to test on, or as the exact probabilities.</summary>
internal static class AccessCase
{
    private const int DefaultDevices = 200;
    private const int DefaultSlots = 3000;
    private const int DefaultGroupSize = 10;
    private const double DefaultWakeChance = 0.05;
    private const int SuggestedChannels = 12;

    // What an alarm wakes, per square metre of its reach: 2 pi times the devices on a square metre.
    private const double WokenPerM2 = 1.26;

    private static readonly Option<string> Model = Choice.Among(
        "--model", "An alarm wakes those near it; whole groups wake; or now and then nearly all do.", "alarm", "group", "storm");

    private static readonly Option<string> Form = Choice.Among("--as", "What to write.", "trace", "pairs");
    private static readonly Option<int?> Devices =
        NumberOption.Within("--devices", "N", 2, 1_000_000, $"How many. Default: {DefaultDevices}.");

    private static readonly Option<int?> Slots =
        NumberOption.Within("--slots", "S", 1, 100_000_000, $"The length of each trace. Default: {DefaultSlots}.");

    private static readonly Option<double?> ReachM = NumberOption.Within(
        "--reach-m", "M", 0.5, 1000, $"For alarm: it fades by a factor e over this. Default: {AlarmTraffic.PaperReachM}.");

    private static readonly Option<int?> GroupSize =
        NumberOption.Within("--group-size", "G", 1, 1_000_000, $"For group. Default: {DefaultGroupSize}.");

    private static readonly Option<double?> WakeChance = NumberOption.Within(
        "--wake-chance", "P", 1e-6, 1, $"For group: how likely one is to wake in a slot. Default: {DefaultWakeChance}.");

    private enum Draws
    {
        Places,
        Ids,
        Fitted,
        Tested,
    }

    public static Option[] Options => [Model, Form, Devices, Slots, ReachM, GroupSize, WakeChance];

    public static GeneratedCase Generate(ParseResult parsed, int seed)
    {
        (string model, bool isTrace) = (parsed.GetRequiredValue(Model), parsed.GetValue(Form) == "trace");
        parsed.RefuseUnless(model == "alarm", "--model alarm", ReachM);
        parsed.RefuseUnless(model == "group", "--model group", GroupSize, WakeChance);
        parsed.RefuseUnless(isTrace, "--as trace", Slots);
        int devices = parsed.GetValue(Devices) ?? DefaultDevices;
        Traffic traffic = TrafficOf(parsed, model, devices, Seeds.Stream(seed, (int)Draws.Places));

        // In their own order, the ids would give the groups away.
        int[] ids = [.. Enumerable.Range(0, devices)];
        Seeds.Stream(seed, (int)Draws.Ids).Shuffle(ids);
        GeneratedCase made = isTrace ? Traces(traffic, ids, parsed.GetValue(Slots) ?? DefaultSlots, seed) : Pairs(traffic, ids);
        return made with
        {
            Description = $"{devices} devices with {model} traffic, {made.Description}",
            PlanArguments = [.. made.PlanArguments, "--channels", Math.Min(SuggestedChannels, devices / 2)],
        };
    }

    private static Traffic TrafficOf(ParseResult parsed, string model, int devices, Random random)
    {
        if (model == "alarm")
        {
            var alarm = AlarmTraffic.Scatter(devices, random, parsed.GetValue(ReachM) ?? AlarmTraffic.PaperReachM);
            double woken = Math.Min(devices, WokenPerM2 * alarm.ReachM * alarm.ReachM);
            return new(alarm, woken, alarm.ToPairWeights, alarm.ActiveChances);
        }

        if (model == "group")
        {
            var groups = new GroupTraffic(
                devices, parsed.GetValue(GroupSize) ?? DefaultGroupSize, parsed.GetValue(WakeChance) ?? DefaultWakeChance);
            return new(groups, groups.ActiveChances().Sum(), groups.ToPairWeights, groups.ActiveChances);
        }

        var storm = new StormTraffic(devices);
        return new(storm, storm.ActiveChances().Sum(), storm.ToPairWeights, storm.ActiveChances);
    }

    private static GeneratedCase Traces(Traffic traffic, int[] ids, int slots, int seed)
    {
        CaseFile.RefuseIfTooLarge(traffic.RoughlyActive * slots, "--devices or --slots");
        IEnumerable<object?[]> Rows(Draws draws)
        {
            Random random = Seeds.Stream(seed, (int)draws);
            bool isEmpty = true;
            for (int slot = 0; slot < slots; slot++)
            {
                foreach (int id in traffic.Source.DrawSlot(random).Select(device => ids[device]).Order())
                {
                    isEmpty = false;
                    yield return [slot, id];
                }
            }

            if (isEmpty)
            {
                throw new BadInputException($"No device woke in {Words.Count(slots, "slot")}. Give more --slots.");
            }
        }

        var trace = CaseFile.Csv("trace.csv", ["slot", "device"], _ => Rows(Draws.Fitted));
        var test = CaseFile.Csv("test.csv", ["slot", "device"], _ => Rows(Draws.Tested));
        object[] arguments = [trace, "--slots", slots, "--test", test, "--test-slots", slots];
        return new(Words.Count(slots, "slot"), [trace, test], arguments);
    }

    private static GeneratedCase Pairs(Traffic traffic, int[] ids)
    {
        if (ids.Length > DenseWeights.MostDevices)
        {
            throw new BadInputException($"--as pairs takes up to {DenseWeights.MostDevices} devices. For more, give --as trace.");
        }

        // Seven digits are plenty, and halve the file.
        object?[] RowOf(DevicePair pair) =>
            [Math.Min(ids[pair.First], ids[pair.Second]), Math.Max(ids[pair.First], ids[pair.Second]), (float)pair.Weight];

        var pairs = CaseFile.Csv("pairs.csv", ["device_a", "device_b", "probability"], _ =>
            traffic.Weights().Pairs().Select(RowOf));
        var rates = CaseFile.Csv("rates.csv", ["device", "probability"], _ =>
            ids.Zip(traffic.Chances()).Order().Select(object?[] (device) => [device.First, (float)device.Second]));
        return new("as pairs", [pairs, rates], [pairs, "--rates", rates]);
    }

    private sealed record Traffic(ITrafficSource Source, double RoughlyActive, Func<PairWeights> Weights, Func<double[]> Chances);
}
