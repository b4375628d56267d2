using System.Text;
using System.Text.Json.Nodes;
using IoTRan.Radio;
using IoTRan.Tests.Support;

namespace IoTRan.Benchmarks;

/// <summary>A million uplinks, as long as the servers write them, with a tenth of the frames lost.</summary>
internal static class ReportSpeed
{
    private const int Uplinks = 1_000_000;
    private const int Gateways = 50;

    private static readonly DateTime Start = new(2026, 3, 1, 0, 0, 0, DateTimeKind.Utc);

    public static async IAsyncEnumerable<Figure> RunAsync()
    {
        (string Server, int Devices, Func<Sent, string> Line)[] cases =
        [
            ("ChirpStack", 10_000, ChirpStack), ("ChirpStack", 100_000, ChirpStack),
            ("The Things Stack", 10_000, ThingsStack),
        ];
        foreach ((string server, int devices, Func<Sent, string> line) in cases)
        {
            using var folder = new ScratchFolder();
            string path = Path.Combine(folder.Path, "uplinks.ndjson");
            long expected = Write(path, devices, line);

            (double seconds, double megabytes, JsonNode json) =
                await Timing.WholeProcessAsync("report", path, "--page", Path.Combine(folder.Path, "health.html"));
            if ((long)json["frames_received"]! != Uplinks || (long)json["frames_expected"]! != expected)
            {
                throw new InvalidOperationException("The frames were not counted as they were written.");
            }

            string what = $"report and page, {server}, {devices} devices, {new FileInfo(path).Length / 1e9:0.0} GB";
            yield return new Figure(what, seconds, "s", AtMost: 20);
            yield return new Figure("  its memory", megabytes, "MB", AtMost: 500);
        }
    }

    // Gives the frames that the devices sent between their first and their last that was heard.
    private static long Write(string path, int devices, Func<Sent, string> line)
    {
        Random random = Seeds.Stream(1);
        var counters = new int[devices];
        using var file = new StreamWriter(path, append: false, Encoding.ASCII, bufferSize: 1 << 16);
        for (int uplink = 0; uplink < Uplinks; uplink++)
        {
            int device = uplink % devices;
            counters[device] += uplink >= devices && random.Next(9) == 0 ? 2 : 1;
            var payload = new byte[12];
            random.NextBytes(payload);
            IEnumerable<(int, int, double)> heard = Enumerable.Range(device, 1 + random.Next(3))
                .Select(gateway => (gateway % Gateways, random.Next(-120, -70), random.Next(-40, 40) / 4.0));
            file.WriteLine(line(new Sent(
                device, counters[device], 7 + (device % 6), 867_100_000 + (200_000 * random.Next(8)),
                $"{Start.AddSeconds(uplink * 0.6):yyyy-MM-dd'T'HH:mm:ss.fffffff}", Convert.ToBase64String(payload),
                [.. heard])));
        }

        return counters.Sum();
    }

    private static string ChirpStack(Sent sent)
    {
        IEnumerable<string> heard = sent.Heard.Select(each => $$"""
            {"gatewayId":"00aa{{each.Gateway:x12}}","uplinkId":{{sent.Device + sent.Counter}},
            "nsTime":"{{sent.Time}}+00:00",
            "rssi":{{each.RssiDbm}},"snr":{{each.SnrDb}},"channel":2,
            "location":{"latitude":47.37012,"longitude":8.54011},
            "context":"AAECAw==","crcStatus":"CRC_OK"}
            """);
        return $$$"""
            {"deduplicationId":"{{{Guid.Empty}}}","time":"{{{sent.Time}}}+00:00",
            "deviceInfo":{"tenantId":"{{{Guid.Empty}}}",
            "tenantName":"Town","applicationId":"{{{Guid.Empty}}}","applicationName":"Water",
            "deviceProfileId":"{{{Guid.Empty}}}",
            "deviceProfileName":"Meter","deviceName":"Meter {{{sent.Device}}}","devEui":"00bb{{{sent.Device:x12}}}",
            "deviceClassEnabled":"CLASS_A","tags":{}},"devAddr":"{{{sent.Device:x8}}}","adr":true,
            "dr":{{{12 - sent.SpreadingFactor}}},"fCnt":{{{sent.Counter}}},"fPort":2,
            "confirmed":false,"data":"{{{sent.Payload}}}",
            "object":{"battery":93,"litres":10234.5},"rxInfo":[{{{string.Join(',', heard)}}}],
            "txInfo":{"frequency":{{{sent.FrequencyHz}}},"modulation":{"lora":{"bandwidth":125000,
            "spreadingFactor":{{{sent.SpreadingFactor}}},"codeRate":"CR_4_5"}} },"regionConfigId":"eu868"}
            """.ReplaceLineEndings("");
    }

    private static string ThingsStack(Sent sent)
    {
        IEnumerable<string> heard = sent.Heard.Select(each => $$"""
            {"gateway_ids":{"gateway_id":"roof-{{each.Gateway}}","eui":"00AA{{each.Gateway:X12}}"},
            "time":"{{sent.Time}}Z",
            "timestamp":1480631,"rssi":{{each.RssiDbm}},"channel_rssi":{{each.RssiDbm}},"snr":{{each.SnrDb}},
            "location":{"latitude":47.37012,"longitude":8.54011,"source":"SOURCE_REGISTRY"},
            "uplink_token":"{{new string('A', 68)}}","channel_index":6,"received_at":"{{sent.Time}}Z"}
            """);
        return $$$"""
            {"end_device_ids":{"device_id":"meter-{{{sent.Device}}}","application_ids":{"application_id":"water"},
            "dev_eui":"00BB{{{sent.Device:X12}}}","join_eui":"0000000000000001","dev_addr":"{{{sent.Device:X8}}}"},
            "correlation_ids":["gs:uplink:{{{new string('0', 26)}}}"],"received_at":"{{{sent.Time}}}Z",
            "uplink_message":{"session_key_id":"AAAAAAAAAAAAAAAAAAAAAA==","f_port":2,"f_cnt":{{{sent.Counter}}},
            "frm_payload":"{{{sent.Payload}}}","decoded_payload":{"battery":93,"litres":10234.5},
            "rx_metadata":[{{{string.Join(',', heard)}}}],"settings":{"data_rate":{"lora":{"bandwidth":125000,
            "spreading_factor":{{{sent.SpreadingFactor}}},"coding_rate":"4/5"}},"frequency":"{{{sent.FrequencyHz}}}",
            "timestamp":1480631},"received_at":"{{{sent.Time}}}Z","consumed_airtime":"0.205824s",
            "network_ids":{"net_id":"000013","tenant_id":"town","cluster_id":"eu1"}} }
            """.ReplaceLineEndings("");
    }

    private sealed record Sent(
        int Device, int Counter, int SpreadingFactor, int FrequencyHz, string Time, string Payload,
        (int Gateway, int RssiDbm, double SnrDb)[] Heard);
}
