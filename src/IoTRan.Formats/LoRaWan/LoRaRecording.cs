using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Reads the messages of a file, or of a folder's files, unless they are too many to hold.</summary>
internal sealed class LoRaRecording(
    string name, int mostMessages = LoRaRecording.MostMessages, int mostReceptions = LoRaRecording.MostReceptions)
{
    public const int MostMessages = 2_000_000;
    public const int MostReceptions = 5_000_000;

    private int _messages;

    /// <summary>As the messages list them, with repeats, unusable ones and other people's gateways.</summary>
    public int Receptions { get; private set; }

    public IEnumerable<LoRaMessage> Read(TextInput file)
    {
        // Counting first refuses a file before any of it is held. Only one that seems too large is parsed for that.
        if (file.HasMoreThan(mostMessages, text => text.Count((byte)'{'))
            && ObjectsIn(file.Again()).Skip(mostMessages).Any())
        {
            throw InputLimits.Passed(name, $"{mostMessages} messages");
        }

        if (file.HasMoreThan(mostReceptions, text => text.Count("\"rssi\""u8)))
        {
            _ = new LoRaRecording(name, mostMessages, mostReceptions).Counted(file.Again()).Count();
        }

        return Counted(file);
    }

    private static IEnumerable<InputLine> ObjectsIn(TextInput file) => JsonMessages.Read(file.Text.Utf8).Select(
        each => each.Fault == JsonMessages.TooDeep || each.Fault == JsonMessages.TooLong
            ? throw new BadInputException($"{file.Name}, line {each.Number}: {each.Fault}")
            : each);

    private IEnumerable<LoRaMessage> Counted(TextInput file)
    {
        foreach (LoRaMessage message in ObjectsIn(file).SelectMany(LoRaParser.Parse))
        {
            Receptions += message.Uplink?.ListedReceptions ?? 0;
            yield return ++_messages > mostMessages ? throw InputLimits.Passed(name, $"{mostMessages} messages")
                : Receptions > mostReceptions ? throw InputLimits.Passed(name, $"{mostReceptions} receptions")
                : message;
        }
    }
}
