using System.CommandLine;
using IoTRan.Adapters.Mqtt;
using IoTRan.Radio;

namespace IoTRan.Cli.Adapters;

/// <summary>
/// How to be let in by a broker. The password has no option, as any user can see a program's arguments.
/// </summary>
internal static class BrokerOptions
{
    private const string UserVariable = "IOTRAN_MQTT_USER";
    private const string PasswordVariable = "IOTRAN_MQTT_PASSWORD";

    private static readonly Option<string> User = new("--mqtt-user")
    {
        Description = $"The user at the broker. Default: {UserVariable}. The password is {PasswordVariable}.",
        HelpName = "NAME",
    };

    private static readonly Option<string> Authority =
        File("--mqtt-ca", "The PEM certificates to trust over mqtts. Default: the system's.");

    private static readonly Option<string> Certificate = File("--mqtt-cert", "A PEM certificate to show the broker.");
    private static readonly Option<string> Key = File("--mqtt-key", "Its key, if that is in another file.");

    public static Option[] All { get; } = [User, Authority, Certificate, Key];

    public static BrokerAddress Broker(this ParseResult parsed, string address)
    {
        string? Variable(string name) => CommandEnvironment.Of(parsed).Variable(name) is [_, ..] value ? value : null;

        var broker = BrokerAddress.Parse(
            address,
            parsed.GetValue(User) ?? Variable(UserVariable),
            Variable(PasswordVariable),
            TrustedNetwork.IsStated(parsed, CommonOptions.Trust));
        broker.Authorities =
            parsed.GetValue(Authority) is { } path ? PemFiles.ReadAuthorities(Authority.Name, path) : null;
        broker.Identity =
            PemFiles.ReadIdentity("--mqtt", parsed.GetValue(Certificate), parsed.GetValue(Key))?.Certificate;
        return broker is { UsesTls: false } and ({ Authorities: not null } or { Identity: not null })
            ? throw new BadInputException($"{broker} has no TLS, so certificates mean nothing there. Write mqtts://.")
            : broker;
    }

    private static Option<string> File(string name, string description) =>
        new(name) { Description = description, HelpName = "FILE" };
}
