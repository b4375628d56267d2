using System.CommandLine;
using System.Text;
using IoTRan.Api;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Commands;

/// <summary>The options that settle how a file is read. They apply to all of a command's files.</summary>
public static class ReadingOptions
{
    private static readonly Option<string> Delimiter =
        Text("--delimiter", string.Join('|', DelimiterNames.All.Keys), "Between a table's fields. Default: as in its header.");

    private static readonly Option<string> DecimalMark =
        Text("--decimal", "point|comma", "The decimal mark, for a table whose numbers are all like 1,234.");

    private static readonly Option<string> Header = Text("--header", "NAME,...", "The columns of a table that has no header.");

    private static readonly Option<string[]> Column = new("--column")
    {
        Description = "Reads a column in a role, as in --column id=Serial. Repeat it for more.",
        HelpName = "ROLE=NAME",
    };

    private static readonly Option<string> Units = Text(
        "--units", string.Join('|', PositionUnit.All.Select(unit => unit.Name)), "Of a site list. Default: as its header says.");

    public static Option<bool> SkipBad { get; } = new("--skip-bad")
    {
        Description = "Leave malformed rows out, with a warning, instead of refusing their file.",
    };

    public static Option<string> Encoding { get; } =
        Text("--encoding", "NAME", "Such as windows-1250. Default: UTF-8, UTF-16 or Windows-1252, as the file shows.");

    /// <summary>For a command that reads tables.</summary>
    public static IReadOnlyList<Option> ForTables => [SkipBad, Column, Header, Delimiter, DecimalMark, Encoding];

    /// <summary>For one whose tables include a site list.</summary>
    public static IReadOnlyList<Option> ForSites => [.. ForTables, Units];

    public static Command With(this Command command, IEnumerable<Option> options)
    {
        foreach (Option option in options.Except(command.Options).ToArray())
        {
            command.Options.Add(option);
        }

        return command;
    }

    public static ReadOptions ReadOptions(this ParseResult parsed) => new()
    {
        OpenStandardInput = CommandEnvironment.Of(parsed).OpenInput,
        SkipBad = parsed.GetValue(SkipBad),
        Delimiter = parsed.GetValue(Delimiter) is { } delimiter ? ReadDelimiter(delimiter) : null,
        DecimalMark = parsed.GetValue(DecimalMark) switch
        {
            null => null,
            "point" or "." => '.',
            "comma" or "," => ',',
            var other => throw Refusal(DecimalMark, other),
        },
        Encoding = parsed.GetValue(Encoding) is { } encoding ? ReadEncoding(encoding) : null,
        Header = parsed.GetValue(Header)?.Split(',', StringSplitOptions.TrimEntries),
        Columns = [.. (parsed.GetValue(Column) ?? []).Select(ReadColumn)],
        Unit = parsed.GetValue(Units) is { } unit ? PositionUnit.Named(unit) ?? throw Refusal(Units, unit) : null,
    };

    private static char ReadDelimiter(string text) => text switch
    {
        _ when DelimiterNames.All.TryGetValue(text, out char named) => named,
        @"\t" => '\t',
        [var mark and (< '\u007f' and not ('"' or '\r' or '\n'))] when !char.IsLetterOrDigit(mark) => mark,
        _ => throw Refusal(Delimiter, text),
    };

    private static Encoding ReadEncoding(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? System.Text.Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new BadInputException($"--encoding: {UserText.Quote(name)} is not known. Give a name such as windows-1250.");
        }
    }

    private static (string Role, string Name) ReadColumn(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] role, [_, ..] name]
            ? (role, name)
            : throw Refusal(Column, text);

    private static BadInputException Refusal(Option option, string text) =>
        new($"{option.Name}: {UserText.Quote(text)} will not do. Give {option.HelpName!.Replace("|", ", ")}.");

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };
}
