using System.Text.Json;
using System.Text.Json.Serialization;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Writes a report as the line that <see cref="FeedLineParser"/> reads back, with its time.</summary>
public static class FeedLineWriter
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static void Write(Utf8JsonWriter json, Report report, long unixMs) => JsonSerializer.Serialize(
        json, report.Arrivals is { } arrivals ? LineOf(arrivals, unixMs) : LineOf(report, unixMs), Options);

    private static object LineOf(Report report, long unixMs) => new
    {
        unixMs,
        report.Station,
        Energy = report.Energy is { } energy ? Of(energy) : null,
        Using = report.Using?.Channels,
        Neighbours = report.Neighbours?.Stations.Select(each => new { each.Station, each.Dbm }),
        Airtime = report.HasAirtime ? report.Airtime : (double?)null,
        report.Delivery,
        Heard = report.Heard?.Devices.Select(each => new { each.Device, each.GainDb, Measured = Of(each.Measured) }),
        Activity = report.Activity is { } activity ? Of(activity) : null,
        Demand = report.HasDemand ? report.Demand : (uint?)null,
    };

    private static object LineOf(Arrivals arrivals, long unixMs) => new
    {
        unixMs,
        Server = arrivals.Aggregator.Length == 0 ? true : (bool?)null,
        Aggregator = arrivals.Aggregator.Length == 0 ? null : arrivals.Aggregator,
        Arrivals = arrivals.PerSecond,
        SubcarrierBps = arrivals.HasSubcarrierBps ? arrivals.SubcarrierBps : (double?)null,
        RateBps = arrivals.HasRateBps ? arrivals.RateBps : (double?)null,
    };

    private static object Of(Energy energy) => new
    {
        energy.FirstChannel,
        Dbm = energy.Dbm.Select(Measurement),
        PeakDbm = energy.PeakDbm.Count > 0 ? energy.PeakDbm.Select(Measurement) : null,
        Busy = energy.Busy.Count > 0 ? energy.Busy.Select(Measurement) : null,
        FloorDb = energy.HasFloorDb ? energy.FloorDb : (float?)null,
        BusyAboveFloorDb = energy.HasBusyAboveFloorDb ? energy.BusyAboveFloorDb : (float?)null,
    };

    private static object? Of(Measured? measured) => measured is null ? null : new
    {
        measured.SpreadDb,
        measured.FramesSent,
        measured.FramesReceived,
        measured.TxPowerDbm,
        SensitivityDbm = measured.HasSensitivityDbm ? measured.SensitivityDbm : (double?)null,
    };

    private static object Of(Activity activity) => new
    {
        activity.Slots,
        activity.Censored,
        Active = activity.Active.Select(
            each => new { each.Slot, each.Devices, Collisions = each.Collisions > 0 ? each.Collisions : (uint?)null }),
    };

    private static float? Measurement(float value) =>
        float.IsFinite(value) ? value : value is Limits.NotMeasured ? null : float.NaN;
}
