using System.CommandLine;
using System.CommandLine.Parsing;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Results;

/// <summary>A file named by --out. It is checked before the work starts, and written whole or not at all.</summary>
internal sealed class OutputFile
{
    public const string OptionName = "--out";
    public const string Csv = ".csv";
    public const string Html = ".html";
    public const string Json = ".json";
    public const string Png = ".png";

    private readonly string _option;
    private readonly string _realPath;

    /// <param name="parsed">Whatever else the command line names counts as an input.</param>
    /// <param name="name">As the user gave it.</param>
    /// <param name="extensions">Those that it may have. With none, any will do.</param>
    public OutputFile(ParseResult parsed, string name, params string[] extensions)
        : this(InputsOf(parsed.CommandResult, OptionName), OptionName, name, extensions)
    {
    }

    /// <summary>For a file that another option than --out has named.</summary>
    public OutputFile(ParseResult parsed, Option<string> option, params string[] extensions)
        : this(InputsOf(parsed.CommandResult, option.Name), option.Name, parsed.GetRequiredValue(option), extensions)
    {
    }

    private OutputFile(IEnumerable<string> inputs, string option, string name, string[] extensions)
    {
        (_option, Name) = (option, name);
        if (extensions.Length > 0 && !extensions.Contains(Extension))
        {
            throw Refusal($"give a name that ends in {string.Join(" or ", extensions)}.");
        }

        try
        {
            _realPath = RealPath.Of(name);
            CheckPlace(inputs);
            CheckWritable();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(Draft.WhyUnwritable(failure));
        }
    }

    public string Name { get; }

    public string Extension => Path.GetExtension(Name).ToLowerInvariant();

    /// <summary>For a command that reads no file.</summary>
    public static OutputFile WithoutInputs(string name) => new(inputs: [], OptionName, name, extensions: []);

    /// <summary>No file appears until all have been written.</summary>
    public static void WriteAll(
        IEnumerable<(OutputFile File, Action<Stream, CancellationToken> Write)> files, CancellationToken cancellation)
    {
        List<Draft> drafts = [];
        try
        {
            foreach ((OutputFile file, Action<Stream, CancellationToken> write) in files)
            {
                drafts.Add(file.StartDraft(cancellation));
                drafts[^1].Fill(stream => write(stream, cancellation));
            }

            cancellation.ThrowIfCancellationRequested();
            drafts.ForEach(draft => draft.Publish());
        }
        finally
        {
            drafts.ForEach(draft => draft.Dispose());
        }
    }

    public void Write(Action<Stream, CancellationToken> write, CancellationToken cancellation) =>
        WriteAll([(this, write)], cancellation);

    public Draft StartDraft(CancellationToken cancellation) => new(Name, _realPath, cancellation);

    // A folder may well be named after a network or a scenario, so it counts only where a FILE is asked for.
    private static IEnumerable<string> InputsOf(CommandResult command, string output) => command.Children
        .Where(given => (given as OptionResult)?.Option.Name != output)
        .SelectMany(given => PathsIn(given).Where(path => AsksForFile(given) ? Path.Exists(path) : File.Exists(path)));

    private static IEnumerable<string> PathsIn(SymbolResult given) =>
        given.Tokens.Select(token => token.Value == InputFile.StandardInput ? "/dev/stdin" : token.Value);

    private static bool AsksForFile(SymbolResult given) =>
        given is ArgumentResult { Argument.Name: "FILE" } or OptionResult { Option.HelpName: "FILE" };

    private void CheckPlace(IEnumerable<string> inputs)
    {
        if (Directory.Exists(_realPath) || !Directory.Exists(Path.GetDirectoryName(_realPath)))
        {
            throw Refusal("name a file in a folder that exists.");
        }

        if (File.Exists(_realPath) && inputs.Any(input => RealPath.IsWithin(_realPath, RealPath.Of(input))))
        {
            throw Refusal("this is also an input, which would be lost. Give another name.");
        }
    }

    private void CheckWritable()
    {
        if (File.Exists(_realPath))
        {
            using var existing = new FileStream(_realPath, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
            if (!IsPlainFile(existing))
            {
                throw Refusal("this is a pipe or a device, which cannot be written whole. Name a file.");
            }
        }

        // One byte shows a disk that is full already.
        using var trial = new FileStream(
            Draft.PathBeside(_realPath), FileMode.CreateNew, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        trial.WriteByte(0);
    }

    // A pipe cannot seek. A device seems empty, and cannot be given a length.
    private static bool IsPlainFile(FileStream existing)
    {
        try
        {
            if (existing.Length == 0)
            {
                existing.SetLength(0);
            }

            return true;
        }
        catch (Exception failure) when (failure is IOException or NotSupportedException)
        {
            return false;
        }
    }

    private BadInputException Refusal(string reason) => new($"{_option} {Name}: {reason}");
}
