using System.Security.Cryptography.X509Certificates;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>A silo's address with what it takes to be let in. Neither shows when the address is printed.</summary>
public sealed class SiloUri(Uri address) : Uri(address.OriginalString)
{
    public string? Token { get; init; }

    /// <summary>The authorities to trust in place of the system's.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>The silo's very certificate, for a caller in the same process. Its names then do not matter.</summary>
    public X509Certificate2? Pinned { get; init; }

    public SettingNames Names { get; init; } = SettingNames.CommandLine;

    /// <summary>This address, if its token can travel there unseen.</summary>
    /// <exception cref="BadInputException">It cannot.</exception>
    public SiloUri Checked(bool isNetworkTrusted) =>
        Token is null || Scheme == UriSchemeHttps || IsLoopback || isNetworkTrusted
            ? this
            : throw new BadInputException(
                $"{ServerList.Describe(this)}: the token would cross the network in the clear, so nothing was sent. "
                + $"Use https, or {Names.TrustedNetwork} if nobody else can listen there.");
}
