using IoTRan.Control.LoRaWan;

namespace IoTRan.Formats;

/// <summary>Reads the events of ChirpStack v3 and v4, and their gateways' frames.</summary>
internal static class ChirpStackMessages
{
    public static bool HasReceptions(LooseJson message) => message["rxinfo"].Exists && !message["phypayload"].IsObject;

    /// <summary>Null if it is no uplink.</summary>
    public static LoRaUplink? Read(LooseJson message)
    {
        LooseJson[] heard = ReceptionParser.ListOf(message["rxinfo"]);

        // What fails its checksum names no real device.
        LoRaUplink? read = !message["phypayload"].Exists ? OfEvent(message)
            : heard.Any(each => each["crcstatus"].AsText() is "BAD_CRC") ? null
            : UplinkFields.OfFrame(message["phypayload"]);
        if (read is null)
        {
            return null;
        }

        DateTime? serverTime = UplinkFields.ServerTime([
            .. heard.Select(each => each["nstime"]), message["publishedat"], message["time"], message["date"],
            message["timestamp"]]);
        LooseJson sent = message["txinfo"];
        LooseJson lora = sent["modulation"] is { IsObject: true } modulation
            ? modulation["lora"]
            : sent["loramodulationinfo", "datarate"];
        return ReceptionParser.AddTo(read, heard, isRelayed: message["relayrxinfo"].Exists) with
        {
            Time = serverTime ?? UplinkFields.GatewayTime(heard.Select(each => each["gwtime", "time"])),
            HasGatewayTime = serverTime is null,
            FrequencyHz = sent["frequency"].Number(),
            Rate = UplinkFields.Rate(lora, lora["coderate"]),
            RateIndex = (int?)(message["dr"].Number() ?? sent["dr"].Number()),
            Region = Region.Named(message["regionconfigid"].AsText()),
        };
    }

    private static LoRaUplink OfEvent(LooseJson message)
    {
        string? address = LoRaIds.Address(message["devaddr"]);
        string device = LoRaIds.Eui(message["deviceinfo"]["deveui"]) ?? LoRaIds.Eui(message["deveui"]) ?? address
            ?? throw new BadLineException("the uplink names no device: it has no devEui, devAddr or phyPayload.");
        return new LoRaUplink(device, [])
        {
            Address = address,
            Counter = UplinkFields.Counter(message),
            PayloadDigest = UplinkFields.Digest(message["data"]),
            FrameBytes = UplinkFields.FrameBytes(message["data"], mayBeHexadecimal: !message["deviceinfo"].Exists),
            UsesAdr = message["adr"].Flag == true,
        };
    }
}
