using IoTRan.Slots.Model;
using IoTRan.Slots.Online;

namespace IoTRan.Tests.Slots;

/// <summary>A schedule that stays while the gains move on.</summary>
public sealed class StandingOrdersTests
{
    // Two cells that do not hear each other, so their devices share one slot.
    private static readonly (string, string, double)[] Apart = [("p", "a", -80), ("q", "b", -80)];

    [Fact]
    public void AtTheGainsThatItWasMadeFor_NoDeviceFails()
    {
        foreach (int seed in Enumerable.Range(0, 50))
        {
            var random = new Random(seed);
            (string, string, double)[] gains =
            [
                .. from device in Enumerable.Range(0, 20)
                   from station in Enumerable.Range(0, 6)
                   select ($"{device}", $"{station}", -70 - (60 * random.NextDouble())),
            ];

            Assert.Empty(Failing(gains, gains));
        }
    }

    [Theory]
    [InlineData("p", "a", -82, "")]
    [InlineData("p", "a", -84, "p")]
    [InlineData("p", "a", -60, "")]
    [InlineData("p", "b", -81, "q")]
    [InlineData("r", "b", -80, "r")]
    public void ADeviceFails_IfItFadesPastTheHeadroom_IsDisturbed_OrIsNew(
        string device, string station, double gainDb, string failing)
    {
        (string, string, double)[] now =
            [(device, station, gainDb), .. Apart.Where(row => (row.Item1, row.Item2) != (device, station))];

        Assert.Equal(failing, string.Join(' ', Failing(Apart, now)));
    }

    [Fact]
    public void ADeviceThatHasLeft_FailsNobody_ButOneThatOnlyAnotherStationHearsDoes()
    {
        Assert.Empty(Failing(Apart, [Apart[0]]));
        Assert.Equal(["q"], Failing(Apart, [Apart[0], ("q", "c", -80)]));
    }

    [Fact]
    public void ADeviceOfASilentStation_FailsIfAnotherCouldServeIt()
    {
        (string, string, double)[] gains = [.. Apart, ("p", "c", -85)];

        Assert.Equal(["p"], Failing(gains, gains, silent: ["a", "b"]));
    }

    private static string[] Failing(
        (string, string, double)[] planned, (string, string, double)[] now, HashSet<string>? silent = null)
    {
        var before = new SlotProblem(GainTable.Of(planned), SlotParameters.Default);
        int[] slots = OnlineRepair.Run(before, ScheduleInForce.None).Schedule.Slots;
        DeviceOrder OrderOf(int device) =>
            new(before.StationIds[before.StationOf(device)], slots[device], before.PowerDbm(device));

        var orders = before.DeviceIds.Index().ToDictionary(each => each.Item, each => OrderOf(each.Index));
        GainTable table = GainTable.Of(now) with { SilentStations = silent ?? [] };
        return StandingOrders.Judge(orders, table, new SlotProblem(table, SlotParameters.Default)).Failing;
    }
}
