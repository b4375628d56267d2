namespace IoTRan.Cli;

/// <summary>A command for the user to paste into a shell.</summary>
internal static class ShellCommand
{
    public static string Of(IEnumerable<string> arguments) => $"iotran {string.Join(' ', arguments.Select(ForShell))}";

    private static string ForShell(string argument) =>
        argument.All(letter => char.IsLetterOrDigit(letter) || "-_./:+".Contains(letter)) ? argument
        : OperatingSystem.IsWindows() ? $"\"{argument}\""
        : $"'{argument.Replace("'", @"'\''")}'";
}
