using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;
using IoTRan.Radio;
using static IoTRan.Control.LoRaWan.HealthWords;
using static IoTRan.Radio.Words;

namespace IoTRan.Cli.Health;

/// <summary>A table in words. It has the first rows of <paramref name="Count"/>.</summary>
internal sealed record HealthTable(string Title, string[] Header, string[][] Rows, int Count)
{
    public string Heading => Rows.Length < Count ? $"{Title} (the first {Rows.Length} of {Count})" : Title;
}

/// <summary>The sentences and tables that the summary and the page share.</summary>
internal static class HealthTables
{
    private const string Missing = "-";

    public static string Scope(LorawanHealth health)
    {
        string regions = health.Regions.Count > 0 ? $" in {string.Join(" and ", health.Regions)}" : "";
        return $"{Count(health.DeviceCount, "device")} and {Count(health.GatewayCount, "gateway")}"
            + $"{regions}{Span(health)}";
    }

    public static string Delivered(LorawanHealth health) => health.Delivery is null
        ? "No frame has come in the last 24 hours."
        : $"{health.FramesReceived} of {health.FramesExpected} frames arrived, and "
            + $"{health.FramesExpected - health.FramesReceived} were lost. Delivery: {Share(health.Delivery)}.";

    public static string Scope(HealthComparison comparison) =>
        $"The {Count(comparison.Devices.Length, "device")} heard in both periods. "
        + $"Before: {comparison.Before.FramesExpected} frames{Span(comparison.Before)}. "
        + $"After: {comparison.After.FramesExpected} frames{Span(comparison.After)}.";

    public static IEnumerable<string> LeftOut(HealthComparison comparison) =>
        from each in new[] { (Ids: comparison.OnlyBefore, When: "before"), (Ids: comparison.OnlyAfter, When: "after") }
        where each.Ids.Length > 0
        select $"Heard only {each.When}, so left out: {UserText.Named(each.Ids, mostNamed: 5)}.";

    public static HealthTable[] Of(LorawanHealth health, int mostRows) =>
    [
        Table(
            "By spreading factor", ["SF", "devices", "received", "expected", "delivery", "margin", "airtime"],
            health.SpreadingFactors, int.MaxValue, each =>
            [
                each.HasSpreadingFactor ? $"{each.SpreadingFactor}" : "none", $"{each.DeviceCount}",
                $"{each.FramesReceived}", $"{each.FramesExpected}", Share(each.Delivery),
                Decibels(each.MarginDb?.Value), Airtime(each.AirtimeS),
            ]),
        Table(
            "By gateway",
            ["gateway", "heard", "alone", "devices", "of their frames", "best for", "of their frames", "margin"],
            health.Gateways, mostRows, each =>
            [
                each.Id, $"{each.FramesReceived}", $"{each.FramesAlone}", $"{each.DeviceCount}",
                Percent(each.Delivery.Value), $"{each.BestForDevices}", Share(each.BestForDelivery),
                Decibels(each.MarginDb?.Value),
            ]) with { Count = (int)health.GatewayCount },
        Table(
            "By device, most lost first",
            ["device", "received", "expected", "delivery", "resets", "SF", "margin", "airtime", "duty cycle"],
            health.Devices, mostRows, each =>
            [
                each.Id, $"{each.FramesReceived}", $"{each.FramesExpected}", Share(each.Delivery),
                $"{each.CounterResets}", each.HasSpreadingFactor ? $"{each.SpreadingFactor}" : Missing,
                Decibels(each.MarginDb?.Value), Airtime(each.AirtimeS), DutyCycle(each),
            ]) with { Count = (int)health.DeviceCount },
    ];

    public static HealthTable[] Of(HealthComparison comparison, int mostRows)
    {
        static string[] Header(string subject) => [subject, "before", "after", "change", "trend"];
        static string[] OfDelivery(FigureChange change) => Row(change, Percent, share => 100 * share, "points");

        string[]?[] overall =
        [
            comparison.Delivery is { } delivery ? OfDelivery(delivery) : null,
            comparison.MarginDb is { } margin ? Row(margin, db => Decibels(db), db => db, "dB") : null,
            comparison.FrameAirtimeMs is { } airtime ? Row(airtime, ms => $"{ms:0.#} ms", ms => ms, "ms") : null,
        ];
        return
        [
            Table("Before and after", Header("figure"), [.. overall.OfType<string[]>()], int.MaxValue, row => row),
            Table(
                "Change of delivery by spreading factor", Header("SF"), comparison.SpreadingFactors, int.MaxValue,
                OfDelivery),
            Table("Change of delivery by gateway", Header("gateway"), comparison.Gateways, mostRows, OfDelivery),
            Table("Change of delivery by device", Header("device"), comparison.Devices, mostRows, OfDelivery),
        ];
    }

    public static string Decibels(double? db) => db is null ? Missing : $"{Math.Round(db.Value, 1) + 0:0.0} dB";

    public static string Airtime(double airtimeS) => airtimeS == 0 ? Missing : Duration(1000 * airtimeS);

    private static HealthTable Table<T>(
        string title, string[] header, IReadOnlyList<T> all, int mostRows, Func<T, string[]> row) =>
        new(title, header, [.. all.Take(mostRows).Select(row)], all.Count);

    private static string[] Row(
        FigureChange figure, Func<double, string> shown, Func<double, double> inUnit, string unit)
    {
        string Signed(double change) => $"{Math.Round(inUnit(change), 1):+0.0;-0.0;0.0}";

        Estimate change = figure.Change;
        string interval = change.HasLow ? $" ({Signed(change.Low)} to {Signed(change.High)})" : "";
        return
        [
            figure.Subject, shown(figure.Before.Value), shown(figure.After.Value),
            $"{Signed(change.Value)} {unit}{interval}",
            figure.Trend == Trend.Unclear ? "no clear change" : figure.Trend.ToName(),
        ];
    }

    private static string Span(LorawanHealth health) =>
        health.HasFirstUnixMs ? $", from {Minute(health.FirstUnixMs)} to {Minute(health.LastUnixMs)}" : "";

    private static string Share(Estimate? share) =>
        share is null
            ? Missing
            : $"{Percent(share.Value)} ({Percent(share.Low).TrimEnd('%')} to {Percent(share.High)})";

    private static string DutyCycle(DeviceHealth device) => !device.HasDutyCycle ? Missing
        : device.HasDutyCycleLimit ? $"{Percent(device.DutyCycleWithLost)} of {Percent(device.DutyCycleLimit)}"
        : Percent(device.DutyCycleWithLost);
}
