using Google.Protobuf;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Silo.Radios;

/// <summary>Between the radio stream's messages and the stations'.</summary>
internal static class RadioTranslation
{
    /// <summary>At least one. In an exclusive network, levels give one for each run of adjacent numbers.</summary>
    /// <param name="report">One that has been checked.</param>
    /// <param name="settings">Null if the network has been deleted since.</param>
    /// <param name="agentId">The stream's.</param>
    /// <param name="storeId">This silo's.</param>
    public static IEnumerable<RadioReport> ToRadioReports(
        Report report, StationSettings? settings, string agentId, string storeId)
    {
        var translated = new RadioReport(agentId, report.ClockMs)
        {
            Demand = report.HasDemand ? (int)report.Demand : null,
            Want = report.Want?.Channels.ToChannelSet(),
            Using = report.Using?.Channels.ToChannelSet(),
            Neighbours =
                report.Neighbours?.Stations.Select(heard => new HeardStation(heard.Station, heard.Dbm)).ToArray(),
            Airtime = report.HasAirtime ? report.Airtime : null,
            Delivery = report.Delivery is { } count
                ? new DeliveryCount((int)count.Channel, count.Sent, count.Delivered)
                : null,
            IsLeaving = report.Leaving,

            // Terms start again in a new store, so another store's term could pass for one of ours.
            Confirmation = report.Confirmation?.StoreId == storeId ? ToConfirmation(report.Confirmation) : null,
            IsFromOtherStore = report.Confirmation?.StoreId is { Length: > 0 } confirmed && confirmed != storeId,
        };
        if (report.Energy is not { } energy || settings?.Plan.Has(energy.FirstChannel) != true)
        {
            return [translated];
        }

        return settings.Sharing is null
            ? EnergyTranslation.ToRuns(energy, settings.Plan)
                .Select(run => translated with { Energy = run })
                .DefaultIfEmpty(translated)
            : [translated with { Scan = EnergyTranslation.ToScan(energy, settings.Plan) }];
    }

    public static Welcome ToWelcome(
        StationSettings settings, IEnumerable<string> stationIds, IEnumerable<string>? calibratedIds = null) => new()
        {
            Spectrum = ToSpectrum(settings),
            Stations = { stationIds },
            CalibratedStations = { calibratedIds ?? [] },
            RoundMs = (uint)settings.RoundMs,
            StaleAfterMs = (uint)settings.StaleAfterMs,
            PermitMs = (uint)settings.PermitMs,
            ThresholdDbm = settings.ThresholdDbm,
            Shared = settings.Sharing is not null,
            ReturnsCredit = true,
        };

    public static Decision ToDecision(
        string stationId, string storeId, BandPlan plan, Spectrum.Permits.Decision decision)
    {
        var message = new Decision
        {
            Station = stationId,
            StoreId = storeId,
            Term = (ulong)decision.Stamp.Term,
            Seq = (ulong)decision.Stamp.Seq,
            Channels = { decision.Channels.Unsigned() },
            CentresHz = { decision.Channels.Select(plan.CentreHz) },
            ValidUntilMs = decision.ValidUntilMs,
            Reason = decision.Reason,
            Keep = decision.Keep,
        };
        if (decision.BusyReportClockMs is { } clockMs)
        {
            message.BusyReportClockMs = clockMs;
        }

        return message;
    }

    public static Api.V1.SensingOrder ToOrder(string stationId, Spectrum.Stations.SensingOrder order) =>
        new() { Station = stationId, Bands = { order.Bands.Unsigned() }, AllAtOnce = order.AllAtOnce };

    public static Api.V1.Verdicts ToVerdicts(string stationId, Grains.Stations.VerdictUpdate found) => new()
    {
        Station = stationId,
        Free = UnsafeByteOperations.UnsafeWrap(found.Verdicts.Free.ToBitmap()),
        Busy = UnsafeByteOperations.UnsafeWrap(found.Verdicts.Busy.ToBitmap()),
        Brief = found.Brief is not { } brief ? null : new AllocatorBrief
        {
            Available = { brief.Available.Unsigned() },
            HeadroomDb = { brief.HeadroomDb },
            Held = { brief.Held.Unsigned() },
            Demand = (uint)brief.Demand,
            Neighbours = { brief.Neighbours },
        },
    };

    private static SpectrumSettings ToSpectrum(StationSettings settings)
    {
        SpectrumSettings spectrum = settings.Plan.ToSpectrum();
        spectrum.Allowed.AddRange(settings.Allowed?.Unsigned() ?? []);
        return spectrum;
    }

    private static Spectrum.Permits.Confirmation ToConfirmation(Confirmation confirmation) => new(
        new Stamp((long)confirmation.Term, (long)confirmation.Seq),
        confirmation.Channels.ToChannelSet(),
        confirmation.RemainingMs);
}
