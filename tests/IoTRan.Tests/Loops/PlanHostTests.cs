using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Control.Slots;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Loops;
using IoTRan.Grains.Storage;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Core.Internal;
using static IoTRan.Tests.Loops.LoopCases;

namespace IoTRan.Tests.Loops;

/// <summary>The host and the lane together, when storage fails and grains restart.</summary>
public sealed class PlanHostTests(LoopSilos silos) : IClassFixture<LoopSilos>
{
    [Fact]
    public async Task APlan_IsPushedOnlyOnceStored_AndMeanwhileItsStationIsKnownToFail()
    {
        using TestStream stream = await silos.ApplyAsync("full", Spec(stations: 1));
        IOwnersGrain owners = silos.Grains.GetGrain<IOwnersGrain>("full");

        silos.Store.IsFull = true;
        stream.Send(Epoch("0", "a", "b"));
        await silos.RunUntilAsync(async () => await owners.ReadFailing() is ["0"]);
        (ConnectResponse meanwhile, bool wasSettled) = (await stream.ReadAsync(), stream.Lanes.IsSettled("0"));
        string fault = (await stream.HealthOf(PreambleLoop.Kind, "0")).Faults.Single();
        silos.Store.IsFull = false;
        await silos.SettleAsync(stream, "0");

        Assert.Equal((0, false), (meanwhile.AccessUpdates.Count, wasSettled));
        Assert.Contains("The disk is full.", fault);
        Assert.Equal(["a", "b"], (await stream.ReadAsync()).AccessUpdates.Single().Moved.Keys.Order());
        await silos.RunUntilAsync(async () => await owners.ReadFailing() is []);
    }

    [Fact]
    public async Task Activity_WaitsWhileStorageIsAway_AndALoopThatIsBehindLosesNone()
    {
        using TestStream stream = await silos.ApplyAsync("away", Spec(stations: 1));

        silos.Store.IsAway = true;
        Enumerable.Repeat(Epoch("0", "a", "b"), 300).ToList().ForEach(stream.Send);
        await silos.Store.Missed;
        int waiting = stream.Lanes.WaitingIn("activity");
        silos.Store.IsAway = false;
        await silos.SettleAsync(stream, "0");

        Assert.Equal((300, 300ul), (waiting, (await stream.AccessPlanAsync("0")).Epochs));
        Assert.Null(stream.Losses.Take());
    }

    [Fact]
    public async Task AHostThatRestarts_IsToldTheListsAgain_AndSendsOnlyWhatIsNew()
    {
        using TestStream stream = await silos.ApplyAsync("again", Spec(stations: 2));
        stream.Send(Heard("0", "a"));
        stream.Send(Heard("1", "b"));
        await silos.SettleAsync(stream, "0");
        ulong version = (await stream.ReadAsync()).Schedules[0].Version;

        await RestartAsync(stream.HostOf(SlotLoop.Kind));
        stream.Send(Heard("0", "a"));
        await silos.SettleAsync(stream, "0");
        ConnectResponse afterRestart = await stream.ReadAsync();
        stream.Send(Heard("0", "a", "c"));
        await silos.SettleAsync(stream, "0");

        Assert.Empty(afterRestart.Schedules);
        Schedule[] schedules = [.. (await stream.ReadAsync()).Schedules];
        Assert.Equal(["a", "b", "c"], schedules.SelectMany(each => each.Devices).Select(each => each.Device).Order());
        Assert.All(schedules, schedule => Assert.True(schedule.Version > version));
    }

    [Fact]
    public async Task AHostWhoseTermIsOver_StoresNoSchedule_AndItsSuccessorGoesOnFromTheLatest()
    {
        using TestStream stream = await silos.ApplyAsync("thawed", Spec(stations: 1));
        stream.Send(Heard("0", "a"));
        await silos.SettleAsync(stream, "0");
        var successor = new LoopStore(silos.Store, new("thawed", SlotLoop.Kind), () => { }, NullLogger.Instance);
        var stored = (SlotPlan)(await successor.ReadAsync())!;
        await successor.WriteAsync(stored with { Version = stored.Version + 6 });

        stream.Send(Heard("0", "a", "b"));
        await silos.SettleAsync(stream, "0");

        Schedule schedule = (await stream.ReadAsync()).Schedules.Single();
        Assert.Equal((2u, stored.Version + 7), (schedule.Slots, (long)schedule.Version));
    }

