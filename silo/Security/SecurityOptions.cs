using System.CommandLine;
using System.Net;
using IoTRan.Commands;
using IoTRan.Radio;

namespace IoTRan.Silo.Security;

/// <summary>Who may use a silo, and how its connections are protected.</summary>
internal sealed class SecurityOptions
{
    private readonly Option<string> _credentials =
        File("--credentials", "Named tokens for operators, viewers and stations, as JSON.");
    private readonly Option<string> _certificate = File("--tls-cert", "Serve HTTP and gRPC over TLS, with this PEM certificate.");
    private readonly Option<string> _key = File("--tls-key", "Its PEM key, unless that is in the same file.");
    private readonly Option<bool> _trustedNetwork = TrustedNetwork.CreateOption();

    public IEnumerable<Option> All => [_credentials, _certificate, _key, _trustedNetwork];

    public IEnumerable<Option> Tls => [_certificate, _key, _trustedNetwork];

    public static Option<string> File(string name, string description) =>
        new(name) { Description = description, HelpName = "FILE" };

    public bool IsNetworkTrusted(ParseResult parsed) => TrustedNetwork.IsStated(parsed, _trustedNetwork);

    public TlsIdentity? ReadTls(ParseResult parsed) =>
        PemFiles.ReadIdentity("--tls", parsed.GetValue(_certificate), parsed.GetValue(_key));

    public (Keyring Keyring, TlsIdentity? Tls) Read(ParseResult parsed, IPAddress bind, TextWriter notices)
    {
        Keyring keyring = Keyring.Read(parsed.GetValue(_credentials));
        if (keyring.IsEmpty && !IPAddress.IsLoopback(bind))
        {
            throw new BadInputException(
                $"--bind {bind} would open the silo to other machines, and it has no credentials. "
                + $"Set {Keyring.OperatorVariable}, or give --credentials.");
        }

        TlsIdentity? tls = ReadTls(parsed);
        if (!IsNetworkTrusted(parsed) && tls is null && !IPAddress.IsLoopback(bind))
        {
            throw new BadInputException(
                $"--bind {bind} would have tokens cross the network in the clear. "
                + $"Give --tls-cert, or {_trustedNetwork.Name} if nobody else can listen there.");
        }

        foreach (string warning in keyring.Warnings)
        {
            notices.WriteLine($"Warning: {warning}");
        }

        return (keyring, tls);
    }
}
