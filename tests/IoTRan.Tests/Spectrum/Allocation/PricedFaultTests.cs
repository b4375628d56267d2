using IoTRan.Radio;
using IoTRan.Spectrum.Runner;

namespace IoTRan.Tests.Spectrum.Allocation;

public sealed class PricedFaultTests
{
    private const int Runs = 200;
    private const int Side = 3;
    private const int Channels = 2;
    private const int FaultyMs = 8000;
    private const int GiveUpAtMs = 70_000;
    private const int LongestFaultMs = 4000;

    [Theory]
    [MemberData(nameof(PricedAllocatorTests.Methods), MemberType = typeof(PricedAllocatorTests))]
    public void RandomFaults_OnceOver_LeaveASettledMaximalAllocation(string method)
    {
        string[] failures = [.. Enumerable.Range(1, Runs).AsParallel().SelectMany(seed => FailuresOf(method, seed))];

        Assert.True(failures.Length == 0, string.Join('\n', failures.Take(10)));
    }

    private static IEnumerable<string> FailuresOf(string method, int seed)
    {
        var grid = new LiveGrid(method, Side, Channels, seed);
        NetworkRunner runner = grid.Runner;
        Random random = Seeds.Stream(seed, stream: 3);
        while (runner.Time.NowMs < FaultyMs)
        {
            runner.Time.RunFor(random.Next(1500));
            CauseFault(grid, random);
        }

        runner.Transport.Heal();
        runner.Time.RunFor(LongestFaultMs);
        bool IsSettled() => runner.Setups.Keys.All(id => runner.NodeOf(id).IsSettled) && !runner.Shortcomings().Any();
        while (!IsSettled() && runner.Time.NowMs < GiveUpAtMs)
        {
            runner.Time.RunFor(1000);
        }

        IEnumerable<string> unsettled = IsSettled() ? [] : runner.Shortcomings().Append("never settled");
        return runner.Checker.Violations.Concat(unsettled).Select(failure => $"seed {seed}: {failure}");
    }

    private static void CauseFault(LiveGrid grid, Random random)
    {
        NetworkRunner runner = grid.Runner;
        int station = random.Next(Side * Side);
        int durationMs = random.Next(LongestFaultMs);
        switch (random.Next(6))
        {
            case 0:
                runner.Transport.LossRate = random.GetItems([0, 0.02, 0.3], 1)[0];
                runner.Transport.DelayRate = runner.Transport.RepeatRate = random.GetItems([0, 0.05, 0.3], 1)[0];
                runner.Transport.LongestDelayMs = 1 + durationMs;
                break;
            case 1:
                runner.Transport.Block($"{station}", $"{random.Next(Side * Side)}", durationMs, loses: random.Next(2) == 0);
                break;
            case 2:
                grid.Restart(station, lingerMs: random.Next(2) * durationMs);
                break;
            case 3:
                runner.ActivationOf($"{station}").PausedUntilMs = runner.Time.NowMs + durationMs;
                break;
            case 4 when runner.State.Change is null:
                grid.ChangeRadius(random.GetItems([50, 100, 150, 200], 1)[0]);
                break;
            default:
                grid.RewardsDb[station][random.Next(Channels)] = random.GetItems([-5, 10, 25, 40], 1)[0];
                break;
        }
    }
}
