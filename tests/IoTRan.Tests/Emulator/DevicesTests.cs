using System.Reflection;
using IoTRan.Api.V1;
using IoTRan.Emulator.Access;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Periodic;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Uplink;
using IoTRan.Emulator.Worlds;

namespace IoTRan.Tests.Emulator;

/// <summary>The baseline's devices, played round by round with no controller.</summary>
public sealed class DevicesTests
{
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(100);

    private long _round;

    [Fact]
    public async Task ABacklogFromTheWarmUp_IsNotCountedAsDelivered()
    {
        IDevices uplink = Create(new DeviceMix(Aggregators: new AggregatorPopulation(Count: 2, Load: 2)));
        await PlayAsync(uplink, rounds: 100);

        uplink.EndWarmUp();
        await PlayAsync(uplink, rounds: 10);

        // At twice the capacity, the least urgent class has a backlog of several seconds.
        UplinkScore score = ((EmulatedUplink)uplink).Score();
        Assert.InRange(score.Delivered, 1, score.Offered - score.Queued);
        Assert.InRange(score.Queued, 1, score.Offered);
    }

    [Fact]
    public void AnAggregatorsEstimate_CountsBarredPacketsIn_SmoothsNoise_FollowsAJump_AndAddsItsBacklog()
    {
        var estimate = new ArrivalEstimate(declaredPerS: [10, 90]);

        estimate.Count(counts: [20, 100], admitted: [1, 0.5]);
        estimate.Update(elapsedS: 2);
        Assert.Equal([10, 93], estimate.ToCarryPerS(waitingPackets: 0));

        estimate.Count(counts: [320, 200]);
        estimate.Update(elapsedS: 1);
        Assert.Equal([300, 110], estimate.ToCarryPerS(waitingPackets: 40));
    }

    [Fact]
    public async Task SlotsThatAreLeftToTheBaseline_FollowNoScheduleFromTheController()
    {
        IDevices periodic = Create(new DeviceMix(new PeriodicPopulation(Count: 12, SpeedMps: 0)));
        await PlayAsync(periodic, rounds: 2);

        periodic.Apply(new Schedule { Station = "0", Slots = 1, SlotUs = 125 }, NowUs());
        await PlayAsync(periodic, rounds: 10);

        PeriodicScore score = ((PeriodicDevices)periodic).Score();
        Assert.Equal((11 * 12, 0), (score.Offered, score.OutOfStep));
    }

    [Fact]
    public void OrdersThatGiveSubcarriersBeforeTheyTakeThem_AreCountedAsOversubscribed()
    {
        var mix = new DeviceMix(Aggregators: new AggregatorPopulation(Count: 2));
        var uplink = (EmulatedUplink)Create(mix, DispatchProxy.Create<IController, UnusedController>());

        foreach ((string id, uint subcarriers) in new[] { ("ma0", 10u), ("ma1", 10u), ("ma0", 11u), ("ma1", 9u) })
        {
            uplink.Apply(new UplinkOrders { Aggregator = id, Subcarriers = subcarriers }, NowUs());
        }

        Assert.Equal(1, uplink.Score().Oversubscribed);
    }

    [Theory]
    [InlineData(5, 64, 5)]
    [InlineData(64, 64, 15)]
    [InlineData(12, 8, 8)]
    public void StationsThatPickTheirOwnChannels_ArePlannedForAsManyAsTheyCanUse(int demand, int mostChannels, uint preambles)
    {
        var mix = new DeviceMix(new PeriodicPopulation(1), new EventPopulation(Devices: 9) { MostChannels = mostChannels });
        var world = new WorldSettings(mix.Fit(Scenario.Factory with { Stations = 1, Demand = demand }, isDemandGiven: true));
        var inhabitants = new Inhabitants(new EmulationSettings(world, Round, Duration: null) { Devices = mix });

        Network network = EmulatedNetwork.Describe(inhabitants, new Contender("tuned", "lab") { Without = Loop.Spectrum });

        Assert.Equal(preambles, network.Access.Channels);
    }

    [Theory]
    [InlineData("paper", true)]
    [InlineData("tuned", false)]
    public void OnlyAnAllocatorThatWouldTakeAll_IsToldHowManyChannelsAStationReceives(string profile, bool isTold)
    {
        var mix = new DeviceMix(Events: new EventPopulation(Devices: 9) { MostChannels = 5 });
        var world = new WorldSettings(mix.Fit(Scenario.Factory with { Stations = 1 }));
        var inhabitants = new Inhabitants(new EmulationSettings(world, Round, Duration: null) { Devices = mix });

        Station station = EmulatedNetwork.Describe(inhabitants, new Contender(profile, "lab")).Stations[0];

        Assert.Equal((isTold, isTold ? 5u : 0), (station.HasDemand, station.Demand));
    }

    private IDevices Create(DeviceMix mix, IController? controller = null)
    {
        var world = new WorldSettings(mix.Fit(Scenario.Factory with { Stations = 4 }));
        var inhabitants = new Inhabitants(new EmulationSettings(world, Round, Duration: null) { Devices = mix });
        var radios = new UncontrolledRadios(inhabitants.World, new Receivers(inhabitants.World));
        Contender contender = controller is null ? Contender.Uncontrolled : new Contender("tuned", "lab");
        DeviceContext context = inhabitants.CreateContext(contender, radios, controller, NowUs);
        return Assert.Single(inhabitants.Create(context, inhabitants.CreateTally()));
    }

    private long NowUs() => _round * (long)Round.TotalMicroseconds;

    private async Task PlayAsync(IDevices devices, int rounds)
    {
        for (long end = _round + rounds; _round < end; _round++)
        {
            await devices.PlayAsync(_round, CancellationToken.None);
        }
    }

    public class UnusedController : DispatchProxy
    {
        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => throw new NotSupportedException();
    }
}
