using System.CommandLine;
using IoTRan.Formats;

namespace IoTRan.Cli.Signals;

/// <summary>What the commands that plan from users' own measurements share in reading them.</summary>
internal static class SignalInput
{
    /// <summary>Reads a folder of LoRaWAN messages, or else a file of any kind.</summary>
    public static FileRows<T> Read<T>(
        this ParseResult parsed,
        string path,
        Func<TextInput, FileRows<T>> readFile,
        Func<LoRaLog, FileRows<T>> useUplinks,
        CancellationToken cancellation)
    {
        if (!Directory.Exists(path))
        {
            return parsed.Read(path, readFile, cancellation);
        }

        var skipped = new SkipTally();
        FileRows<T> ReadFolder()
        {
            IEnumerable<TextInput> files = LoRaFiles.In(path, parsed.ReadOptions(), skipped);
            return useUplinks(LoRaLog.Read(path, files, parsed.ReceptionSettings(), skipped));
        }

        return Task.Run(ReadFolder).WaitAsync(cancellation).GetAwaiter().GetResult();
    }

    public static SignalReadings ReadTable(TextInput input, SignalFormat format, SignalSettings settings) => format switch
    {
        SignalFormat.Long => LongTableReader.Read(input, settings),
        SignalFormat.Wide => WideTable.Open(input, settings).Read(),
        _ => SensingLogReader.Read(input, settings).ToReadings(input, settings),
    };

    /// <summary>The rows, with a last warning that sums up what was left out.</summary>
    public static FileRows<T> Rows<T>(
        string name, IReadOnlyList<T> rows, SkipTally skipped, params IEnumerable<string> warnings) =>
        new(rows, (int)skipped.Count, [.. warnings, .. Skips(name, skipped)]);

    public static IEnumerable<string> Skips(string name, SkipTally skipped) =>
        skipped.Count == 0 ? [] : [$"{name}: skipped {skipped.Summary}."];
}
