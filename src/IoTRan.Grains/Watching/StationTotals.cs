using IoTRan.Api.V1;
using IoTRan.Control.Finding;
using IoTRan.Control.Networks;
using IoTRan.Grains.Stations;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Grains.Watching;

/// <summary>Adds stations' summaries up to their part of a status.</summary>
internal static class StationTotals
{
    public static GetStatusResponse Of(StationSummary[] stations)
    {
        var totals = new GetStatusResponse
        {
            Reporting = (uint)stations.Count(station => station.IsReporting),
            Measuring = (uint)stations.Count(station => station.IsMeasuring),
            FallenSilent = (uint)stations.Count(HasFallenSilent),
            Settled = (uint)stations.Count(station => station.IsSettled),
            Recovering = (uint)stations.Count(station => station.IsRecovering),
            Unconfirmed = (uint)stations.Count(station => station.IsUnconfirmed),
            HeldBack = (uint)stations.Count(station => station.IsHeldBack),
            MovesPlanned = (uint)stations.Count(station => station.Sharing?.IsMovePlanned == true),
            ChannelsHeld = (uint)stations.Sum(station => station.ChannelsHeld),
            ChannelsConfirmed = (uint)stations.Sum(station => station.ChannelsConfirmed),
            Demand = (ulong)stations.Sum(station => (long)station.ChannelsWanted),
            Rounds = (ulong)stations.Select(station => station.Round).DefaultIfEmpty().Max(),
            ChangesPerSecond = Math.Round(stations.Sum(station => station.ChangesPerSecond), 1),
            NeighbourMessages = (ulong)stations.Sum(station => station.MessagesSent),
            DroppedReports = (ulong)stations.Sum(station => station.SkippedReports),
        };
        foreach ((string silo, int count) in stations.CountBy(station => station.Silo))
        {
            totals.StationsBySilo[silo] = (uint)count;
        }

        if (DiffusionErrorAt(stations, DiffusionSensor.EpochRounds - 1) is { } error)
        {
            totals.DiffusionError = error;
        }

        if (MeanLoss(stations, figures => figures.ExpectedLoss) is { } expected)
        {
            totals.ExpectedLoss = expected;
        }

        if (MeanLoss(stations, figures => figures.CountedLoss) is { } counted)
        {
            totals.CountedLoss = counted;
        }

        return totals;
    }

    public static ListProblemsResponse ProblemsOf(IEnumerable<StationSummary> stations, NetworkControls controls)
    {
        static StationCondition ConditionOf(StationSummary station) => new(
            station.Id, station.ChannelsHeld, station.ChannelsWanted, HasFallenSilent(station), station.IsUnconfirmed);

        return StationProblems.Of([.. stations.Select(ConditionOf)], controls.Channels.Drained);
    }

    /// <summary>The stations' mean in one round of their last epoch, counted from 0. Null if none has one.</summary>
    public static double? DiffusionErrorAt(IEnumerable<StationSummary> stations, int round) => stations
        .Select(station => (double?)station.EpochErrors?[round])
        .Where(error => error >= 0)
        .Average();

    private static bool HasFallenSilent(StationSummary station) => station is { HasReported: true, IsReporting: false };

    private static double? MeanLoss(StationSummary[] stations, Func<SharingFigures, double?> lossOf)
    {
        SharingFigures[] known =
            [.. stations.Select(each => each.Sharing).OfType<SharingFigures>().Where(each => lossOf(each) is not null)];
        double airtime = known.Sum(each => each.Airtime);
        return airtime > 0 ? known.Sum(each => each.Airtime * lossOf(each)) / airtime : null;
    }
}
