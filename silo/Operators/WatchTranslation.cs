using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Silo.Operators;

/// <summary>What the grains keep for those who watch, as the operator API says it.</summary>
internal static class WatchTranslation
{
    public static GetStationResponse ToResponse(StationInsight station) => WithLevels(station, new()
    {
        Id = station.View.Summary.Id,
        Neighbours = { station.View.Neighbours },
        Band = (uint)station.View.Band,
        Demand = (uint)station.View.Summary.Demand,
        Reporting = station.View.Summary.IsReporting,
        Settled = station.View.Summary.IsSettled,
        Drained = station.Controls.IsDrained,
        Channels = { station.View.Channels.Unsigned() },
        Reason = station.View.Reason,
        Free = { station.View.Verdicts.Free.Unsigned() },
        Busy = { station.View.Verdicts.Busy.Unsigned() },
        Blocked = { station.Controls.Blocked.Unsigned() },
        Pinned = { station.Controls.Pinned.Unsigned() },
        Measured = { station.Levels.Channels.Unsigned() },
        ThresholdDbm = station.ThresholdDbm,
        LastReport = station.LastReport is { } report
            ? new() { AgeMs = (ulong)report.AgeMs, FirstChannel = (uint)report.FirstChannel, Channels = (uint)report.Channels }
            : null,
        DecisionsIssued = (ulong)station.Issued,
        DecisionsConfirmed = (ulong)station.Confirmed,
        Decisions = { station.Decisions.Select(ToMessage) },
        Shared = station.Sharing is { } details ? ToMessage(station.View, details) : null,
        Diffusion = station.Weights is not null,
        Weights = { (station.Weights ?? []).Select(ToMessage) },
    });

    private static SharedStation ToMessage(Grains.Stations.StationView station, SharingDetails details)
    {
        SharingFigures figures = station.Summary.Sharing!;
        var message = new SharedStation
        {
            ExpectedLoss = figures.ExpectedLoss,
            Airtime = figures.Airtime,
            Planned = { station.Advised.Unsigned() },
            StayLeftMs = (ulong)details.StayLeftMs,
            Prospects = { details.Channels.Select(ToMessage) },
            NeighboursDbm = { details.Heard.Select(neighbour => (float)Math.Round(neighbour.Dbm, 1)) },
        };
        if (figures.CountedLoss is { } counted)
        {
            message.CountedLoss = counted;
        }

        return message;
    }

    private static Api.V1.ChannelProspect ToMessage(Spectrum.Sharing.ChannelProspect prospect)
    {
        var message = new Api.V1.ChannelProspect
        {
            Channel = (uint)prospect.Channel,
            ExpectedLoss = prospect.ExpectedLoss,
            Sharers = { prospect.Sharers },
        };
        if (prospect.LevelDbm is { } dbm)
        {
            message.LevelDbm = Math.Round(dbm, 1);
        }

        return message;
    }

    private static GetStationResponse WithLevels(StationInsight station, GetStationResponse response)
    {
        IEnumerable<float> Shifted(double shiftDb) =>
            station.Levels.Mw.Select(mw => (float)Math.Round(Decibels.FromLinear(mw) + shiftDb, 1));

        if (station.BusyAboveFloorDb is { } busyAboveDb)
        {
            response.BusyAboveFloorDb = Math.Round(busyAboveDb, 1);
            response.AboveFloorDb.AddRange(Shifted(busyAboveDb - station.ThresholdDbm));
        }
        else
        {
            response.LevelsDbm.AddRange(Shifted(0));
        }

        return response;
    }

    private static DiffusionRound ToMessage(RoundWeight round) =>
        new() { Round = (ulong)round.Round, Weight = round.Weight, Threshold = round.Threshold };

    private static SentDecision ToMessage(IssuedDecision decision)
    {
        var message = new SentDecision
        {
            UnixMs = decision.AtUnixMs,
            Term = (ulong)decision.Stamp.Term,
            Seq = (ulong)decision.Stamp.Seq,
            Channels = { decision.Channels.Unsigned() },
            Reason = decision.Reason,
        };
        if (decision.ConfirmedAfterMs is { } afterMs)
        {
            message.ConfirmedAfterMs = afterMs;
        }

        return message;
    }
}
