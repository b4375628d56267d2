using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Operators;

/// <summary>What the grains know, as the operator API says it.</summary>
internal static class StatusTranslation
{
    public static GetStatusResponse ToResponse(string network, NetworkVerdict verdict)
    {
        NetworkStatus status = verdict.Status;
        GetStatusResponse response = Counts(network, status);
        (response.State, response.Converged) = (verdict.State.ApiName(), verdict.IsConverged);
        response.Faults.AddRange(verdict.Faults());
        if (status.Latest is { MedianMs: { } medianMs, TailMs: { } tailMs })
        {
            (response.LatencyP50Ms, response.LatencyP99Ms) = (medianMs, tailMs);
        }

        if (status.Totals.ExpectedLoss is { } expected)
        {
            response.ExpectedLoss = expected;
        }

        if (status.Totals.CountedLoss is { } counted)
        {
            response.CountedLoss = counted;
        }

        if (status.StoreNotice is { } notice)
        {
            response.StoreNotice = notice.ToString();
        }

        return response;
    }

    private static GetStatusResponse Counts(string network, NetworkStatus status) => new()
    {
        Network = network,
        Profile = status.Profile,
        Mode = status.Mode.ApiName(),
        Stations = (uint)status.Stations,
        Reporting = (uint)status.Totals.Reporting,
        Settled = (uint)status.Totals.Settled,
        Recovering = (uint)status.Totals.Recovering,
        Measuring = (uint)status.Totals.Measuring,
        FallenSilent = (uint)status.Totals.FallenSilent,
        Unconfirmed = (uint)status.Totals.Unconfirmed,
        ChannelsConfirmed = (uint)status.Totals.ChannelsConfirmed,
        Changing = status.IsChanging,
        ChannelsHeld = (uint)status.Totals.ChannelsHeld,
        Demand = (ulong)status.Totals.Demand,
        ChangesPerSecond = Math.Round(status.Totals.ChangesPerSecond, 1),
        Shared = status.IsShared,
        MovesPlanned = (uint)status.Totals.MovesPlanned,
        HasUplink = status.HasUplink,
        LateDecisions = (ulong)status.LateDecisions,
        Rounds = (ulong)status.Totals.Rounds,
        NeighbourMessages = (ulong)status.Totals.MessagesSent,
        RefusedReports = (ulong)status.Losses.Refused.Values.Sum(),
        RefusedByReason = { status.Losses.Refused.ToDictionary(count => count.Key, count => (ulong)count.Value) },
        DroppedReports = (ulong)(status.Losses.Dropped + status.Totals.SkippedReports),
    };

    public static StationView ToView(Grains.Stations.StationView station, bool withVerdicts)
    {
        StationView view = Holdings(station, withVerdicts);

        // A station with no channel would seem to lose nothing.
        if (!station.Channels.IsEmpty && station.Summary.Sharing?.ExpectedLoss is { } expected)
        {
            view.ExpectedLoss = expected;
        }

        if (station.Summary.Sharing?.CountedLoss is { } counted)
        {
            view.CountedLoss = counted;
        }

        return view;
    }

    private static StationView Holdings(Grains.Stations.StationView station, bool withVerdicts) => new()
    {
        Id = station.Summary.Id,
        Neighbours = { station.Neighbours },
        Band = (uint)station.Band,
        Channels = { station.Channels.Unsigned() },
        Confirmed = { station.Confirmed.Intersect(station.Channels).Unsigned() },
        Leaving = { station.Leaving.Unsigned() },
        Reason = station.Reason,
        Reward = Math.Round(station.Reward, 2),
        Demand = (uint)station.Summary.Demand,
        Reporting = station.Summary.IsReporting,
        Settled = station.Summary.IsSettled,
        Free = { withVerdicts ? station.Verdicts.Free.Unsigned() : [] },
        Busy = { withVerdicts ? station.Verdicts.Busy.Unsigned() : [] },
    };
}
