using System.Text.RegularExpressions;

namespace IoTRan.Formats;

/// <summary>
/// Names the LoRaWAN messages that are not read, so that their uplinks are not passed over as other events.
/// </summary>
internal static partial class OtherLayouts
{
    private const int DeepestLevel = 3;

    public static bool Resembles(string text) => DistinctiveField().IsMatch(text);

    /// <summary>Null if the object is none that is known.</summary>
    public static string? NameOf(LooseJson message) => message switch
    {
        _ when message["rxpk"].Exists => "Semtech's UDP packet forwarder",
        _ when message["upinfo"].Exists => "LoRa Basics Station",
        _ when message["hardwareserial"].Exists => "The Things Network V2",
        _ when message["hotspots"].Exists => "the Helium Console",
        _ when message["deveuiuplink"].Exists => "Actility's ThingPark",
        _ when message["wirelessmetadata"]["lorawan"].Exists => "AWS IoT Core for LoRaWAN",
        _ when message["cmd"].Exists && message["eui"].Exists => "LORIOT",
        _ when message["phypayload"].IsObject => "ChirpStack's log of decoded frames",
        _ => null,
    };

    /// <summary>Null for an object of no known layout and with no signal strength, which is some other event.</summary>
    public static BadLineException? FaultOf(LooseJson message)
    {
        string? what = NameOf(message) is { } name ? $"a message of {name}"
            : HasLevel(message, DeepestLevel) ? "it has an RSSI, but in an unknown layout"
            : null;
        return what is null ? null : new BadLineException(
            $"{what}, which is not read. Give the uplink events of ChirpStack or The Things Stack, or a table of "
            + "device,station,rssi.",
            "other layout");
    }

    private static bool HasLevel(LooseJson json, int levels) =>
        json["rssi"].Exists || (levels > 0 && json.Children.Any(child => HasLevel(child, levels - 1)));

    [GeneratedRegex("""
        "(rxpk|upinfo|hardware_serial|DevEUI_uplink|WirelessMetadata)"\s*:|"cmd"\s*:\s*"(rx|gw)"
        """)]
    private static partial Regex DistinctiveField();
}
