using IoTRan.Control.LoRaWan;

namespace IoTRan.Formats;

/// <summary>One gateway heard an uplink.</summary>
/// <param name="Gateway">Its id, in lower case.</param>
/// <param name="Eui">Where the id is a name, and the message has the EUI as well.</param>
/// <param name="RssiDbm">Null where the message has none.</param>
/// <param name="SnrDb">Null where there is no noise to take out of the RSSI.</param>
public sealed record Reception(string Gateway, string? Eui, double? RssiDbm, double? SnrDb);

/// <summary>A reception that a message lists, and that says nothing of the device's link to a gateway.</summary>
/// <param name="Gateway">Null if it names none.</param>
/// <param name="Reason">What it is counted under.</param>
/// <param name="Message">Names the field and its fault.</param>
public sealed record UnusedReception(string? Gateway, string Reason, string Message)
{
    public const string Malformed = "bad reception";
    public const string Relayed = "relayed";
    public const string Unnamed = "no gateway id";

    public bool IsMalformed => Reason == Malformed;
}

/// <summary>One transmission by a LoRaWAN device.</summary>
/// <param name="Device">Its EUI, or failing that its name or its address.</param>
/// <param name="Receptions">As listed, so a gateway may come twice.</param>
public sealed record LoRaUplink(string Device, IReadOnlyList<Reception> Receptions)
{
    public IReadOnlyList<UnusedReception> Unused { get; init; } = [];

    /// <summary>The DevAddr of the device's session.</summary>
    public string? Address { get; init; }

    /// <summary>The frame counter, or a join request's nonce.</summary>
    public uint Counter { get; init; }

    /// <summary>Stands for the payload, however long that is. Null matches any.</summary>
    public ulong? PayloadDigest { get; init; }

    /// <summary>It comes from a gateway rather than from a network server.</summary>
    public bool IsFrame { get; init; }

    public bool IsJoinRequest => IsFrame && Address is null;

    /// <summary>The server may have changed the device's power. False too where the message does not say.</summary>
    public bool UsesAdr { get; init; }

    public DateTime? Time { get; init; }

    /// <summary>The time is by one gateway's own clock, which may be wrong.</summary>
    public bool HasGatewayTime { get; init; }

    public double? FrequencyHz { get; init; }

    /// <summary>Null for another modulation than LoRa, and where the message does not say.</summary>
    public DataRate? Rate { get; init; }

    /// <summary>The region's number for the rate, which is all that some messages give.</summary>
    public int? RateIndex { get; init; }

    /// <summary>Null unless the message names it.</summary>
    public Region? Region { get; init; }

    /// <summary>From its MAC header to its MIC. A server's event does not show the MAC commands in it.</summary>
    public int FrameBytes { get; init; }

    /// <summary>Null unless the server has worked it out.</summary>
    public double? AirtimeS { get; init; }

    public int ListedReceptions => Receptions.Count + Unused.Count;

    /// <summary>How many more frames it shows its device to have sent. A join request has no frame counter.</summary>
    public long CountIn(FrameCounter counter) => IsJoinRequest ? 1 : counter.Add(Counter, Address, isLowHalf: IsFrame);
}

/// <summary>What one message held. With no uplink it has a fault, or else is left out for a harmless reason.</summary>
public sealed record LoRaMessage(long Line, LoRaUplink? Uplink = null, BadLineException? Fault = null)
{
    private static readonly BadLineException OtherEvent =
        new("an event of another kind, such as a join or a status.", "not an uplink");

    private static readonly BadLineException Simulated =
        new("a simulated uplink, which no device sent.", "simulated");

    public bool IsSimulated { get; init; }

    public BadLineException WhyLeftOut => IsSimulated ? Simulated : OtherEvent;
}
