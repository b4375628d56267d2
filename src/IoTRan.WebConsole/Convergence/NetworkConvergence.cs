namespace IoTRan.WebConsole.Convergence;

/// <summary>How far a whole network's protocols have come. It is the same whichever silo is asked.</summary>
/// <param name="Status">The network's.</param>
/// <param name="SigSdp">The iterations of the slots' relaxation. Empty under other methods.</param>
/// <param name="MaAsGaps">
/// After each round between aggregators and server: how much log utility may yet be gained.
/// </param>
public sealed record NetworkConvergence(
    GetStatusResponse Status, IReadOnlyList<RelaxationGap> SigSdp, IReadOnlyList<(int Round, double Gap)> MaAsGaps)
{
    public double SettledShare => Status.Stations == 0 ? 1 : (double)Status.Settled / Status.Stations;

    public double? DiffusionError => Given(Status.HasDiffusionError, Status.DiffusionError);

    public double? SigSdpGap => SigSdp is [.., var last] ? last.WorstViolation - last.DualBound : null;

    public double? MaAsGap => MaAsGaps is [.., var last] ? last.Gap : null;

    public static async Task<NetworkConvergence> ReadAsync(OperatorService.OperatorServiceClient silo, string network)
    {
        GetStatusResponse status = await silo.GetStatusAsync(new() { Network = network });
        GetSlotQualityResponse slots = await silo.GetSlotQualityAsync(new() { Network = network });
        GetUplinkPlanResponse uplink =
            status.HasUplink ? await silo.GetUplinkPlanAsync(new() { Network = network }) : new();

        // No plan is better than the last one by more than its gap.
        double bound = uplink.LogUtility + uplink.Gap;
        IEnumerable<(int Round, double Gap)> gaps =
            uplink.HasGap
                ? uplink.UtilityByRound.Select((utility, round) => (round + 1, Math.Max(0, bound - utility)))
                : [];
        return new NetworkConvergence(status, slots.Gaps, [.. gaps.Where(each => double.IsFinite(each.Gap))]);
    }
}
