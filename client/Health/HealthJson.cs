using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using IoTRan.Api.V1;
using IoTRan.Cli.Results;
using IoTRan.Control.LoRaWan;
using IoTRan.Radio;

namespace IoTRan.Cli.Health;

/// <summary>A health report for scripts and spreadsheets.</summary>
internal static class HealthJson
{
    private static readonly JsonTypeInfo<Row> RowType =
        (JsonTypeInfo<Row>)JsonSerializerOptions.Default.GetTypeInfo(typeof(Row));

    public static JsonObject Of(HealthReport report, int skipped)
    {
        JsonObject json = Of(report.Health);
        json["comparison"] = report.Comparison is { } comparison ? Of(comparison) : null;
        json["skipped"] = skipped;
        return json;
    }

    /// <summary>Devices and gateways are by their ids.</summary>
    public static JsonObject Of(LorawanHealth health)
    {
        JsonObject json = health.ToJson(nameof(health.Devices), nameof(health.Gateways));
        json["gateways"] = health.Gateways.ToJsonObject(each => each.Id, each => each.ToJson());
        json["devices"] = health.Devices.ToJsonObject(
            each => each.Id, each => JsonValue.Create(new Row(() => each.ToJson()), RowType));
        return json;
    }

    public static FigureTable Table(IEnumerable<DeviceHealth> devices) => new(
        [
            "device", "frames_expected", "frames_received", "delivery", "delivery_low", "delivery_high",
            "counter_resets", "spreading_factor", "advised_spreading_factor", "margin_db", "low_margin_db", "airtime_s",
            "duty_cycle", "duty_cycle_with_lost", "duty_cycle_limit", "frames_over_dwell_time", "gateway_count",
            "best_gateway", "last_heard", "findings",
        ],
        devices.Select(object?[] (each) =>
        [
            each.Id, each.FramesExpected, each.FramesReceived, each.Delivery.Value, each.Delivery.Low,
            each.Delivery.High, each.CounterResets, each.HasSpreadingFactor ? each.SpreadingFactor : null,
            each.HasAdvisedSpreadingFactor ? each.AdvisedSpreadingFactor : null, each.MarginDb?.Value,
            each.HasLowMarginDb ? each.LowMarginDb : null, each.AirtimeS, each.HasDutyCycle ? each.DutyCycle : null,
            each.HasDutyCycle ? each.DutyCycleWithLost : null, each.HasDutyCycleLimit ? each.DutyCycleLimit : null,
            each.FramesOverDwellTime, each.GatewayCount, each.BestGateway,
            each.HasLastUnixMs ? Words.Time(each.LastUnixMs) : null, string.Join(' ', each.Findings),
        ]));

    private static JsonObject Of(HealthComparison comparison) => new()
    {
        ["before"] = Totals(comparison.Before),
        ["after"] = Totals(comparison.After),
        ["delivery"] = Of(comparison.Delivery),
        ["margin_db"] = Of(comparison.MarginDb),
        ["frame_airtime_ms"] = Of(comparison.FrameAirtimeMs),
        ["spreading_factors"] = comparison.SpreadingFactors.ToJsonObject(each => each.Subject, Of),
        ["gateways"] = comparison.Gateways.ToJsonObject(each => each.Subject, Of),
        ["devices"] = comparison.Devices.ToJsonObject(
            each => each.Subject, each => JsonValue.Create(new Row(() => Of(each)!), RowType)),
        ["only_before"] = comparison.OnlyBefore.ToJsonArray(),
        ["only_after"] = comparison.OnlyAfter.ToJsonArray(),
    };

    private static JsonObject Totals(LorawanHealth health) => new()
    {
        ["frames_expected"] = health.FramesExpected,
        ["frames_received"] = health.FramesReceived,
        ["first_unix_ms"] = health.HasFirstUnixMs ? health.FirstUnixMs : null,
        ["last_unix_ms"] = health.HasLastUnixMs ? health.LastUnixMs : null,
    };

    private static JsonObject? Of(FigureChange? change) => change is null ? null : new()
    {
        ["before"] = change.Before.ToJson(),
        ["after"] = change.After.ToJson(),
        ["change"] = change.Change.ToJson(),
        ["trend"] = change.Trend.ToName(),
    };

    /// <summary>
    /// Is made only as it is written. As nodes, 100,000 devices would take more memory than their frames.
    /// </summary>
    [JsonConverter(typeof(RowConverter))]
    private sealed record Row(Func<JsonObject> ToJson);

    private sealed class RowConverter : JsonConverter<Row>
    {
        private const int FlushAfterBytes = 64 << 10;

        public override Row Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, Row value, JsonSerializerOptions options)
        {
            value.ToJson().WriteTo(writer);
            if (writer.BytesPending > FlushAfterBytes)
            {
                writer.Flush();
            }
        }
    }
}
