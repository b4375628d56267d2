using System.Collections.Concurrent;
using System.Globalization;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Runner;

namespace IoTRan.Tests.Spectrum.Permits;

public sealed class FaultTests
{
    // Seeds 1 to this are run for each profile. Raise it for a longer search.
    private static readonly int Runs =
        int.Parse(Environment.GetEnvironmentVariable("IOTRAN_FAULT_RUNS") ?? "700", CultureInfo.InvariantCulture);

    public static TheoryData<string> Rules => [.. Enum.GetNames<PermitRule>().Except([nameof(PermitRule.None)])];

    [Theory]
    [InlineData(Contender.Tuned, false)]
    [InlineData(Contender.Paper, false)]
    [InlineData(Contender.Erratic, false)]
    [InlineData(Contender.Tuned, true)]
    [InlineData(Contender.Erratic, true)]
    public void RandomFaults_NeverShareAChannel_AndLeaveNoStationShort(Contender contender, bool hasSilos)
    {
        ConcurrentBag<string> failures = [];
        int runsWithChannelsOnAir = 0;
        int runs = hasSilos ? Runs / 3 : Runs;
        Parallel.For(1, runs + 1, seed =>
        {
            var scenario = new FaultScenario(seed, contender, hasSilos: hasSilos);
            scenario.RunFaults();
            if (scenario.Runner.Agents.Any(agent => agent.Changes.Count > 0))
            {
                Interlocked.Increment(ref runsWithChannelsOnAir);
            }

            scenario.Heal();
            NetworkRunner runner = scenario.Runner;
            string? failure = runner.State.Change is not null
                ? "a change of topology is still waiting"
                : runner.Checker.Violations.Concat(contender == Contender.Erratic ? [] : runner.Shortcomings()).FirstOrDefault();
            if (failure is not null)
            {
                failures.Add($"seed {seed}: {failure}");
            }
        });

        Assert.True(failures.IsEmpty, $"{failures.Count} runs failed:\n{string.Join('\n', failures.Take(10))}");
        Assert.InRange(runsWithChannelsOnAir, 0.7 * runs, runs);
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void WaivingOneRule_MakesTheCheckerFire(string rule)
    {
        PermitRule broken = Enum.Parse<PermitRule>(rule);
        bool SharesAChannel(int seed, PermitRule waived)
        {
            bool hasSilos = broken is PermitRule.EverySiloVouches or PermitRule.MemberAdmits;
            var scenario = new FaultScenario(seed, Contender.Erratic, waived, hasSilos);
            scenario.RunFaults();
            return scenario.Runner.Checker.Violations.Count > 0;
        }

        // Few runs need these rules, so the search starts near one that does.
        int firstSeed = broken switch
        {
            PermitRule.CountFromSending => 7300,
            PermitRule.NoGrantFromBefore => 1300,
            PermitRule.EarlierTermStands => 530,
            PermitRule.WaitAfterLostHistory => 575,
            PermitRule.ConfirmedTerm => 2190,
            PermitRule.EverySiloVouches => 13_130,
            PermitRule.MemberAdmits => 28_590,
            _ => 1,
        };
        int seed = Enumerable.Range(firstSeed, 30_000).FirstOrDefault(seed => SharesAChannel(seed, broken));

        Assert.True(seed > 0, "No run shared a channel.");
        Assert.False(SharesAChannel(seed, PermitRule.None));
    }
}
