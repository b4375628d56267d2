namespace IoTRan.Silo.Demo;

internal static class OwnProgram
{
    /// <summary>What starts this program again: its launcher, or dotnet and its assembly.</summary>
    public static string[] Words { get; } = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(OwnProgram).Assembly.Location]
        : [Environment.ProcessPath!];

    /// <summary>A command to paste into a shell.</summary>
    public static string CommandLine(params IEnumerable<string> arguments) =>
        string.Join(' ', Words.Concat(arguments).Select(Quoted));

    private static string Quoted(string word) =>
        word.All(each => char.IsAsciiLetterOrDigit(each) || "-_./:\\".Contains(each))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
