using IoTRan.Access;
using IoTRan.Api;
using IoTRan.Slots;
using IoTRan.Spectrum;
using IoTRan.Uplink;

namespace IoTRan.Tests.Libraries;

public sealed class LibraryInputTests
{
    private static readonly PathGain[] Gains = [new("d", "s", -70)];
    private static readonly StationSite[] Stations = [StationSite.InMetres("a", 0, 0)];
    private static readonly PacketClass Alarm = new("alarm", 100, 1, 1);
    private static readonly AggregatorLoad North =
        new("north", new Dictionary<string, double> { ["alarm"] = 1 }) { RateBps = 1e6 };

    private static readonly UplinkSystem Uplink = new([Alarm], [North], 1e6);

    // By what the message must say.
    private static readonly Dictionary<string, Func<object>> BadCalls = new()
    {
        ["from \"d\" to \"s\" is 70"] = () => SlotPlanning.Plan([new("d", "s", 70)]),
        ["from \"d\" to \"s\" is NaN"] = () => SlotPlanning.Plan([new("d", "s", double.NaN)]),
        ["to \"s\" is listed twice"] = () => SlotPlanning.Plan([.. Gains, .. Gains]),
        ["One device has no id"] = () => SlotPlanning.Plan(new PathGain[1]),
        ["SlotCount is 0"] = () => SlotPlanning.Plan(Gains, new() { SlotCount = 0 }),
        ["SpareSlots cannot add"] = () => SlotPlanning.Plan(Gains, new() { SlotCount = 2, SpareSlots = 1 }),
        ["No power gets"] = () => SlotPlanning.Plan(Gains, new() { PacketBits = 10_000_000 }),
        ["too many to plan at once"] = () => SlotPlanning.Plan(
            Enumerable.Range(0, 5000).Select(id => new PathGain($"{id}", $"{id}", -70)), new() { SlotCount = 1_000_000 }),
        ["latitude of \"a\" is 91"] = () => StationSite.InDegrees("a", 91, 0),
        ["There are no stations"] = () => SpectrumPlanning.PlanBands([], 1),
        ["station \"a\" is listed twice"] = () => SpectrumPlanning.PlanBands([.. Stations, .. Stations], 1),
        ["some in degrees"] = () => SpectrumPlanning.PlanBands([.. Stations, StationSite.InDegrees("b", 0, 0)], 1),
        ["is 2. Give a number from 1 to 1"] = () => SpectrumPlanning.PlanBands(Stations, 2),
        ["\"b\" has a reward"] = () => SpectrumPlanning.PlanChannels(Stations, [new("b", 0, 1)], 100),
        ["A channel of \"a\" is -1"] = () => SpectrumPlanning.PlanChannels(Stations, [new("a", -1, 1)], 100),
        ["on channel 0 is listed twice"] = () => SpectrumPlanning.PlanChannels(Stations, [new("a", 0, 1), new("a", 0, 2)], 100),
        ["The radius is NaN"] = () => SpectrumPlanning.PlanChannels(Stations, [], double.NaN),
        ["The preset is \"zigbee\""] = () => SpectrumPlanning.PlanShared("zigbee", [new("a")]),
        ["An allowed channel is 37"] = () => SpectrumPlanning.PlanShared("wifi-5", [new("a")], allowed: [36, 37]),
        ["A channel of \"a\" is 0"] = () => SpectrumPlanning.PlanShared("802.15.4", [new("a") { Channel = 0 }]),
        ["\"a\" hears \"b\", which is no"] = () => SpectrumPlanning.PlanShared(
            "802.15.4", [new("a") { NeighboursDbm = new Dictionary<string, double> { ["b"] = -70 } }]),
        ["The limit on moves is 0. Give a number from 1"] = () =>
            SpectrumPlanning.PlanShared("wifi-2.4", [new("a") { Channel = 3 }], maxMoves: 0),
        ["There are no devices"] = () => AccessPlanning.PlanFromTrace([], 2),
        ["The first slot is -1"] = () => AccessPlanning.PlanFromTrace([new(-1, "d")], 2),
        ["length is 5"] = () => AccessPlanning.PlanFromTrace([new(5, "d")], 2, slotCount: 5),
        ["number of channels is 0"] = () => AccessPlanning.PlanFromTrace([new(0, "d")], 0),
        ["either Channels or Target"] = () => AccessPlanning.PlanFromTrace([new(0, "d")], new AccessPlanOptions()),
        ["exact-bcd needs a trace"] = () => AccessPlanning.PlanFromPairs(
            [new("a", "b", 0.1)], new AccessPlanOptions { Channels = 2, Method = AccessMethod.ExactBcd }),
        ["paired with itself"] = () => AccessPlanning.PlanFromPairs([new("a", "a", 0.1)], 2),
        ["with \"a\" is listed twice"] = () => AccessPlanning.PlanFromPairs([new("a", "b", 0.1), new("b", "a", 0.1)], 2),
        ["with \"b\" is 1.5"] = () => AccessPlanning.PlanFromPairs([new("a", "b", 1.5)], 2),
        ["number of classes is 0"] = () => UplinkPlanning.Plan(Uplink with { Classes = [] }),
        ["no class has that name"] = () => UplinkPlanning.Plan(Uplink with { Classes = [Alarm with { Name = "other" }] }),
        ["PacketBytes of \"alarm\" is 0"] = () => UplinkPlanning.Plan(Uplink with { Classes = [Alarm with { PacketBytes = 0 }] }),
        ["either RateBps or"] = () => UplinkPlanning.Plan(Uplink with { Aggregators = [North with { SubcarrierBps = 1 }] }),
        ["is not a silo's address"] = () => new OperatorClient(new() { Servers = "nowhere" }),
    };

    public static TheoryData<string> Messages => [.. BadCalls.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void BadInput_IsRefused_WithItsValueAndItsParameter(string message)
    {
        var fault = Assert.ThrowsAny<ArgumentException>(BadCalls[message]);

        Assert.Contains(message, fault.Message);
        Assert.NotNull(fault.ParamName);
    }

    [Fact]
    public void EveryPlanner_StopsWhenCancelled()
    {
        var cancelled = new CancellationToken(canceled: true);
        Func<object>[] calls =
        [
            () => SlotPlanning.Plan(Gains, cancellationToken: cancelled),
            () => SpectrumPlanning.PlanBands(Stations, 1, cancellationToken: cancelled),
            () => SpectrumPlanning.PlanChannels(Stations, [], 100, cancellationToken: cancelled),
            () => AccessPlanning.PlanFromTrace([new(0, "d")], 2, cancellationToken: cancelled),
            () => AccessPlanning.PlanFromPairs([new("a", "b", 0.1)], 2, cancellationToken: cancelled),
            () => UplinkPlanning.Plan(Uplink, cancelled),
        ];

        Assert.All(calls, call => Assert.ThrowsAny<OperationCanceledException>(call));
    }
}
