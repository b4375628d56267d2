using System.CommandLine;
using System.Text.Json;

namespace IoTRan.Commands;

/// <summary>An option whose values are those of an enum, spelt as on the command line.</summary>
internal sealed class ChoiceOption<T> : Option<string>
    where T : struct, Enum
{
    private readonly Dictionary<string, T> _choices =
        Enum.GetValues<T>().ToDictionary(value => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"));

    public ChoiceOption(string name, string description)
        : base(name)
    {
        Description = description;
        AcceptOnlyFromAmong([.. _choices.Keys]);
    }

    public T? In(ParseResult parsed) => parsed.GetValue(this) is { } name ? _choices[name] : null;
}
