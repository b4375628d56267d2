using System.Text;
using System.Text.RegularExpressions;

namespace IoTRan.Formats;

/// <summary>Finds LoRaWAN messages in files and folders.</summary>
internal static partial class LoRaFiles
{
    private const int CharactersJudged = 1 << 14;

    public static bool Recognises(TextInput input)
    {
        string start = input.Start[..Math.Min(input.Start.Length, CharactersJudged)];
        string first = new JsonMessages().Add(Encoding.UTF8.GetBytes(start), isLast: true)
            .Find(message => message.Fault is null)?.Text ?? "";
        bool isJson = input.StartsAsJson || LoRaParser.Resembles(first);
        bool hasMessages = isJson && !FeedLineParser.Resembles(first) && LoRaParser.Resembles(input.Start);
        return hasMessages || JsonMessages.HasTopic(start) || ProtobufFrame().IsMatch(start);
    }

    /// <summary>Those of a folder's files that may hold messages. The others are counted.</summary>
    public static IEnumerable<TextInput> Among(IEnumerable<TextInput> files) => files.Where(file =>
    {
        bool mayHoldAny = Path.GetExtension(file.Name).ToLowerInvariant() is ".json" or ".ndjson" or ".jsonl"
            || file.Passes(Recognises);
        if (!mayHoldAny)
        {
            file.Skipped.Add("other file", $"{file.Name}: it holds no LoRaWAN messages.");
        }

        return mayHoldAny;
    });

    // The tags of gw.UplinkFrame's payload and, after it, of its tx_info in v3 or v4 with the frequency first.
    [GeneratedRegex(@"^\n.{5,260}?[\x12""].\x08", RegexOptions.Singleline)]
    private static partial Regex ProtobufFrame();
}
