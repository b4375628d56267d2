namespace IoTRan.Formats;

/// <summary>What options and summaries call the delimiters.</summary>
public static class DelimiterNames
{
    public static IReadOnlyDictionary<string, char> All { get; } = new OrderedDictionary<string, char>
    {
        ["comma"] = ',',
        ["semicolon"] = ';',
        ["tab"] = '\t',
        ["bar"] = '|',
        ["space"] = ' ',
    };

    public static string Of(char delimiter) => All.FirstOrDefault(named => named.Value == delimiter).Key ?? $"{delimiter}";
}
