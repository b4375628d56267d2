using IoTRan.Api.V1;
using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using static IoTRan.Silo.Radios.ReportChecks;

namespace IoTRan.Silo.Radios;

/// <summary>Finds what is wrong with a run of levels.</summary>
internal static class EnergyChecks
{
    public static ReportFault? Check(Report report, BandPlan plan, bool isShared) =>
        CheckRun(report.Energy, plan) ?? CheckLevels(report.Energy, plan) ?? CheckFloor(report.Energy)
        ?? (isShared ? CheckScan(report.Energy, plan) : null) ?? CheckSize(report, plan);

    // Hundreds may wait for each station, with whatever they carry that is ignored.
    private static ReportFault? CheckSize(Report report, BandPlan plan)
    {
        int mostBytes = 1024 + (3 * sizeof(float) * plan.Count);
        return report.CalculateSize() <= mostBytes
            ? null
            : new(RefusalCode.TooLarge, $"energy: in this network it takes {mostBytes} bytes at most");
    }

    private static ReportFault? CheckRun(Energy energy, BandPlan plan)
    {
        if (energy.Dbm.Count == 0)
        {
            return new(RefusalCode.ChannelOutOfRange, "the report has no levels");
        }

        if (plan.Standard is null)
        {
            return CheckChannel((long)energy.FirstChannel + energy.Dbm.Count - 1, plan);
        }

        if (CheckChannel(energy.FirstChannel, plan) is { } badStart)
        {
            return badStart;
        }

        return energy.Dbm.Count <= plan.ChannelsFrom((int)energy.FirstChannel).Count() ? null : new(
            RefusalCode.ChannelOutOfRange,
            $"{energy.Dbm.Count} levels from channel {energy.FirstChannel} go past the last: "
            + $"the channels are {plan.NumbersInWords}");
    }

    private static ReportFault? CheckLevels(Energy energy, BandPlan plan)
    {
        for (int index = 0; index < energy.Dbm.Count; index++)
        {
            float dbm = energy.Dbm[index];
            if (!IsLevel(dbm) && !EnergyReport.IsOverflow(dbm))
            {
                return RefuseLevel($"the level {dbm} dBm on channel {ChannelAt(energy, index, plan)}");
            }
        }

        return null;
    }

    private static ReportFault? CheckFloor(Energy energy)
    {
        string? reason = energy switch
        {
            { HasFloorDb: true, FloorDb: not (>= Limits.LowestLevelDbm and <= Limits.HighestLevelDbm) and var db } =>
                $"energy.floor_db: {db} is out of range. Give {Limits.LowestLevelDbm} to +{Limits.HighestLevelDbm}.",
            { HasBusyAboveFloorDb: false } => null,
            { HasFloorDb: false } => "energy.busy_above_floor_db: there is no floor. Give floor_db too.",
            { BusyAboveFloorDb: not (>= Limits.LeastAboveFloorDb and <= Limits.MostAboveFloorDb) and var db } =>
                $"energy.busy_above_floor_db: {db} is out of range. "
                + $"Give {Limits.LeastAboveFloorDb} to {Limits.MostAboveFloorDb}.",
            _ => null,
        };
        return ReportFault.Of(RefusalCode.LevelOutOfRange, reason);
    }

    private static ReportFault? CheckScan(Energy energy, BandPlan plan)
    {
        ReportFault? unequal = CheckLength(energy, "peak_dbm", energy.PeakDbm.Count);
        if ((unequal ?? CheckLength(energy, "busy", energy.Busy.Count)) is { } fault)
        {
            return fault;
        }

        foreach ((int index, float dbm) in energy.PeakDbm.Index())
        {
            if (!IsLevel(dbm) && !(EnergyReport.IsOverflow(dbm) && EnergyReport.IsOverflow(energy.Dbm[index])))
            {
                return RefuseLevel($"energy.peak_dbm: {dbm} dBm on channel {ChannelAt(energy, index, plan)}");
            }
        }

        foreach ((int index, float share) in energy.Busy.Index())
        {
            if (share is not (Limits.NotMeasured or (>= 0 and <= 1)))
            {
                string reason = $"energy.busy: {share} on channel {ChannelAt(energy, index, plan)} is out of range. "
                    + "Give a share of time from 0 to 1.";
                return new(RefusalCode.BadScan, reason);
            }
        }

        return null;
    }

    private static ReportFault? CheckLength(Energy energy, string field, int length) =>
        length == 0 || length == energy.Dbm.Count
            ? null
            : new(RefusalCode.BadScan, $"energy.{field}: its length is not that of dbm. Give one value per level.");

    private static bool IsLevel(float dbm) =>
        dbm is Limits.NotMeasured or (>= Limits.LowestLevelDbm and <= Limits.HighestLevelDbm);

    private static int ChannelAt(Energy energy, int index, BandPlan plan) =>
        plan.ChannelsFrom((int)energy.FirstChannel).ElementAt(index);

    private static ReportFault RefuseLevel(string level) => new(
        RefusalCode.LevelOutOfRange,
        $"{level} is out of range: levels are {Limits.LowestLevelDbm} to +{Limits.HighestLevelDbm} dBm");
}
