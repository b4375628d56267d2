using System.CommandLine;
using IoTRan.Formats;

namespace IoTRan.Cli.Plan;

/// <summary>Reads a command's files, and counts the rows that were left out of them all.</summary>
internal sealed class InputFiles(ParseResult parsed, CancellationToken cancellation)
{
    public int Skipped { get; private set; }

    public IReadOnlyList<T> Read<T>(string path, Func<TextInput, FileRows<T>> parse)
    {
        parsed.ShowProgress($"reading {InputFile.NameOf(path)}");
        return Note(parsed.Read(path, parse, cancellation));
    }

    /// <summary>Null if the option is not given.</summary>
    public NamedRows<T>? Read<T>(Option<string> file, Func<TextInput, FileRows<T>> parse) =>
        parsed.GetValue(file) is { } path ? new NamedRows<T>(InputFile.NameOf(path), Read(path, parse)) : null;

    /// <summary>Gives the file's good rows, and passes its warnings on.</summary>
    public IReadOnlyList<T> Note<T>(FileRows<T> file)
    {
        parsed.Warn(file.Warnings);
        Skipped += file.Skipped;
        return file.Rows;
    }
}
