using System.CommandLine;
using System.Security.Cryptography.X509Certificates;
using IoTRan.Api;

namespace IoTRan.Cli;

/// <summary>What several commands take. Each adds those that apply to it.</summary>
internal static class CommonOptions
{
    private const string ServerVariable = "IOTRAN_SERVER";
    private const string AuthorityVariable = "IOTRAN_CA";

    public static Option<string> Server { get; } = new("--server")
    {
        Description = $"The silos' gRPC addresses. Default: {ServerVariable}, or {ServerList.DefaultAddress}.",
        HelpName = "URL[,URL...]",
        Recursive = true,
    };

    public static Option<string> Token { get; } = new("--token")
    {
        Description = $"A credential for the silo. Default: {Tokens.EnvironmentVariable}, which other users cannot see.",
        HelpName = "TOKEN",
        Recursive = true,
    };

    public static Option<string> Authority { get; } = new("--ca")
    {
        Description = $"The PEM certificates to trust over https. Default: {AuthorityVariable}, or the system's.",
        HelpName = "FILE",
        Recursive = true,
    };

    public static Option<bool> Trust { get; } = TrustedNetwork.CreateOption();

    public static Option<bool> Json { get; } = new("--json")
    {
        Description = "Print one JSON object instead of a summary.",
        Recursive = true,
    };

    public static Option<int> Seed { get; } = new("--seed")
    {
        Description = "Makes the result repeatable.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    public static Argument<string> NetworkName { get; } = new("NETWORK") { Description = "The network's name." };

    public static string? GivenToken(this ParseResult parsed) =>
        parsed.Setting(Token, Tokens.EnvironmentVariable) is { } given ? Tokens.Checked(given, Token.Name) : null;

    public static IReadOnlyList<Uri> Servers(this ParseResult parsed)
    {
        string? token = parsed.GivenToken();
        bool isTrusted = TrustedNetwork.IsStated(parsed, Trust);
        X509Certificate2Collection? authorities = parsed.Setting(Authority, AuthorityVariable) is { } path
            ? PemFiles.ReadAuthorities(Authority.Name, path)
            : null;
        return [.. Addresses(parsed)
            .Select(server => new SiloUri(server) { Token = token, Authorities = authorities }.Checked(isTrusted))];
    }

    public static bool WantsJson(this ParseResult parsed) => parsed.GetValue(Json);

    private static string? Setting(this ParseResult parsed, Option<string> option, string variable)
    {
        string? value = parsed.GetValue(option) ?? CommandEnvironment.Of(parsed).Variable(variable);
        return string.IsNullOrEmpty(value) ? null : value;
    }

    private static Uri[] Addresses(ParseResult parsed)
    {
        if (parsed.GetValue(Server) is { } given)
        {
            return ServerList.Parse(given, Server.Name);
        }

        string? listed = CommandEnvironment.Of(parsed).Variable(ServerVariable);
        return ServerList.Parse(string.IsNullOrWhiteSpace(listed) ? ServerList.DefaultAddress : listed, ServerVariable);
    }
}
