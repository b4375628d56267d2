namespace IoTRan.Tests.Adapters;

/// <summary>Invented uplinks, with their topics, as the two LoRaWAN servers publish them.</summary>
internal static class Uplinks
{
    public static (string Topic, string Payload) OfChirpStack(int device, long counter, params string[] gateways)
    {
        string now = $"{DateTime.UtcNow:O}";
        IEnumerable<string> heard = gateways.Select((gateway, place) => $$"""
            {"gatewayId":"{{gateway}}","uplinkId":{{counter % 65_536}},"nsTime":"{{now}}",
            "rssi":{{-70 - (device % 30) - (8 * place)}},
            "snr":7.5,"channel":2,"rfChain":1,"location":{},"context":"EFwMtA==","crcStatus":"CRC_OK"}
            """);
        string payload = $$$"""
            {"deduplicationId":"{{{Guid.NewGuid()}}}","time":"{{{now}}}","deviceInfo":{"tenantName":"Works",
            "applicationId":"meters","applicationName":"Meters","deviceProfileName":"Meter",
            "deviceName":"meter {{{device}}}",
            "devEui":"{{{device + 1:x16}}}","tags":{}},"devAddr":"{{{device + 1:x8}}}",
            "adr":false,"dr":5,"fCnt":{{{counter}}},
            "fPort":1,"confirmed":false,"data":"AQIDBAUGBwgJCgsM","rxInfo":[{{{string.Join(',', heard)}}}],
            "txInfo":{"frequency":868500000,
            "modulation":{"lora":{"bandwidth":125000,"spreadingFactor":7,"codeRate":"CR_4_5"} } } }
            """;
        return ($"application/meters/device/{device + 1:x16}/event/up", payload.ReplaceLineEndings(""));
    }

    /// <summary>On several lines.</summary>
    public static (string Topic, string Payload) OfThingsStack(int device, long counter, string gateway) =>
        ($"v3/meters@ttn/devices/meter-{device}/up", $$"""
            {
              "end_device_ids": {
                "device_id": "meter-{{device}}", "dev_eui": "{{device + 1:X16}}", "dev_addr": "{{device + 1:X8}}"
              },
              "received_at": "{{DateTime.UtcNow:O}}",
              "uplink_message": {
                "f_port": 1, "f_cnt": {{counter}}, "frm_payload": "AQID",
                "rx_metadata": [{"gateway_ids": {"gateway_id": "{{gateway}}"}, "rssi": -80, "snr": 8}],
                "settings": {"data_rate": {"lora": {"bandwidth": 125000, "spreading_factor": 7} } }
              }
            }
            """);
}
