namespace IoTRan.Api;

/// <summary>How the caller gives each setting, for messages that say what to do.</summary>
public sealed record SettingNames(string Server, string Token, string Authority, string TrustedNetwork)
{
    public static SettingNames CommandLine { get; } =
        new("--server", $"--token, or set {Tokens.EnvironmentVariable}", "--ca", "--trusted-network");

    public static SettingNames Of(Uri server) => (server as SiloUri)?.Names ?? CommandLine;
}
