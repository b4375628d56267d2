using System.CommandLine;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Commands;

/// <summary>The user's word that nobody listens on the network, so that secrets may cross it without TLS.</summary>
public static class TrustedNetwork
{
    public const string Variable = "IOTRAN_TRUSTED_NETWORK";

    public static Option<bool> CreateOption() => new("--trusted-network")
    {
        Description = $"Let tokens and passwords cross the network without TLS. Default: no, unless {Variable} is 1.",
        Recursive = true,
    };

    public static bool IsStated(ParseResult parsed, Option<bool> option)
    {
        if (parsed.GetResult(option) is { Implicit: false })
        {
            return parsed.GetValue(option);
        }

        return (CommandEnvironment.Of(parsed).Variable(Variable) ?? "").Trim().ToLowerInvariant() switch
        {
            "1" or "true" => true,
            "" or "0" or "false" => false,
            var other => throw new BadInputException($"{Variable} is {UserText.Quote(other)}. Give 1 or 0."),
        };
    }
}
