using IoTRan.Api.V1;
using IoTRan.Silo.Operators;

namespace IoTRan.Silo.Dashboard;

/// <summary>How far a whole network's protocols have come. It is the same whichever silo is asked.</summary>
/// <param name="Status">The network's.</param>
/// <param name="SigSdpGaps">
/// Of the slots' relaxation: an iteration, its duality gap, and its worst violation. Empty under other methods.
/// </param>
/// <param name="MaAsGaps">After each round between aggregators and server: how much log utility may yet be gained.</param>
internal sealed record Convergence(GetStatusResponse Status, double[][] SigSdpGaps, double[][] MaAsGaps)
{
    public double SettledShare => Status.Stations == 0 ? 1 : (double)Status.Settled / Status.Stations;

    public static async Task<Convergence> ReadAsync(OperatorCall call)
    {
        var loops = new LoopReader(call);
        GetStatusResponse status = await new StatusCalls(call).GetStatusAsync();
        GetSlotQualityResponse slots = await loops.ReadSlotQualityAsync();
        GetUplinkPlanResponse uplink = status.HasUplink ? await loops.ReadUplinkPlanAsync() : new();
        double[][] sigSdpGaps =
            [.. slots.Gaps.Select(gap => new[] { gap.Iteration, gap.WorstViolation - gap.DualBound, gap.WorstViolation })];

        // No plan is better than the last one by more than its gap.
        double bound = uplink.LogUtility + uplink.Gap;
        double[][] maAsGaps = uplink.HasGap
            ? [.. uplink.UtilityByRound.Select((utility, round) => new[] { round + 1, Math.Max(0, bound - utility) })]
            : [];
        return new Convergence(status, sigSdpGaps, Array.FindAll(maAsGaps, point => double.IsFinite(point[1])));
    }
}
