using System.Text.Json;
using System.Text.RegularExpressions;

namespace IoTRan.Formats;

/// <summary>
/// Finds the messages of ChirpStack v3 and v4, of their gateways, and of The Things Stack in a JSON object.
/// </summary>
internal static partial class LoRaParser
{
    private const int DeepestWrapping = 2;

    /// <summary>
    /// Whether the text has a field that only LoRaWAN messages have, in a layout that is read or not.
    /// </summary>
    public static bool Resembles(string text) => TellingField().IsMatch(text) || OtherLayouts.Resembles(text);

    /// <summary>The messages in one JSON object, which may wrap several. A malformed one costs only itself.</summary>
    public static List<LoRaMessage> Parse(InputLine framed)
    {
        List<LoRaMessage> Refused(BadLineException fault) => [new LoRaMessage(framed.Number, Fault: fault)];

        if (framed.Fault is { } unframed)
        {
            return Refused(new(unframed, unframed == JsonFramer.Protobuf ? "Protobuf" : "not JSON"));
        }

        try
        {
            using JsonDocument document = Document(framed.Text);
            var root = new LooseJson(document.RootElement);
            List<LoRaMessage> messages =
                [.. Unwrapped(root, DeepestWrapping).Select(each => Read(framed.Number, each))];
            return messages.Count > 0 ? messages : Refused(OtherLayouts.FaultOf(root) ?? new BadLineException(
                "not a message of ChirpStack or The Things Stack: it names no device or gateway."));
        }
        catch (JsonException failure)
        {
            return Refused(new(JsonValues.FaultOf(failure)));
        }
        catch (InvalidOperationException)
        {
            return Refused(new(JsonDocuments.HalfCharacter));
        }
    }

    // Looking for a bare NaN takes longer than parsing, and the "inf" of rxInfo would set that off for every message.
    private static JsonDocument Document(string text)
    {
        var lenient = new JsonDocumentOptions { AllowTrailingCommas = true };
        try
        {
            return JsonDocument.Parse(text, lenient);
        }
        catch (JsonException)
        {
            return JsonDocument.Parse(JsonValues.QuoteNonFinite(text), lenient);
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
    private static partial Regex TellingField();
}
