using IoTRan.Radio;
using IoTRan.Radio.Propagation;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Sensing;
using static IoTRan.Tests.Spectrum.Networks;

namespace IoTRan.Tests.Spectrum.Stations;

/// <summary>The paper's sensing and allocation, where each level has a fixed mean and fades afresh in every round.</summary>
public sealed class PaperRestTests
{
    private const int Stations = 8;
    private const int Demand = 6;

    private static readonly string[] Ids = [.. Enumerable.Range(0, Stations).Select(station => $"{station}")];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void OnASteadyWorld_ItComesToRest_AndEachEpochDescends(int seed)
    {
        NetworkRunner runner = Started(seed);
        int changes = ChangesIn(runner);
        int settledLooks = 0;
        for (int look = 0; look < 200; look++)
        {
            runner.RunSafely(300);
            settledLooks += Ids.Count(id => runner.NodeOf(id).IsSettled);
        }

        // With rewards taken afresh in each of these 30 epochs, there were hundreds.
        Assert.InRange(ChangesIn(runner) - changes, 0, 20);
        Assert.InRange(settledLooks, 0.9 * 200 * Stations, 200 * Stations);
        float[] errors = ((DiffusionSensor)runner.NodeOf("3").Sensor).EpochErrors!;
        Assert.True(errors[0] >= 0.5 && errors[^1] < 0.2, string.Join(' ', errors));
    }

    [Fact]
    public void StationsThatRestart_AndTheirNeighbours_KeepAllTheirChannels()
    {
        NetworkRunner runner = Started(seed: 4);
        int[] held = Array.ConvertAll(Ids, id => runner.OnAir(id).Count);

        Array.ForEach(Ids[2..6], id => runner.Restart(id));
        for (int second = 0; second < 12; second++)
        {
            runner.RunSafely(1000);
            Assert.Equal(held[1..7], Ids[1..7].Select(id => runner.OnAir(id).Count));
        }
    }

    private static int ChangesIn(NetworkRunner runner) => runner.Agents.Sum(agent => agent.Changes.Count);

    private static NetworkRunner Started(int seed)
    {
        Random fading = Seeds.Stream(seed);
        float DbmAt(string id, int channel)
        {
            double meanDbm = -92.0 + (Seeds.Mix(seed, channel) % 30) + (Seeds.Mix(id[0], channel) % 6);
            return (float)Decibels.FromLinear(RayleighFading.DrawPowerMw(Decibels.ToLinear(meanDbm), fading));
        }

        var runner = new NetworkRunner(Paper(channels: 60, channelsPerBand: 30), Reading(DbmAt), seed);
        runner.Apply(SpacingM, Line(Stations, Demand));
        runner.RunSafely(90_000);
        return runner;
    }
}
