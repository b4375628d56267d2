using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Periodic;
using IoTRan.Radio;
using IoTRan.Slots.Greedy;
using IoTRan.Slots.Model;
using IoTRan.Studies.Slots;
using IoTRan.Tests.Slots;

namespace IoTRan.Tests.Emulator;

public sealed class PeriodicDevicesTests
{
    private static readonly SlotParameters Usual = SlotParameters.Default;

    [Fact]
    public void APeriod_HasTheErrorsThatTheScorerGives()
    {
        Deployment grid = GridNetwork.Generate(6, seed: 2);
        var measured = new SlotProblem(grid.Measure(Usual), Usual);
        Dictionary<string, Order> orders = PeriodicMedium.OrdersIn(
            Schedules.Of(measured, GreedyScheduler.Mintp(measured), grid.Stations.Select(site => site.Id), nowUs: 1000));

        double[] errors =
            new PeriodicMedium(grid.Stations, Usual)
                .Errors([.. grid.Devices.Select(site => (site, orders[site.Id]))], momentUs: 54_321);

        double[] scored = ErrorScorer.Score(grid.ToProblem(), GreedyScheduler.Mintp(grid.ToProblem()), grid).Errors;
        Assert.Equal(scored, errors, (expected, actual) => Math.Abs(expected - actual) < 1e-5);
        Assert.True(errors.Max() > 1e-3);
    }

    [Fact]
    public void StationsOutOfStep_MakeDevicesInDifferentSlotsCollide()
    {
        Site[] stations = [new("a", 0, 0), new("b", 2, 0)];
        (Site, Order) Device(string station, uint slot, long fromUs) => (
            new Site(station, 1, 0),
            new Order(
                new Schedule { Station = station, Slots = 2, SlotUs = 125, FromUnixUs = fromUs },
                new ScheduledDevice { Slot = slot, PowerDbm = 0 }));
        double WorstError(long offsetUs) =>
            new PeriodicMedium(stations, Usual).Errors([Device("a", 0, 0), Device("b", 1, offsetUs)], momentUs: 1000).Max();

        Assert.Equal((0, 1), (Math.Round(WorstError(0), 6), Math.Round(WorstError(125), 6)));
    }

    [Fact]
    public void ASchedule_AppliesFromItsTimeOrFromWhenItCame()
    {
        var inbox = new ScheduleInbox();
        inbox.Receive(new Schedule { Station = "a", Version = 1, FromUnixUs = 100 }, nowUs: 50);
        inbox.Receive(new Schedule { Station = "a", Version = 2, FromUnixUs = 200 }, nowUs: 260);

        IEnumerable<ulong> versions =
            new long[] { 99, 100, 259, 260 }.Select(us => inbox.InForceAt(us).Max(each => (ulong?)each.Version) ?? 0);

        Assert.Equal([0UL, 1, 1, 2], versions);
    }

    [Theory]
    [InlineData(0, 119, 0u)]
    [InlineData(0, 120, 1u)]
    [InlineData(1, 10_000, 0u)]
    public void ADevice_KeepsItsOldSlot_UntilTheOrderHasReachedIt(double lossChance, long momentUs, uint slot)
    {
        static Schedule Giving(uint slot) =>
            new() { Station = "a", Slots = 2, Devices = { new ScheduledDevice { Device = "p", Slot = slot } } };
        var orders = new SlotOrders();
        orders.Follow(PeriodicMedium.OrdersIn([Giving(0)]), momentUs: 0);

        orders.Send(Giving(1), new Downlink(lossChance, Seeds.Stream(1)), now: (Slot: 5, Us: 100), slotUs: 20);
        orders.Follow(PeriodicMedium.OrdersIn([Giving(1)]), momentUs);

        Assert.Equal(slot, orders.Followed["p"].Device.Slot);
    }

    [Fact]
    public void Walkers_TakeWholeStepsAndStayOnTheGround()
    {
        Deployment[] steps = [.. RandomWalk.Of(side: 2, seed: 1, stepM: 0.5).Take(400)];

        Assert.All(steps.SelectMany(step => step.Devices), site => Assert.True(site is { X: >= 0 and <= 40, Y: >= 0 and <= 40 }));
        IEnumerable<double> stepsM = steps.Zip(steps[1..]).SelectMany(pair =>
            pair.First.Devices.Zip(pair.Second.Devices, (start, end) => start.ToPosition().DistanceM(end.ToPosition())));
        Assert.Equal(0.5, stepsM.Average(), 3);
    }
}
