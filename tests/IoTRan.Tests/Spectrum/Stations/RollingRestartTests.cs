using IoTRan.Radio;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;
using static IoTRan.Tests.Spectrum.Networks;

namespace IoTRan.Tests.Spectrum.Stations;

/// <summary>Stations that hand over again and again, while their channels keep turning busy. There is room for all.</summary>
public sealed class RollingRestartTests
{
    private const int Side = 4;
    private const int Demand = 4;
    private const int StepMs = 20;

    private readonly Dictionary<string, ChannelSet> _busy = [];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void NoRadioLosesAQuietChannel(int seed)
    {
        Random random = Seeds.Stream(seed);
        var runner = new NetworkRunner(Tuned(channels: 96) with { RoundMs = 250 }, Reading(LevelDbm), seed);
        runner.Apply(SpacingM, [.. Enumerable.Range(0, Side * Side).Select(index => (SiteOf(index), Demand))]);
        runner.RunSafely(3000);
        (runner.Transport.DelayRate, runner.Transport.LongestDelayMs) = (0.3, 200);

        for (int restart = 0; restart < 10; restart++)
        {
            foreach (SimulatedAgent agent in runner.Agents)
            {
                int turning = random.Next(3);
                _busy[agent.StationId] = ChannelSet.Of(agent.Channels.Take(turning));
            }

            RunWithoutLoss(runner, random.Next(400));
            foreach (SimulatedAgent agent in runner.Agents.Where(_ => random.Next(2) == 0))
            {
                // The radio is slow to answer, as when its stream is moving too.
                runner.Transport.Block(agent.StationId, agent.Id, durationMs: random.Next(1500), loses: true);
                runner.Move(agent.StationId);
            }

            RunWithoutLoss(runner, 5000);
            Assert.All(runner.Agents, agent => Assert.Equal(Demand, agent.Channels.Count));
        }
    }

    [Fact]
    public void AMeasurementThatANewerOneOvertook_IsNotUsed()
    {
        var runner = new NetworkRunner(Tuned(channels: 1), Reading(LevelDbm));
        runner.Apply(SpacingM, Line(stations: 1, demand: 1));
        SimulatedAgent agent = runner.AgentOf("0");
        RadioReport heldUp = agent.Report(new EnergyReport(0, [LoudDbm]));
        runner.RunSafely(1000);

        runner.ActivationOf("0").Run((node, nowMs) => node.Hear(heldUp, nowMs));
        runner.RunSafely(50);
        Assert.Equal([0], agent.Channels);

        runner.ActivationOf("0").Run((node, nowMs) => node.Hear(agent.Report(heldUp.Energy), nowMs));
        runner.RunSafely(50);
        Assert.Empty(agent.Channels);
    }

    private static Site SiteOf(int index) => new($"{index}", index % Side * SpacingM, index / Side * SpacingM);

    private float LevelDbm(string stationId, int channel) =>
        _busy.GetValueOrDefault(stationId)?.Contains(channel) == true ? LoudDbm : QuietDbm;

    private void RunWithoutLoss(NetworkRunner runner, int durationMs)
    {
        for (int elapsedMs = 0; elapsedMs < durationMs; elapsedMs += StepMs)
        {
            ChannelSet[] before = [.. runner.Agents.Select(agent => agent.Channels)];
            runner.RunSafely(StepMs);
            foreach ((SimulatedAgent agent, ChannelSet held) in runner.Agents.Zip(before))
            {
                ChannelSet lost = held.Except(agent.Channels).Except(_busy[agent.StationId]);
                Assert.True(lost.IsEmpty, $"{agent.StationId} lost {lost}: {agent.Changes[^1].Decision.Reason}");
            }
        }
    }
}
