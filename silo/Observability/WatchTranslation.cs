using System.Globalization;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Slots;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using IoTRan.Silo.Radios;
using IoTRan.Spectrum.Maps;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Silo.Observability;

/// <summary>What the grains keep for those who watch, as the operator API says it.</summary>
internal static class WatchTranslation
{
    private const int MostNamedDevices = 10;

    public static HistorySample ToSample(HistoryPoint point)
    {
        var sample = new HistorySample
        {
            UnixMs = point.UnixMs,
            Stations = (uint)point.Stations,
            Reporting = (uint)point.Totals.Reporting,
            Settled = (uint)point.Totals.Settled,
            ChannelsHeld = (uint)point.Totals.ChannelsHeld,
            Demand = (ulong)point.Totals.Demand,
            ChangesPerSecond = Math.Round(point.Totals.ChangesPerSecond, 1),
            MovesPlanned = (uint)point.Totals.MovesPlanned,
            Changes = (uint)point.Changes,
        };
        if (point is { MedianMs: { } medianMs, TailMs: { } tailMs })
        {
            (sample.LatencyP50Ms, sample.LatencyP99Ms) = (medianMs, tailMs);
        }

        if (point.Totals.ExpectedLoss is { } expected)
        {
            sample.ExpectedLoss = expected;
        }

        if (point.Totals.CountedLoss is { } counted)
        {
            sample.CountedLoss = counted;
        }

        return sample;
    }

    public static DecisionEvent ToEvent(JournalEntry entry) => new()
    {
        UnixMs = entry.Event.AtUnixMs,
        Station = entry.Station,
        Reason = entry.Event.Reason,
        Held = (uint)entry.Event.Held,
    };

    public static GetLayoutResponse ToResponse(NetworkLayout layout, NetworkSpec spec, BandPlan plan)
    {
        HashSet<string> unplaced = [.. spec.Stations.Where(station => station.LacksPosition).Select(station => station.Site.Id)];
        Site[] placed = [.. layout.Sites.Where(site => !unplaced.Contains(site.Id))];
        MapBounds? bounds = placed.Length > 0 ? MapBounds.Around(placed) : null;
        return new GetLayoutResponse
        {
            Version = layout.Version,
            Ids = { layout.Sites.Select(site => site.Id) },
            InDegrees = bounds?.InDegrees ?? false,
            X = { layout.Sites.Select(site => unplaced.Contains(site.Id) ? 0 : bounds!.XOf(site)) },
            Y = { layout.Sites.Select(site => site.Y) },
            Bands = { layout.Bands.Unsigned() },
            Links = { layout.Links.Unsigned() },
            CentresHz = { plan.Numbers.Select(plan.CentreHz) },
            Channels = { plan.Numbers.Unsigned() },
            Unplaced = { layout.Sites.Index().Where(each => unplaced.Contains(each.Item.Id)).Select(each => (uint)each.Index) },
            Shared = spec.Settings.Sharing is not null,
            Allowed = { (spec.Settings.Allowed ?? plan.Numbers).Unsigned() },
            Floors = { FloorsOf(layout, spec) },
        };
    }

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

    public static GetSlotQualityResponse ToResponse(SlotInsight slots) => new()
    {
        MarginsDb = { slots.Margins.Select(margin => (float)Math.Round(margin.Db, 2)) },
        Tightest = { slots.Margins.Take(MostNamedDevices).Select(margin => margin.Id) },
        Gaps =
        {
            slots.Gaps.Select(gap => new RelaxationGap
            {
                Iteration = (uint)gap.Iterations,
                WorstViolation = gap.WorstViolation,
                DualBound = gap.DualBound,
            }),
        },
    };

    public static ListReportsResponse ToResponse(TapPage page) => new()
    {
        Reports = { page.Batches.SelectMany(batch => ListReportsResponse.Parser.ParseFrom(batch.Bytes).Reports) },
        Cursor = $"{page.Next.Activation:N}.{page.Next.Batches}.{page.Next.Reports}",
        Lost = (ulong)Math.Max(0, page.Lost),
        Interrupted = page.IsRestarted,
    };

    /// <summary>Null if it is not a cursor that was given out.</summary>
    public static TapPosition? ToPosition(string cursor) => cursor.Split('.') is [var first, var second, var third]
        && Guid.TryParse(first, out Guid activation)
        && long.TryParse(second, CultureInfo.InvariantCulture, out long batches)
        && long.TryParse(third, CultureInfo.InvariantCulture, out long reports)
            ? new TapPosition(activation, batches, reports)
            : null;

    private static IEnumerable<Floor> FloorsOf(NetworkLayout layout, NetworkSpec spec)
    {
        Dictionary<string, int?> floors = spec.Stations.ToDictionary(station => station.Site.Id, station => station.Floor);
        return Enumerable.Range(0, layout.Sites.Length)
            .GroupBy(place => floors.GetValueOrDefault(layout.Sites[place].Id))
            .Where(floor => floor.Key is not null)
            .OrderBy(floor => floor.Key)
            .Select(floor => new Floor { Number = floor.Key!.Value, Stations = { floor.Select(place => (uint)place) } });
    }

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
