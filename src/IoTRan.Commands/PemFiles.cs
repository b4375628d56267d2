using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using IoTRan.Radio;

namespace IoTRan.Commands;

/// <summary>A certificate with its key, and those that lead from it to its authority.</summary>
public sealed record TlsIdentity(X509Certificate2 Certificate, X509Certificate2Collection Chain);

/// <summary>Reads the certificates that options name.</summary>
public static class PemFiles
{
    public static X509Certificate2Collection ReadAuthorities(string option, string path)
    {
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPemFile(path);
        }
        catch (Exception failure) when (IsAboutFile(failure))
        {
            throw new BadInputException($"{option} {path}: {failure.Message}");
        }

        return authorities.Count > 0
            ? authorities
            : throw new BadInputException($"{option} {path}: it holds no PEM certificate.");
    }

    /// <summary>Null if neither path is given. The options are named PREFIX-cert and PREFIX-key.</summary>
    public static TlsIdentity? ReadIdentity(string prefix, string? certificatePath, string? keyPath)
    {
        if (certificatePath is null)
        {
            return keyPath is null ? null : throw new BadInputException($"{prefix}-key needs {prefix}-cert.");
        }

        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(certificatePath);
            using var paired = X509Certificate2.CreateFromPemFile(certificatePath, keyPath);
            return new TlsIdentity(ReadyForTls(paired), chain);
        }
        catch (Exception failure) when (IsAboutFile(failure))
        {
            throw new BadInputException(
                $"{prefix}-cert {certificatePath}: {failure.Message}\nGive a PEM certificate and its unencrypted key.");
        }
    }

    /// <summary>Windows cannot use a key for TLS that was only ever in memory.</summary>
    public static X509Certificate2 ReadyForTls(X509Certificate2 withKey) =>
        X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), password: null);

    private static bool IsAboutFile(Exception failure) =>
        failure is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException;
}
