using IoTRan.Radio;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Scheduling;

namespace IoTRan.Uplink.Simulation;

public static class UplinkSimulator
{
    public const int Runs = 10;

    private const double WarmUpShare = 0.02;
    private const int PacketsPerStretch = 2000;
    private const int PacketsPerNodeAndStretch = 16;

    /// <param name="problem">A feasible one.</param>
    /// <param name="subcarriers">Each aggregator's.</param>
    /// <param name="policy">How the nodes schedule.</param>
    /// <param name="packets">About so many, in all runs together.</param>
    /// <param name="seed">With one seed, all policies meet the same packets.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static SimulationOutcome Run(
        UplinkProblem problem, int[] subcarriers, Policy policy, long packets, int seed, CancellationToken cancellation = default)
    {
        var runs = new LatencyTally[Runs][];
        Parallel.For(0, Runs, new ParallelOptions { CancellationToken = cancellation }, run =>
            runs[run] = RunOnce(problem, subcarriers, policy, (double)packets / Runs, (int)Seeds.Mix(seed, run), cancellation));

        TrafficClass[] classes = problem.Traffic.Classes;
        ClassOutcome[] outcomes = [.. classes.Select((_, each) => Summarise([.. runs.Select(run => run[each])]))];
        double UtilityOf(Func<int, double?> meanOf) =>
            classes.Select((each, index) => meanOf(index) is { } meanS ? each.LogUtility(meanS) : 0).Sum();

        Estimate byRun = Estimate.Of(runs.Select(run => UtilityOf(each => run[each].Count > 0 ? run[each].MeanS : null)))!;
        double logUtility = UtilityOf(each => outcomes[each].MeanS?.Value);
        return new SimulationOutcome(policy.Name, byRun with { Value = logUtility }, outcomes);
    }

    private static LatencyTally[] RunOnce(
        UplinkProblem problem, int[] subcarriers, Policy policy, double packets, int seed, CancellationToken cancellation)
    {
        IPacketScheduler<Packet> SchedulerOf(int node) => policy.SchedulerOf(node, (int)Seeds.Mix(~seed, node));
        var uplink = new SimulatedUplink(problem, subcarriers, SchedulerOf, seed);
        double packetsPerS = problem.TotalsPerS().Sum();
        double stretchS = Math.Max(PacketsPerStretch, PacketsPerNodeAndStretch * uplink.Nodes.Length) / packetsPerS;
        void RunUntil(double share)
        {
            for (double endS = share * packets / packetsPerS; packetsPerS > 0 && uplink.NowS < endS;)
            {
                cancellation.ThrowIfCancellationRequested();
                uplink.AdvanceTo(Math.Min(endS, uplink.NowS + stretchS));
            }
        }

        RunUntil(WarmUpShare);
        uplink.ForgetLatencies();
        RunUntil(1);
        return uplink.Latencies;
    }

    private static ClassOutcome Summarise(LatencyTally[] runs)
    {
        Estimate? Over(Func<LatencyTally, double> figure) => Estimate.Of(runs.Where(run => run.Count > 0).Select(figure));
        return new ClassOutcome(
            Packets: runs.Sum(run => run.Count),
            MeanS: Over(run => run.MeanS),
            P50S: Over(run => run.PercentileS(50)),
            P95S: Over(run => run.PercentileS(95)),
            P99S: Over(run => run.PercentileS(99)),
            JitterS2: Over(run => run.VarianceS2));
    }
}
