using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Adapters;

[Collection(LiveTests.Name)]
public sealed class BrokerSecurityTests
{
    private const string Password = "Quartz-7-Heron";

    [MosquittoFact]
    public async Task OverTls_TheBrokerMustBeTrusted_AndThePasswordRight()
    {
        using var files = new ScratchFolder();
        using var broker = new Mosquitto();
        (string certificate, string key) = WriteCertificate(files, "broker");
        (string ours, string ourKey) = WriteCertificate(files, "feed");
        await broker.RequirePasswordAsync("app@ttn", Password);
        broker.Settings += $"\ncertfile {certificate}\nkeyfile {key}\ncafile {ours}\nrequire_certificate true";
        await broker.StartAsync();
        RunningProgram Feed(string host, string password, string authority) => IotranCommand.Start(
            [
                "feed", "lab", $"mqtts://:{password}@{host}:{broker.Port}", "--mqtt-user", "app@ttn",
                "--mqtt-ca", authority, "--mqtt-cert", ours, "--mqtt-key", ourKey,
            ],
            new Uri($"http://127.0.0.1:{Ports.FreeRun(1)}"));

        using RunningProgram untrusted = Feed("localhost", Password, ours),
            misnamed = Feed("127.0.0.1", Password, certificate),
            mistaken = Feed("localhost", $"{Password}!", certificate), right = Feed("localhost", Password, certificate);

        int[] exitCodes =
            await Task.WhenAll(new[] { untrusted, misnamed, mistaken }.Select(feed => feed.ExitCodeAsync()));
        Assert.Equal([1, 1, 1], exitCodes);
        Assert.All([untrusted, misnamed], feed => Assert.Contains("no trusted TLS connection", feed.Errors));
        Assert.Contains("the broker refuses us", mistaken.Errors);
        await Patience.UntilAsync(() =>
            right.Errors.Contains($"Connected to the broker at mqtts://localhost:{broker.Port}."));
        Assert.All([untrusted, misnamed, mistaken, right], feed => Assert.DoesNotContain(Password, feed.Errors));
    }

    [Theory]
    [InlineData("not a broker's address", "feed", "lab", $"mqtt://ada:{Password}@localhost/topic")]
    [InlineData("not a broker's address", "zigbee2mqtt", "lab", $"tcp://ada:{Password}@localhost")]
    [InlineData("***@localhost", "feed", "lab", $"mqt://ada:{Password}@localhost")]
    [InlineData("***@localhost", "status", "lab", $"mqtt://ada:{Password}@localhost")]
    [InlineData("not a border router's address", "thread", "lab", $"http://ada:{Password}@localhost")]
    [InlineData("is not a topic", "feed", "lab", $"mqtt://ada:{Password}@localhost", "--uplinks", "a/#/b")]
    [InlineData("is not a base topic", "zigbee2mqtt", "lab", $"mqtt://ada:{Password}@localhost", "--bridge", "+")]
    public async Task ABadCommandLine_IsRefused_WithoutRepeatingThePassword(string message, params string[] arguments)
    {
        CommandRun run = await CommandRun.OfAsync(arguments);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.DoesNotContain(Password, run.Error);
    }

    private static (string Certificate, string Key) WriteCertificate(ScratchFolder files, string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate =
            request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return (files.Write($"{name}.pem", certificate.ExportCertificatePem()), files.Write(
            $"{name}.key", key.ExportPkcs8PrivateKeyPem()));
    }
}
