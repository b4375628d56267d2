using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Cli.Signals;
using IoTRan.Formats;

namespace IoTRan.Cli.Inspect;

internal static class LoRaFindings
{
    private const int MostGatewaysListed = 100;

    public static bool Recognises(TextInput input) => !PowderReader.Recognises(input) && LoRaFiles.Recognises(input);

    public static Findings Read(TextInput input, ParseResult parsed) =>
        Of(LoRaLog.Read(input, parsed.ReceptionSettings()));

    public static Findings Of(LoRaLog log)
    {
        LoRaUplink[] uplinks = [.. log.Transmissions.Select(each => each.Uplink)];
        double[] frequencies = [.. uplinks.Select(uplink => uplink.FrequencyHz).OfType<double>().Distinct()];
        Dictionary<string, int> byStation =
            log.Transmissions.SelectMany(each => each.ByStation.Keys).CountBy(station => station).ToDictionary();
        static JsonObject Busiest(IReadOnlyDictionary<string, int> counts) => counts
            .OrderByDescending(each => each.Value)
            .Take(MostGatewaysListed)
            .ToJsonObject(each => each.Key, each => each.Value);
        static string? Shown(DateTime? time) => time is { } known ? TimeText.Shown(known) : null;
        long Skipped(string reason) =>
            log.Skipped.Groups.Where(group => group.Reason == reason).Sum(group => group.Count);

        return new Findings(uplinks.Length, "uplink")
        {
            ["devices"] = log.Transmissions.DistinctBy(log.DeviceOf).Count(),
            ["stations"] = byStation.Count,
            ["receptions"] = log.Receptions.Count(),
            ["receptions_listed"] = log.ListedReceptions,
            ["receptions_without_rssi"] = log.Receptions.Count(each => each.RssiDbm is null),
            ["receptions_without_gateway"] = Skipped(UnusedReception.Unnamed),
            ["receptions_relayed"] = Skipped(UnusedReception.Relayed),
            ["receptions_refused"] = Skipped(UnusedReception.Malformed),
            ["frames_expected"] = log.FramesSent().Sum(device => device.Sent),
            ["devices_with_adr"] =
                log.Transmissions.Where(each => each.Uplink.UsesAdr).DistinctBy(log.DeviceOf).Count(),
            ["rssi_dbm"] = Findings.Range(log.Receptions.Select(each => each.RssiDbm).OfType<double>()),
            ["channels"] = frequencies.Length,
            ["frequency_hz"] = Findings.Range(frequencies),
            ["first_time"] = Shown(uplinks.Min(uplink => uplink.Time)),
            ["last_time"] = Shown(uplinks.Max(uplink => uplink.Time)),
            ["uplinks_by_station"] = Busiest(byStation),
            ["refused_by_station"] = Busiest(log.RefusedAt),
        };
    }
}
