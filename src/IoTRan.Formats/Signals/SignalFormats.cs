namespace IoTRan.Formats;

public static class SignalFormats
{
    /// <summary>Null if the input's start is like none of them.</summary>
    public static SignalFormat? Of(TextInput input, SignalSettings settings) => input switch
    {
        _ when PowderReader.Recognises(input) => SignalFormat.Powder,
        _ when LoRaFiles.Recognises(input) => SignalFormat.Lorawan,
        _ when BlockTable.Find(input, GainsReader.Columns) is not null => SignalFormat.Gains,
        _ when BlockTable.Find(input, LongTableReader.Columns) is not null => SignalFormat.Long,
        _ when WideTable.Find(input, settings, leastColumns: 2) is { SeemsLong: false } => SignalFormat.Wide,
        _ => null,
    };
}
