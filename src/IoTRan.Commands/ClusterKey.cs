using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace IoTRan.Commands;

/// <summary>
/// What opens Orleans' own ports: a key pair that follows from a token. Both ends of a connection prove by TLS that
/// they have it, so the token never travels, and nobody has to issue certificates.
/// </summary>
public sealed class ClusterKey
{
    // Whoever overhears a handshake can try tokens against it at leisure, so each try must cost something.
    private const int Stretching = 50_000;
    private const int PrivateKeyBytes = 32;

    public ClusterKey(string token)
    {
        byte[] secret = Rfc2898DeriveBytes.Pbkdf2(
            token, "IoTRan cluster key"u8.ToArray(), Stretching, HashAlgorithmName.SHA256, PrivateKeyBytes);

        // It must be below the order of the curve.
        secret[0] &= 0x7F;
        using var key = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = secret });
        using X509Certificate2 signed = new CertificateRequest("CN=IoTRan cluster", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(200));
        Certificate = PemFiles.ReadyForTls(signed);
    }

    public X509Certificate2 Certificate { get; }

    public string Name => NameOf(Certificate);

    /// <summary>Calls with the first key, and answers a caller who has any of them.</summary>
    public static void Require(TlsOptions tls, params IReadOnlyList<ClusterKey> keys)
    {
        ILookup<string, X509Certificate2> byName = keys.ToLookup(key => key.Name, key => key.Certificate);
        tls.LocalCertificate = keys[0].Certificate;
        tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (shown, _, _) => byName.Contains(NameOf(shown));

        // The caller names its key as the host. One who cannot is shown no certificate to try tokens against.
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = keys[0].Name;
        tls.LocalServerCertificateSelector = (_, name) => byName[name ?? ""].FirstOrDefault()
            ?? throw new AuthenticationException("The caller has neither an operator's token nor the cluster's.");
    }

    // A label of a host name has 63 characters at most.
    private static string NameOf(X509Certificate2 certificate) =>
        "key-" + Convert.ToHexStringLower(SHA256.HashData(certificate.GetPublicKey()).AsSpan(0, 24));
}
