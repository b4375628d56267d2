using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Help;
using System.Globalization;
using System.Text.RegularExpressions;
using Named = System.Collections.Generic.KeyValuePair<string, System.CommandLine.Command>;

namespace IoTRan.Tests.Manual;

/// <summary>Writes the manual's lists of commands and options from the two programs' own.</summary>
internal sealed partial class CommandReference
{
    // So many commands have these two that the page names them once.
    private const string Server = "--server";
    private const string Json = "--json";

    // A group is the options that all of its commands have, and no earlier group.
    private static readonly (string Name, string[] Commands)[] Families =
    [
        ("table options", ["iotran plan access", "iotran plan bands", "iotran inspect"]),
        ("gateway options", ["iotran plan slots", "iotran inspect", "iotran report"]),
        ("signal options", ["iotran plan slots", "iotran inspect"]),
        ("time options", ["iotran plan access", "iotran inspect"]),
        ("world options", ["iotran emulate", "iotran bench", "iotran-silo demo"]),
        ("live options", ["iotran emulate", "iotran-silo demo"]),
        ("broker options", ["iotran feed", "iotran zigbee2mqtt"]),
    ];

    private readonly RootCommand _client = IoTRan.Cli.Program.CreateRoot();
    private readonly RootCommand _silo = IoTRan.Silo.Program.CreateRoot();
    private readonly OrderedDictionary<string, Command> _clientCommands;
    private readonly OrderedDictionary<string, Command> _siloCommands;
    private readonly OrderedDictionary<string, string[]> _groups = [];

    public CommandReference()
    {
        _clientCommands = new(Below("iotran", _client));
        _siloCommands = new(Below("iotran-silo", _silo));
        Dictionary<string, Command> all = new([.. _clientCommands, .. _siloCommands]);
        foreach ((string name, string[] members) in Families)
        {
            IEnumerable<string> common = members.Select(member => Entries(all[member]).AsEnumerable())
                .Aggregate(Enumerable.Intersect);
            _groups.Add(name, [.. common.Except(_groups.Values.SelectMany(entries => entries))]);
        }
    }

    public string SiloOptions() => string.Join('\n', [
        "| Option | Default | Meaning |",
        "|---|---|---|",
        .. OptionsOf(_silo).Select(option =>
            $"| `{Usage(option)}` | {DefaultOf(option)} | {StatedDefault().Replace(option.Description!, "").Trim()} |"),
    ]);

    public string Commands() => string.Join('\n', [
        $"Every `iotran` command takes {string.Join(", ", OptionsOf(_client).Select(Entry))}.",
        .. Section("Commands that use a silo", "Each takes `--server URL[,URL...]`.",
            _clientCommands.Where(UsesServer)),
        .. Section("Other commands", "Only `cluster` needs a silo.", _clientCommands.Where(one => !UsesServer(one))),
        .. Section("iotran-silo", "Each takes [the silo's options](settings.md#the-silos-options).", _siloCommands),
        "",
        "## Groups of options",
        "",
        .. _groups.Select(group => $"- **The {group.Key}:** {string.Join(", ", group.Value)}."),
    ]);

    private static bool UsesServer(Named each) => Offered(each.Value).Any(option => option.Name == Server);

    private string[] Section(string title, string remark, IEnumerable<Named> commands) =>
        ["", $"## {title}", "", remark, "", .. commands.Select(each => Item(each.Key, each.Value))];

    private string Item(string path, Command command)
    {
        string[] left = Entries(command);
        List<string> folded = [];
        if (path.StartsWith("iotran score ", StringComparison.Ordinal))
        {
            string[] planned = Entries(_clientCommands[$"iotran plan {command.Name}"]);
            string[] lacking = [.. planned.Except(left).Select(entry => $"`{entry.Split('`', ' ')[1]}`")];
            string but = lacking.Length == 0 ? "" : $" except {string.Join(", ", lacking)}";
            folded.Add($"the options of `plan {command.Name}`{but}");
            left = [.. left.Except(planned)];
        }

        foreach ((string name, string[] entries) in _groups.Where(group => group.Value.All(left.Contains)))
        {
            folded.Add($"the {name}");
            left = [.. left.Except(entries)];
        }

        string usage = string.Join(' ', [path, .. command.Arguments.Select(Usage)]);
        string options = left.Length + folded.Count == 0 ? "" : $"\n  Takes {string.Join(", ", [.. left, .. folded])}.";
        string json = Offered(command).Any(option => option.Name == Json) ? "" : $" It has no `{Json}`.";
        return $"- **`{usage}`** {command.Description!.Replace(" Needs no silo.", "")}{options}{json}";
    }

    private static IEnumerable<Named> Below(string path, Command parent) =>
        from command in parent.Subcommands
        let name = $"{path} {command.Name}"
        from each in Below(name, command).Prepend(KeyValuePair.Create(name, command))
        where each.Value.Action is not null || each.Value.Subcommands.Count == 0
        select each;

    private static IEnumerable<Option> OptionsOf(Command command) =>
        command.Options.Where(option => option is not (HelpOption or VersionOption));

    /// <summary>Its own options and those that it inherits, without the program's.</summary>
    private static IEnumerable<Option> Offered(Command command) => OptionsOf(command).Concat(
        command.Parents.OfType<Command>().Where(parent => parent is not RootCommand)
            .SelectMany(Offered).Where(option => option.Recursive));

    private static string[] Entries(Command command) =>
        [.. Offered(command).Where(option => option.Name is not (Server or Json)).Select(Entry).Distinct()];

    private static string Entry(Option option) => (option.Required ? "required" : DefaultOf(option)) is [_, ..] remark
        ? $"`{Usage(option)}` ({remark})"
        : $"`{Usage(option)}`";

    private static string Usage(Option option)
    {
        string names = string.Join('/', option.Aliases.Prepend(option.Name));
        bool isFlag = option.ValueType == typeof(bool) || option.ValueType == typeof(bool?);
        return isFlag ? names : $"{names} {Choices(option) ?? option.HelpName ?? "X"}";
    }

    private static string Usage(Argument argument)
    {
        string name = Choices(argument) ?? argument.Name;
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{name}]" : name;
    }

    private static string? Choices(Symbol symbol) =>
        symbol.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label).ToArray() is [_, ..] choices
            ? string.Join('|', choices)
            : null;

    private static string DefaultOf(Option option) =>
        StatedDefault().Match(option.Description ?? "") is { Success: true } stated ? stated.Groups["value"].Value
        : option.HasDefaultValue && option.GetDefaultValue() is { } value and not bool
            ? Convert.ToString(value, CultureInfo.InvariantCulture)!
            : "";

    [GeneratedRegex(@"Default:? (?<value>.+?)\.(?= [A-Z]|$)")]
    private static partial Regex StatedDefault();
}
