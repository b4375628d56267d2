using IoTRan.Api;
using IoTRan.Control.LoRaWan;

namespace IoTRan.Formats;

/// <summary>Reads The Things Stack's application messages, and the events of its console and its gateways.</summary>
internal static class ThingsStackMessages
{
    public static bool Recognises(LooseJson json) => json["enddeviceids", "identifiers", "rxmetadata"].Exists;

    public static LoRaMessage Read(long line, LooseJson json)
    {
        // An event wraps a message. A gateway's may wrap it twice.
        bool isEvent = json["identifiers"].Exists;
        LooseJson data = isEvent ? json["data"] : json;
        LooseJson message = data["message"].IsObject ? data["message"] : data;
        if (message["simulated"].Flag == true)
        {
            return new LoRaMessage(line) { IsSimulated = true };
        }

        bool isOfDevice = message["enddeviceids"].Exists;
        LooseJson uplink = isOfDevice ? message["uplinkmessage"] : message;
        LoRaUplink? read = isOfDevice ? OfDevice(message["enddeviceids"], uplink) : OfGateway(uplink);
        if (read is null)
        {
            return new LoRaMessage(line);
        }

        LooseJson[] heard = ReceptionParser.ListOf(uplink["rxmetadata"]);
        DateTime? serverTime = UplinkFields.ServerTime(
            [uplink["receivedat"], message["receivedat"], json["time"], .. heard.Select(each => each["receivedat"])]);

        // The Network Server's events hold the payload as it was before the Application Server decrypted it.
        bool isEncrypted = isOfDevice && json["name"].AsText()?.StartsWith("ns.", StringComparison.Ordinal) == true;
        LooseJson sent = uplink["settings"];
        LooseJson lora = sent["datarate"]["lora"];
        return new LoRaMessage(line, ReceptionParser.AddTo(read, heard) with
        {
            PayloadDigest = isEncrypted ? null : read.PayloadDigest,
            Time = serverTime ?? UplinkFields.GatewayTime(heard.Select(each => each["time"])),
            HasGatewayTime = serverTime is null,
            FrequencyHz = sent["frequency"].Number(),
            Rate = UplinkFields.Rate(lora, lora["codingrate"].Exists ? lora["codingrate"] : sent["codingrate"]),
            Region = Region.Named(uplink["versionids"]["bandid"].AsText()),
            AirtimeS = UplinkFields.AirtimeS(uplink["consumedairtime"]),
        });
    }

    private static LoRaUplink? OfDevice(LooseJson ids, LooseJson uplink) =>
        !uplink.Exists ? null : new(DeviceOf(ids), [])
        {
            Address = LoRaIds.Address(ids["devaddr"]),
            Counter = UplinkFields.Counter(uplink),
            PayloadDigest = UplinkFields.Digest(uplink["frmpayload"]),
            FrameBytes = UplinkFields.FrameBytes(uplink["frmpayload"]),
        };

    // A device_id is unique only within its application, and neither may hold a dot.
    private static string DeviceOf(LooseJson ids)
    {
        if (LoRaIds.Eui(ids["deveui"]) is { } eui)
        {
            return eui;
        }

        string name = LoRaIds.Id(ids["deviceid"]) ?? throw ids.Fault("has no dev_eui or device_id.");
        string id =
            LoRaIds.Id(ids["applicationids"]["applicationid"]) is { } application ? $"{application}.{name}" : name;
        return id.Length <= StationValidator.LongestId
            ? id
            : throw ids.Fault($"has ids of more than {StationValidator.LongestId} characters together.");
    }

    private static LoRaUplink? OfGateway(LooseJson uplink)
    {
        // A downlink has no receptions, and what fails its checksum names no real device.
        if (!uplink["rxmetadata"].Exists || uplink["crcstatus"].Flag == false)
        {
            return null;
        }

        if (uplink["rawpayload"].Exists)
        {
            return UplinkFields.OfFrame(uplink["rawpayload"]);
        }

        LooseJson header = uplink["payload"]["macpayload"]["fhdr"];
        return LoRaIds.Address(header["devaddr"]) is not { } address ? null : new LoRaUplink(address, [])
        {
            Address = address,
            Counter = UplinkFields.Counter(header),
            IsFrame = true,
            FrameBytes = UplinkFields.FrameBytes(uplink["payload"]["macpayload"]["frmpayload"]),
            UsesAdr = header["fctrl"]["adr"].Flag == true,
        };
    }
}
