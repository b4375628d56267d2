using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Help;
using System.Globalization;
using System.Text.RegularExpressions;

namespace IoTRan.Tests.Manual;

/// <summary>Writes the manual's lists of commands and options from the two programs' own.</summary>
internal sealed partial class CommandReference
{
    // A group is the options that all of its commands have, and no earlier group.
    private static readonly (string Name, string[] Commands)[] Families =
    [
        ("table options", ["iotran plan access", "iotran plan bands", "iotran inspect"]),
        ("signal options", ["iotran plan slots", "iotran inspect"]),
        ("world options", ["iotran emulate", "iotran bench", "iotran-silo demo"]),
        ("live options", ["iotran emulate", "iotran-silo demo"]),
        ("broker options", ["iotran feed", "iotran zigbee2mqtt"]),
    ];

    // Nearly every command has these, so they would join any group.
    private static readonly string[] Ungrouped = ["--json", "--server", "--seed"];

    private readonly RootCommand _client = IoTRan.Cli.Program.CreateRoot();
    private readonly RootCommand _silo = IoTRan.Silo.Program.CreateRoot();

    public string SiloOptions() => string.Join('\n', [
        "| Option | Default | Meaning |",
        "|---|---|---|",
        .. OptionsOf(_silo).Select(option =>
            $"| `{Usage(option)}` | {DefaultOf(option)} | {StatedDefault().Replace(option.Description!, "").Trim()} |"),
    ]);

    public string Commands()
    {
        OrderedDictionary<string, Command> commands = new([.. Below("iotran", _client), .. Below("iotran-silo", _silo)]);
        OrderedDictionary<string, string[]> groups = [];
        foreach ((string name, string[] members) in Families)
        {
            string[] common = [.. members
                .Select(member => Entries(commands[member], except: Ungrouped))
                .Aggregate((some, others) => some.Intersect(others))
                .Except(groups.Values.SelectMany(entries => entries))];
            groups.Add(name, common);
        }

        string Item(string path, Command command)
        {
            List<string> parts = [];
            string[] left = [.. Entries(command, except: [])];
            void Fold(string name, string[] entries)
            {
                if (entries.Length > 0 && entries.All(left.Contains))
                {
                    parts.Add(name);
                    left = [.. left.Except(entries)];
                }
            }

            if (path.StartsWith("iotran score ", StringComparison.Ordinal))
            {
                Fold($"those of `plan {command.Name}`", [.. Entries(commands[$"iotran plan {command.Name}"], except: [])]);
            }

            foreach ((string name, string[] entries) in groups)
            {
                Fold($"the {name}", entries);
            }

            IEnumerable<string> arguments = command.Arguments.Select(Usage);
            string options = left.Length + parts.Count == 0 ? "" : $" Takes {string.Join(", ", [.. left, .. parts])}.";
            return $"- **`{string.Join(' ', [path, .. arguments])}`** {command.Description}{options}";
        }

        return string.Join('\n', [
            "## The commands",
            "",
            $"Every `iotran` command takes {string.Join(", ", Entries(_client, except: []))}.",
            "Every `iotran-silo` command takes [the silo's options](settings.md#the-silos-options).",
            "",
            .. commands.Select(command => Item(command.Key, command.Value)),
            "",
            "## Groups of options",
            "",
            .. groups.Select(group => $"- **The {group.Key}:** {string.Join(", ", group.Value)}."),
        ]);
    }

    private static IEnumerable<KeyValuePair<string, Command>> Below(string path, Command parent) =>
        from command in parent.Subcommands
        let name = $"{path} {command.Name}"
        from each in Below(name, command).Prepend(KeyValuePair.Create(name, command))
        where each.Value.Action is not null || each.Value.Subcommands.Count == 0
        select each;

    private static IEnumerable<Option> OptionsOf(Command command) =>
        command.Options.Where(option => option is not (HelpOption or VersionOption));

    private static IEnumerable<string> Entries(Command command, string[] except) =>
        from option in OptionsOf(command)
        where !except.Contains(option.Name)
        let remark = option.Required ? "required" : DefaultOf(option)

        // The page gives the server's default once.
        select remark == "" || option.Name == "--server" ? $"`{Usage(option)}`" : $"`{Usage(option)}` ({remark})";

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
