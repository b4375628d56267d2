using System.CommandLine;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using IoTRan.Silo.Cluster;
using IoTRan.Silo.Security;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cluster;

[Collection(LiveTests.Name)]
public sealed class RedisTlsTests
{
    [RedisFact]
    public async Task ARedisWithTlsOnly_IsUsedOnceItsAuthorityIsGiven()
    {
        using var folder = new ScratchFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate =
            request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        string pem =
            folder.Write("both.pem", $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}");
        var address = new DnsEndPoint("127.0.0.1", Ports.FreeRun(1));
        using var redis = new RunningProgram("redis-server",
        [
            "--bind", "127.0.0.1", "--port", "0", "--tls-port", $"{address.Port}", "--dir", folder.Path,
            "--tls-cert-file", pem, "--tls-key-file", pem, "--tls-ca-cert-file", pem,
            "--appendonly", "yes", "--appendfsync", "always",
        ]);

        IOException refusal = await Assert.ThrowsAsync<IOException>(() => ConnectAsync(address, "--redis-cert", pem));
        using RedisConnection link = await ConnectAsync(address, "--redis-cert", pem, "--redis-ca", pem);

        Assert.Contains("--redis-ca", refusal.Message);
        Assert.Equal(1, await link.Store.TakeNextTermAsync("n/a"));
    }

    private static Task<RedisConnection> ConnectAsync(DnsEndPoint address, params string[] arguments)
    {
        var options = new RedisTlsOptions();
        var command = new RootCommand();
        options.All.ToList().ForEach(command.Options.Add);
        SslClientAuthenticationOptions? tls =
            options.Read(command.Parse(arguments), address, hasPassword: false, isNetworkTrusted: false);
        return RedisConnection.ConnectAsync(address, tls, TextWriter.Null, default).WaitAsync(Patience.Limit);
    }
}
