using System.CommandLine;
using IoTRan.Api;

namespace IoTRan.Cli;

/// <summary>The options that name what is blocked, pinned, drained or explained.</summary>
internal static class ControlOptions
{
    public static Option<string> Station { get; } =
        new("--station") { Description = "A station's id.", HelpName = "S" };

    public static Option<string> RequiredStation { get; } =
        new("--station") { Description = "A station's id.", HelpName = "S", Required = true };

    public static Option<uint?> RequiredChannel { get; } = Number(
        "--channel", "C", "The standard's number in a standard band, and otherwise counted from 0.", required: true);

    public static Symbol[] OfBlock { get; } = [RequiredChannel, Station];

    public static Symbol[] OfPin { get; } =
    [
        Station,
        Number("--channel", "C", "The channel to pin at the station."),
        new Option<string>("--device") { Description = "A device's id.", HelpName = "D" },
        Number("--slot", "N", "A periodic device's slot."),
        Number("--preamble", "N", "An event-driven device's preamble at the station."),
    ];

    public static Option<uint?> Number(string name, string helpName, string help, bool required = false) => new(name)
    {
        Description = help,
        HelpName = helpName,
        Required = required,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (uint.TryParse(text, out uint number))
            {
                return number;
            }

            result.AddError($"{name}: {UserText.Quote(text)} is not allowed. Give a whole number from 0.");
            return null;
        },
    };
}
