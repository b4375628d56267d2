using System.Text;
using System.Text.RegularExpressions;

namespace IoTRan.Formats;

/// <summary>Finds LoRaWAN messages in files and folders.</summary>
public static partial class LoRaFiles
{
    private const int CharactersJudged = 1 << 14;

    // A smaller folder is not worth counting ahead.
    private const int LargeFolderBytes = 32 << 20;

    public static bool Recognises(TextInput input)
    {
        string start = input.Start[..Math.Min(input.Start.Length, CharactersJudged)];
        string first = new JsonMessages().Add(Encoding.UTF8.GetBytes(start), isLast: true)
            .Find(message => message.Fault is null)?.Text ?? "";
        bool isJson = input.StartsAsJson || LoRaParser.Resembles(first);
        bool hasMessages = isJson && !FeedLineParser.Resembles(first) && LoRaParser.Resembles(input.Start);
        return hasMessages || JsonMessages.HasTopic(start) || ProtobufFrame().IsMatch(start);
    }

    /// <summary>Those of a folder's files that may hold messages. Each is open only until the next is taken.</summary>
    public static IEnumerable<TextInput> In(
        string folder, ReadOptions options, SkipTally skipped, bool countsAhead = true)
    {
        string[] paths = InputFile.FilesIn(folder);
        if (countsAhead && paths.Sum(path => new FileInfo(path).Length) > LargeFolderBytes)
        {
            new LoRaRecording(folder).RefuseIfTooLarge(OpenEach(paths, options, new SkipTally()));
        }

        return OpenEach(paths, options, skipped);
    }

    private static IEnumerable<TextInput> OpenEach(string[] paths, ReadOptions options, SkipTally skipped)
    {
        foreach (string path in paths)
        {
            using var file = new TextInput(InputFile.Open(path), path, options) { Skipped = skipped };
            string extension = Path.GetExtension(path).ToLowerInvariant();
            if (extension is ".json" or ".ndjson" or ".jsonl" || file.Passes(Recognises))
            {
                yield return file;
            }
            else
            {
                skipped.Add("other file", $"{path}: it holds no LoRaWAN messages.");
            }
        }
    }

    // The tags of gw.UplinkFrame's payload and, after it, of its tx_info in v3 or v4 with the frequency first.
    [GeneratedRegex(@"^\n.{5,260}?[\x12""].\x08", RegexOptions.Singleline)]
    private static partial Regex ProtobufFrame();
}
