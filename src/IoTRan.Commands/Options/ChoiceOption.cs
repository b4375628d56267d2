using System.CommandLine;
using IoTRan.Radio;

namespace IoTRan.Commands;

/// <summary>An option whose values are those of an enum, spelt as on the command line.</summary>
public sealed class ChoiceOption<T> : Option<string>
    where T : struct, Enum
{
    public ChoiceOption(string name, string description)
        : base(name)
    {
        Description = description;
        AcceptOnlyFromAmong([.. EnumNames.Of<T>()]);
    }

    public T? In(ParseResult parsed) => parsed.GetValue(this) is { } name ? EnumNames.Parse<T>(name) : null;
}
