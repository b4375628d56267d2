using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;
using StationView = IoTRan.Grains.Stations.StationView;

namespace IoTRan.Grains.Watching;

/// <summary>What an operator is shown of one station's present state.</summary>
internal static class StationInspection
{
    public static GetStationResponse Of(StationView view, IStationNode node, long nowMs)
    {
        var response = new GetStationResponse
        {
            Id = view.Summary.Id,
            Neighbours = { view.Neighbours },
            Band = (uint)view.Band,
            Demand = (uint)view.Summary.Demand,
            Reporting = view.Summary.IsReporting,
            Settled = view.Summary.IsSettled,
            Drained = node.Setup.Controls.IsDrained,
            Channels = { view.Channels.Unsigned() },
            Reason = view.Reason,
            Free = { view.Verdicts.Free.Unsigned() },
            Busy = { view.Verdicts.Busy.Unsigned() },
            Blocked = { node.Setup.Controls.Blocked.Unsigned() },
            Pinned = { node.Setup.Controls.Pinned.Unsigned() },
            ThresholdDbm = node.Setup.Settings.ThresholdDbm,
            Shared = node is SharingNode sharing ? SharingOf(sharing, nowMs) : null,
        };
        if (node is StationNode exclusive)
        {
            AddLevels(response, exclusive.Sensor.Levels);
        }

        return response;
    }

    private static void AddLevels(GetStationResponse response, LevelEstimator estimator)
    {
        MeasuredLevels levels = estimator.Snapshot();
        IEnumerable<float> Shifted(double shiftDb) =>
            levels.Mw.Select(mw => (float)Math.Round(Decibels.FromLinear(mw) + shiftDb, 1));

        response.Measured.AddRange(levels.Channels.Unsigned());
        if (estimator.BusyAboveFloorDb is { } busyAboveDb)
        {
            response.BusyAboveFloorDb = Math.Round(busyAboveDb, 1);
            response.AboveFloorDb.AddRange(Shifted(busyAboveDb - response.ThresholdDbm));
        }
        else
        {
            response.LevelsDbm.AddRange(Shifted(0));
        }
    }

    private static SharedStation SharingOf(SharingNode node, long nowMs)
    {
        var figures = SharingFigures.Of(node);
        ChannelSet shown = (node.Setup.Settings.Allowed ?? node.Setup.Settings.Plan.Numbers).Union(node.Channels);
        var message = new SharedStation
        {
            ExpectedLoss = figures.ExpectedLoss,
            Airtime = figures.Airtime,
            Planned = { node.Advised.Unsigned() },
            StayLeftMs = (ulong)node.Placement.StayLeftMs(node.MoveRules, nowMs),
            Prospects = { shown.Select(channel => ProspectOf(node, channel, nowMs)) },
            NeighboursDbm = { node.Neighbours.Direct().Select(neighbour => (float)Math.Round(neighbour.Dbm, 1)) },
        };
        if (figures.CountedLoss is { } counted)
        {
            message.CountedLoss = counted;
        }

        return message;
    }

    private static Api.V1.ChannelProspect ProspectOf(SharingNode node, int channel, long nowMs)
    {
        var prospect = Spectrum.Sharing.ChannelProspect.Of(node, channel, nowMs);
        var message = new Api.V1.ChannelProspect
        {
            Channel = (uint)channel,
            ExpectedLoss = prospect.ExpectedLoss,
            Sharers = { prospect.Sharers },
        };
        if (prospect.LevelDbm is { } dbm)
        {
            message.LevelDbm = Math.Round(dbm, 1);
        }

        return message;
    }
}