    [Fact]
    public async Task DevicesThatAllStationsHear_HaveOneOwner_WhomARestartDoesNotChange()
    {
        using TestStream stream = await silos.ApplyAsync("owned", Spec(stations: 4));
        string[] stations = ["0", "1", "2", "3"];
        async Task<string[][]> DevicesAfterReportsAsync(IEnumerable<string> order)
        {
            order.ToList().ForEach(station => stream.Send(Epoch(station, station, "x", "y")));
            await silos.RunUntilAsync(() => Task.FromResult(stations.Count(stream.Lanes.IsSettled) == stations.Length));
            GetAccessPlanResponse[] plans = await Task.WhenAll(stations.Select(stream.AccessPlanAsync));
            return Array.ConvertAll(plans, plan => plan.Devices.Keys.Order().ToArray());
        }

        string[][] before = await DevicesAfterReportsAsync(stations);
        await RestartAsync(silos.Grains.GetGrain<IOwnersGrain>("owned"));
        string[][] after = await DevicesAfterReportsAsync(Enumerable.Reverse(stations));

        Assert.Equal([.. stations, "x", "y"], before.SelectMany(devices => devices).Order());
        Assert.Equal(before, after);
    }

    [Fact]
    public async Task TheHostsOfADeletedNetwork_TellTheirStationsToStop_AndEndThoughTheStreamGoesOn()
    {
        using TestStream stream = await silos.ApplyAsync("gone", Spec(stations: 1));
        stream.Send(Heard("0", "a"));
        stream.Send(Epoch("0", "b"));
        await silos.SettleAsync(stream, "0");
        IManagementGrain management = silos.Grains.GetGrain<IManagementGrain>(0);

        await silos.Grains.GetGrain<INetworkEditorGrain>("gone").Delete();
        await stream.FollowAsync();
        await silos.RunUntilAsync(async () => !Array.Exists(
            await management.GetDetailedGrainStatistics(),
            grain => grain.GrainId.Key.ToString().StartsWith("gone:", StringComparison.Ordinal)));

        Assert.Empty((await stream.ReadAsync()).Schedules.Single().Devices);
    }

    [Theory]
    [InlineData(nameof(UplinkMethod.Prices))]
    [InlineData(nameof(UplinkMethod.Paper))]
    public async Task AggregatorsThatKeepRestarting_ReachThePlannersUtility(string methodName)
    {
        UplinkMethod method = Enum.Parse<UplinkMethod>(methodName);
        UplinkProblem measured = UplinkGenerator.Random(seed: 8, classCount: 5, aggregators: 12, spareSubcarriers: 6);
        UplinkProblem declared = measured with
        {
            Aggregators = Array.ConvertAll(measured.Aggregators, each => each with { ArrivalsPerS = new double[5] }),
        };
        using TestStream stream =
            await silos.ApplyAsync(methodName, Spec(stations: 1) with { Uplink = new(declared, method) });
        Array.ForEach(measured.Aggregators, each => stream.Send(Arrivals(each, measured.Traffic)));
        await stream.Lanes.DrainAsync();

        int restarts = 0;
        await silos.RunUntilAsync(async () =>
        {
            string id = measured.Aggregators[restarts++ % 12].Id;
            await silos.Grains.GetGrain<IAggregatorGrain>($"{methodName}/{id}").Retire();
            stream.Confirm(await stream.ReadAsync());
            return stream.Lanes.IsSettled(station: "");
        });

        UplinkPlan expected = UplinkPlanner.Plan(measured, new(method, MostIterations: 10_000));
        GetUplinkPlanResponse plan = await stream.UplinkPlanAsync();
        Assert.Equal((expected.LogUtility, ""), (plan.LogUtility, plan.Fault));
        Assert.Equal(expected.Subcarriers, plan.Aggregators.Select(node => (int)node.Subcarriers));
        Assert.True(restarts > 1);
    }

    private async Task RestartAsync(IGrain grain)
    {
        IManagementGrain management = silos.Grains.GetGrain<IManagementGrain>(0);
        await grain.Cast<IGrainManagementExtension>().DeactivateOnIdle();

        // Calls that come later wait for the next activation.
        await management.GetGrainActivationCount((GrainReference)grain);
    }
}
