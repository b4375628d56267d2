using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Reads the messages of a file, or of a folder's files, unless they are too many to hold.</summary>
public sealed class LoRaRecording(
    string name, int mostMessages = LoRaRecording.MostMessages, int mostReceptions = LoRaRecording.MostReceptions)
{
    public const int MostMessages = 2_000_000;
    public const int MostReceptions = 5_000_000;

    private int _messages;

    /// <summary>As the messages list them, with repeats, unusable ones and other people's gateways.</summary>
    public int Receptions { get; private set; }

    public IEnumerable<LoRaMessage> Read(TextInput file)
    {
        if (file.HasMoreThan(mostMessages, text => text.Length))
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
