using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Uplink;
using IoTRan.Radio;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Spectrum;
using IoTRan.Tests.Support;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Tests.Grains;

[Collection(LiveTests.Name)]
public sealed class UplinkGrainTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    [Theory]
    [InlineData(nameof(UplinkMethod.Prices))]
    [InlineData(nameof(UplinkMethod.Paper))]
    public async Task GrainsThatKeepRestarting_ReachTheRunnersUtility(string methodName)
    {
        (IGrainFactory grains, UplinkMethod method) = (silos.Cluster.Client, Enum.Parse<UplinkMethod>(methodName));
        UplinkProblem measured = UplinkGenerator.Random(seed: 8, classCount: 5, aggregators: 12, spareSubcarriers: 6);
        UplinkProblem declared = measured with
        {
            Aggregators = Array.ConvertAll(measured.Aggregators, each => each with { ArrivalsPerS = new double[5] }),
        };
        StationSpec[] stations = [new(new Site("a", 0, 0), Demand: 0)];
        var spec = new NetworkSpec("tuned", AssignmentMethod.Coverage, Networks.Tuned(1, 1), 1, stations, "{}");
        await grains.GetGrain<INetworkEditorGrain>(methodName).TryApply(spec with { Uplink = new(declared, method) });
        IServerGrain server = grains.GetGrain<IServerGrain>(methodName);
        await server.Follow(long.MaxValue);

        foreach (Aggregator each in measured.Aggregators)
        {
            var rates = measured.Traffic.Classes.Select(kind => kind.Name).Zip(each.ArrivalsPerS).ToDictionary();
            await new AggregatorKey(methodName, each.Id).GrainIn(grains).Measure(new Measurement(rates));
        }

        int restarts = 0;
        await Patience.UntilAsync(async () =>
        {
            await new AggregatorKey(methodName, measured.Aggregators[restarts++ % 12].Id).GrainIn(grains).Retire();
            return (await server.GetState()).IsSettled;
        });

        UplinkPlan expected = UplinkPlanner.Plan(measured, new(method, MostIterations: 10_000));
        UplinkStatus status = await server.GetState();
        Assert.Equal((expected.LogUtility, null), (status.Plan!.LogUtility, status.Fault));
        Assert.Equal(expected.Subcarriers, status.Plan.Aggregators.Select(node => node.Subcarriers!.Value));
        Assert.True(restarts > 1);
    }
}
