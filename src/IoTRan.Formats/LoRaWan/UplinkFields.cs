using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using IoTRan.Control.LoRaWan;

namespace IoTRan.Formats;

/// <summary>Reads the fields that the servers' uplinks have in common.</summary>
internal static class UplinkFields
{
    private const int FirstRealYear = 2000;

    // LoRaWAN 1.0.4, section 4: the first three bits give the frame's type, and numbers are little-endian.
    private const int JoinRequest = 0;
    private const int UnconfirmedUp = 2;
    private const int ConfirmedUp = 4;
    private const int JoinRequestBytes = 23;
    private const int LeastDataBytes = 12;
    private const int AdrBit = 0x80;
    private const int LongestAirtimeS = 60;

    /// <summary>The uplink in a frame as it was on the air, with no receptions yet. Null if it is none.</summary>
    public static LoRaUplink? OfFrame(LooseJson payload)
    {
        byte[] frame = LoRaIds.Bytes(payload.Text()!) ?? throw payload.Fault("is not base64.");
        int type = frame.Length == 0 ? -1 : frame[0] >> 5;
        bool isData = type is UnconfirmedUp or ConfirmedUp && frame.Length >= LeastDataBytes;
        if (!isData && (type, frame.Length) != (JoinRequest, JoinRequestBytes))
        {
            return null;
        }

        string device = isData
            ? $"{BinaryPrimitives.ReadUInt32LittleEndian(frame.AsSpan(1)):x8}"
            : $"{BinaryPrimitives.ReadUInt64LittleEndian(frame.AsSpan(9)):x16}";
        return new LoRaUplink(device, [])
        {
            Address = isData ? device : null,
            Counter = BinaryPrimitives.ReadUInt16LittleEndian(frame.AsSpan(isData ? 6 : 17)),
            PayloadDigest = Digest(frame),
            IsFrame = true,
            FrameBytes = frame.Length,
            UsesAdr = isData && (frame[5] & AdrBit) != 0,
        };
    }

    public static ulong Digest(LooseJson payload) => Digest(Encoding.UTF8.GetBytes(payload.Text() ?? ""));

    /// <summary>The length of the frame around a payload, if it has no MAC commands.</summary>
    public static int FrameBytes(LooseJson payload, bool mayBeHexadecimal = false)
    {
        string text = payload.AsText() ?? "";
        int bytes = mayBeHexadecimal ? LoRaIds.Bytes(text)?.Length ?? 0 : text.AsSpan().TrimEnd('=').Length * 3 / 4;

        // A payload comes with a port.
        return LeastDataBytes + (bytes > 0 ? 1 + bytes : 0);
    }

    /// <summary>Null unless the object has LoRa's settings. ChirpStack v3 gives the bandwidth in kHz.</summary>
    public static DataRate? Rate(LooseJson lora, LooseJson codingRate)
    {
        if (lora["spreadingfactor", "spreadfactor"].Number() is not { } factor || factor == 0)
        {
            return null;
        }

        if (factor is < DataRate.LeastSpreadingFactor or > DataRate.MostSpreadingFactor || !double.IsInteger(factor))
        {
            throw lora["spreadingfactor", "spreadfactor"].Fault("is no spreading factor. Give 5 to 12.");
        }

        double bandwidthKhz = lora["bandwidth"].Number() switch
        {
            null or 0 => DataRate.UsualBandwidthKhz,
            >= 7 and <= 2000 and double khz => khz,
            >= 7e3 and <= 2e6 and double hz => hz / 1e3,
            _ => throw lora["bandwidth"].Fault("is no bandwidth of LoRa. Give it in Hz or kHz."),
        };

        // Such as "4/6" or "CR_4_6".
        byte codedBits = codingRate.AsText() is [.., >= '5' and <= '8' and char digit] ? (byte)(digit - '0') : (byte)5;
        return new DataRate((byte)factor, (ushort)bandwidthKhz, codedBits);
    }

    /// <summary>The server gives it as Protobuf does a duration, such as "0.061696s".</summary>
    public static double? AirtimeS(LooseJson duration) =>
        PlainNumber.Read(duration.AsText().AsSpan().TrimEnd('s')) is > 0 and < LongestAirtimeS and double seconds
            ? seconds
            : null;

    public static uint Counter(LooseJson message) => message["fcnt"].Number() switch
    {
        null => 0,
        >= 0 and <= uint.MaxValue and double counter => (uint)counter,
        _ => throw message["fcnt"].Fault("is not a frame counter."),
    };

    /// <summary>The first of these that is set.</summary>
    public static DateTime? ServerTime(params IEnumerable<LooseJson> candidates) => candidates
        .Select(value => TimeOf(value, out bool isMalformed)
            ?? (isMalformed ? throw value.Fault("is not a time. Write it like 2026-01-31T14:05:00Z.") : null))
        .FirstOrDefault(time => time is not null);

    /// <summary>The middle one of the gateways' times, so that one wrong or unreadable clock does not count.</summary>
    public static DateTime? GatewayTime(IEnumerable<LooseJson> candidates)
    {
        DateTime[] times = [.. candidates.Select(value => TimeOf(value, out _)).OfType<DateTime>().Order()];
        return times.Length > 0 ? times[(times.Length - 1) / 2] : null;
    }

    private static ulong Digest(byte[] bytes) => BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(bytes));

    // A gateway that has not set its clock writes the year 1 or 1970.
    private static DateTime? TimeOf(LooseJson value, out bool isMalformed)
    {
        if (value.AsUtcTime() is { Year: >= FirstRealYear and < TimeText.LastYear } usual)
        {
            isMalformed = false;
            return usual;
        }

        string text = value.AsText() ?? "";
        bool isUnset = text.Length == 0 || text.StartsWith("0001-", StringComparison.Ordinal);
        DateTime? time = isUnset ? null : TimeText.Plain(text) ?? CountedTime.OfUnix(text);
        isMalformed = !isUnset && time is null && !CountedTime.IsNumber(text);
        return time?.Year >= FirstRealYear ? time : null;
    }
}
