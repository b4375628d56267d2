using System.Text.RegularExpressions;

namespace IoTRan.Formats;

/// <summary>
/// Finds the messages of ChirpStack v3 and v4, of their gateways, and of The Things Stack in a JSON object.
/// </summary>
public static partial class LoRaParser
{
    private const int DeepestWrapping = 2;

    /// <summary>
    /// Whether the text has a field that only LoRaWAN messages have, in a layout that is read or not.
    /// </summary>
    public static bool Resembles(string text) => DistinctiveField().IsMatch(text) || OtherLayouts.Resembles(text);

    /// <summary>The messages in one JSON object, which may wrap several. A malformed one costs only itself.</summary>
    public static List<LoRaMessage> Parse(InputLine framed)
    {
        List<LoRaMessage> MessagesIn(LooseJson root) =>
            Unwrapped(root, DeepestWrapping).Select(each => Read(framed.Number, each)).ToList() is [_, ..] messages
                ? messages
                : throw OtherLayouts.FaultOf(root) ?? new BadLineException(
                    "not a message of ChirpStack or The Things Stack: it names no device or gateway.");

        try
        {
            return framed.Fault is { } fault
                ? throw new BadLineException(fault, fault == JsonMessages.Protobuf ? "Protobuf" : "not JSON")
                : JsonDocuments.Read(framed.Text, new() { AllowTrailingCommas = true }, root => MessagesIn(new(root)));
        }
        catch (BadLineException fault)
        {
            return [new LoRaMessage(framed.Number, Fault: fault)];
        }
    }

    // Storage APIs, consoles and MQTT clients put a message under "result", "data" or "payload".
    private static IEnumerable<LooseJson> Unwrapped(LooseJson json, int levels)
    {
        bool isMessage = ThingsStackMessages.Recognises(json)
            || json["deviceinfo", "deveui", "phypayload", "rxinfo", "gatewayid"].Exists
            || OtherLayouts.NameOf(json) is not null;
        return isMessage ? [json]
            : levels == 0 ? []
            : json.Children.SelectMany(child => Unwrapped(child, levels - 1));
    }

    private static LoRaMessage Read(long line, LooseJson message)
    {
        try
        {
            return ThingsStackMessages.Recognises(message) ? ThingsStackMessages.Read(line, message)
                : ChirpStackMessages.HasReceptions(message) ? new LoRaMessage(line, ChirpStackMessages.Read(message))
                : new LoRaMessage(line, Fault: message["deviceinfo"].Exists ? null : OtherLayouts.FaultOf(message));
        }
        catch (BadLineException fault)
        {
            return new LoRaMessage(line, Fault: fault);
        }
    }

    [GeneratedRegex("""
        "(end_?device_?ids|device_?info|dev_?eui|phy_?payload|rx_?info|rx_?metadata|gateway_?id)"\s*:
        """, RegexOptions.IgnoreCase)]
    private static partial Regex DistinctiveField();
}
