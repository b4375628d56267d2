namespace IoTRan.Formats;

/// <summary>A row's trimmed fields, and the line of the file on which it starts.</summary>
public sealed record TableRow(int Line, string[] Fields, bool HasOpenQuote = false)
{
    /// <summary>Why a record of another format makes no row.</summary>
    public BadLineException? Fault { get; init; }

    public string this[int column] => column < Fields.Length ? Fields[column] : "";

    /// <summary>How many fields there are up to the last that is not empty.</summary>
    public int Filled => Array.FindLastIndex(Fields, text => text.Length > 0) + 1;
}
