using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Reads the messages of a file, or of a folder's files, unless they are too many to hold.</summary>
public sealed class LoRaRecording(
    string name, int mostMessages = LoRaRecording.MostMessages, int mostReceptions = LoRaRecording.MostReceptions)
{
    public const int MostMessages = 2_000_000;
    public const int MostReceptions = 5_000_000;

    private const int BatchCharacters = 256 << 10;
    private const int LeastCharacters = 100;
    private const int BatchesAhead = 4;

    private int _messages;

    public string Name => name;

    /// <summary>
    /// False for a reader that holds little of each message, to which another pass costs more than it saves.
    /// </summary>
    public bool CountsAhead { get; init; } = true;

    /// <summary>As the messages list them, with repeats, unusable ones and other people's gateways.</summary>
    public int Receptions { get; private set; }

    public IEnumerable<LoRaMessage> Read(TextInput file)
    {
        if (CountsAhead && file.HasMoreThan(mostMessages, text => text.Length))
        {
            RefuseIfTooLarge(Enumerable.Repeat(file, 1).Select(each => each.Again()));
        }

        return Counted(file);
    }

    /// <summary>Counts first, so that nothing is held. Only what seems too large is parsed for that.</summary>
    /// <param name="files">Each enumeration must open them anew.</param>
    public void RefuseIfTooLarge(IEnumerable<TextInput> files)
    {
        if (files.Sum(file => file.Text.Count(mostMessages, text => text.Count((byte)'{'))) > mostMessages
            && files.SelectMany(ObjectsIn).Skip(mostMessages).Any())
        {
            throw InputLimits.Passed(name, $"{mostMessages} messages");
        }

        if (files.Sum(file => file.Text.Count(mostReceptions, text => text.Count("\"rssi\""u8))) > mostReceptions)
        {
            _ = files.SelectMany(new LoRaRecording(name, mostMessages, mostReceptions).Counted).Count();
        }
    }

    private static IEnumerable<InputLine> ObjectsIn(TextInput file) => JsonMessages.Read(file.Text.Utf8).Select(
        each => each.Fault == JsonMessages.TooDeep || each.Fault == JsonMessages.TooLong
            ? throw new BadInputException($"{file.Name}, line {each.Number}: {each.Fault}")
            : each);

    // Parsing takes most of the time, so other cores do it, a few batches ahead. Small files are not worth waking them.
    private static IEnumerable<LoRaMessage> ParsedAhead(IEnumerable<InputLine> objects)
    {
        Queue<Task<LoRaMessage[]>> parsing = [];
        List<InputLine> batch = [];
        int characters = 0;
        foreach (InputLine next in objects)
        {
            batch.Add(next);
            characters += next.Text.Length + LeastCharacters;
            if (characters >= BatchCharacters)
            {
                List<InputLine> full = batch;
                parsing.Enqueue(Task.Run(() => full.SelectMany(LoRaParser.Parse).ToArray()));
                (batch, characters) = ([], 0);
            }

            foreach (LoRaMessage message in parsing.Count > BatchesAhead ? parsing.Dequeue().Result : [])
            {
                yield return message;
            }
        }

        IEnumerable<LoRaMessage> last = batch.SelectMany(LoRaParser.Parse);
        foreach (LoRaMessage message in parsing.SelectMany(task => task.Result).Concat(last))
        {
            yield return message;
        }
    }

    private IEnumerable<LoRaMessage> Counted(TextInput file)
    {
        foreach (LoRaMessage message in ParsedAhead(ObjectsIn(file)))
        {
            Receptions += message.Uplink?.ListedReceptions ?? 0;
            yield return ++_messages > mostMessages ? throw InputLimits.Passed(name, $"{mostMessages} messages")
                : Receptions > mostReceptions ? throw InputLimits.Passed(name, $"{mostReceptions} receptions")
                : message;
        }
    }
}
