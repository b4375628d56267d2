using System.Net;
using System.Net.Http.Headers;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Net.Client;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Commands;
using IoTRan.Tests.Api;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.EndToEnd;

/// <summary>A silo with a token of every kind, TLS, and tight limits.</summary>
public sealed class GuardedSilo : IAsyncLifetime, IDisposable
{
    public const string Operator = "operator-0123456789abcdef";
    public const string Viewer = "viewer-0123456789abcdef";
    public const string Station = "station-0123456789abcdef";

    private readonly ScratchFolder _folder = new();

    public GuardedSilo()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        Certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        Authority = _folder.Write("cert.pem", Certificate.ExportCertificatePem());
        string credentials = _folder.Write("credentials.json", $$"""
            {"credentials": [
             {"name": "ada", "role": "operator", "token": "{{Operator}}"},
             {"name": "wall", "role": "viewer", "token": "{{Viewer}}"},
             {"name": "gateway", "role": "station", "token": "{{Station}}", "network": "lab", "stations": ["a"]}]}
            """);
        Process.MoreOptions =
        [
            "--credentials", credentials, "--tls-cert", Authority, "--tls-key",
            _folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()),
            "--max-streams", "3", "--max-report-rate", "200", "--max-networks", "1",
        ];
        Lab = _folder.Write(
            "lab.json", SharedSilo.Network("lab", """{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 900, "y": 0}"""));
    }

    public X509Certificate2 Certificate { get; }

    public string Authority { get; }

    public string Lab { get; }

    public Uri Grpc => new UriBuilder(Process.Grpc) { Scheme = "https" }.Uri;

    internal SiloProcess Process { get; } = new();

    public string[] As(string token) => ["--server", $"{Grpc}", "--ca", Authority, "--token", token];

    public Task InitializeAsync() => SharedSilo.StartWarmAsync(Process, "lab", As(Operator));

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Process.Dispose();
        _folder.Dispose();
        Certificate.Dispose();
    }
}

[Collection(LiveTests.Name)]
public sealed class SecurityTests(GuardedSilo silo) : IClassFixture<GuardedSilo>
{
    private const string Quiet = """ "energy": {"first_channel": 0, "dbm": [-95]}}""";

    [Theory]
    [InlineData("GET", "/healthz", 200, 200, 200)]
    [InlineData("GET", "/readyz", 200, 200, 200)]
    [InlineData("GET", "/v1/networks", 401, 200, 403)]
    [InlineData("GET", "/dashboard/", 401, 200, 403)]
    [InlineData("GET", "/dashboard/DashboardCounters", 401, 200, 403)]
    [InlineData("GET", "/dashboard/index.min.js", 401, 200, 403)]
    [InlineData("GET", "/metrics", 401, 200, 403)]
    [InlineData("GET", "/", 401, 200, 403)]
    [InlineData("GET", "/no/such/route", 401, 404, 403)]
    [InlineData("POST", "/v1/networks", 401, 403, 403)]
    [InlineData("DELETE", "/v1/networks/lab", 401, 403, 403)]
    public async Task EachRoute_LetsInOnlyWhoMayUseIt(string method, string route, int stranger, int viewer, int station)
    {
        string basic = Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{GuardedSilo.Viewer}"));
        string?[] headers =
            [null, "Bearer wrong", $"Bearer {GuardedSilo.Viewer}", $"Basic {basic}", $"Bearer {GuardedSilo.Station}"];

        int[] statuses = await Task.WhenAll(headers.Select(header => StatusAsync(method, route, header)));

        Assert.Equal([stranger, stranger, viewer, viewer, station], statuses);
    }

    [Fact]
    public async Task OfGrpcsHealthService_OnlyTheCheckIsOpen()
    {
        using GrpcChannel channel = SiloChannel.Open(new SiloUri(silo.Grpc) { Pinned = silo.Certificate });
        var health = new Health.HealthClient(channel);
        using AsyncServerStreamingCall<HealthCheckResponse> watch = health.Watch(new());

        await Patience.UntilAsync(async () =>
            (await health.CheckAsync(new())).Status == HealthCheckResponse.Types.ServingStatus.Serving);
        RpcException refusal = await Assert.ThrowsAsync<RpcException>(watch.ResponseStream.MoveNext);
        Assert.Equal(StatusCode.Unauthenticated, refusal.StatusCode);
    }

    [Theory]
    [InlineData("status lab", GuardedSilo.Viewer, 0, "")]
    [InlineData("status lab", "wrong", 1, "does not know that token")]
    [InlineData("status lab", "", 1, "needs a token. Give --token")]
    [InlineData("status lab", GuardedSilo.Station, 1, "A station's token is not good for this")]
    [InlineData("network delete lab", GuardedSilo.Viewer, 1, "A viewer's token is not good for this")]
    [InlineData("emulate --seconds 1", "wrong", 1, "does not know that token")]
    public async Task Commands_SayWhyTheyWereRefused(string command, string token, int exitCode, string message)
    {
        CommandRun run = await CommandRun.OfAsync([.. command.Split(' '), .. silo.As(token)]);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData(GuardedSilo.Operator, 0)]
    [InlineData(GuardedSilo.Viewer, 1)]
    [InlineData("", 1)]
    public async Task OrleansGateway_LetsInOperatorsOnly(string token, int exitCode)
    {
        CommandRun run = await CommandRun.OfAsync("cluster", "--gateway", silo.Process.Gateway, "--token", token);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(exitCode == 0 ? "active" : "give an operator's token", run.Output + run.Error);
    }

    // The name of a key can be overheard, so it must not be enough.
    [Theory]
    [InlineData("--silo-port", GuardedSilo.Viewer)]
    [InlineData("--silo-port", null)]
    [InlineData("--gateway-port", GuardedSilo.Viewer)]
    [InlineData("--gateway-port", null)]
    public async Task OrleansPorts_CutOffACallerWhoOnlyNamesAnOperatorsKey(string option, string? token)
    {
        int port = int.Parse(silo.Process.Options.SkipWhile(word => word != option).ElementAt(1), provider: null);
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);
        await using var stream = new SslStream(client.GetStream());
        (bool sawSilo, int greetingBytes) = (false, 0);

        Exception? failure = await Record.ExceptionAsync(async () =>
        {
            await stream.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = new ClusterKey(GuardedSilo.Operator).Name,
                ClientCertificates = token is null ? null : [new ClusterKey(token).Certificate],
                RemoteCertificateValidationCallback = (_, shown, _, _) => sawSilo = shown is not null,
            });
            greetingBytes = await stream.ReadAsync(new byte[1]).AsTask().WaitAsync(Patience.Limit);
        });

        Assert.Equal((true, 0), (sawSilo, greetingBytes));
        Assert.True(failure is null or IOException or AuthenticationException, $"{failure}");
        await Patience.UntilAsync(async () =>
        {
            // The other tests' failures may have used up this address's entries for the moment.
            using var stranger = new TcpClient();
            await stranger.ConnectAsync(IPAddress.Loopback, port);
            return silo.Process.Program.Errors.Contains($"no token that opens the {option.Split('-')[2]} port");
        });
    }

    [CurlFact]
    public async Task TheContainersHealthCheck_PassesUnderTls_AndFailsWithNoSilo()
    {
        string check = File.ReadLines(Path.Combine(Repository.Root, "Dockerfile"))
            .Single(line => line.Contains("/readyz")).Split("CMD ")[1];
        async Task<bool> PassesAsync(int port)
        {
            using var shell = new RunningProgram("sh", ["-c", check.Replace("5050", $"{port}")]);
            return await shell.ExitCodeAsync() == 0;
        }

        using var dead = new DeadAddress();

        await Patience.UntilAsync(() => PassesAsync(silo.Process.Http.BaseAddress!.Port));
        Assert.False(await PassesAsync(dead.Address.Port));
    }

    [Fact]
    public async Task AWrongToken_IsLoggedByItsAddressAlone()
    {
        await StatusAsync("GET", "/v1/networks", "Bearer mistyped-secret");

        await Patience.UntilAsync(() => silo.Process.Program.Errors.Contains("Failed sign-in from 127.0.0.1"));
        Assert.DoesNotContain("mistyped", silo.Process.Program.Errors);
    }

    [Fact]
    public async Task AnUntrustedCertificate_IsRefused()
    {
        CommandRun run = await CommandRun.OfAsync("status", "lab", "--server", $"{silo.Grpc}", "--token", GuardedSilo.Operator);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("--ca", run.Error);
    }

    [Fact]
    public async Task AStationsToken_IsGoodForItsOwnStationsOnly()
    {
        (int exitCode, string output, string errors) = await FeedAsync(
            "lab", GuardedSilo.Station, """{"station": "a",""" + Quiet, """{"station": "b",""" + Quiet,
            """{"aggregator": "m"}""");

        Assert.Equal(0, exitCode);
        Assert.Contains("\"station\":\"a\"", output);
        Assert.DoesNotContain("\"station\":\"b\"", output);
        Assert.Contains("line 2: refused: the token \"gateway\" is not good for \"b\"", errors);
        Assert.Contains("line 3: refused: the token \"gateway\" is not good for \"m\"", errors);
        Assert.Contains("not good for network other", (await FeedAsync("other", GuardedSilo.Station)).Errors);
        Assert.Equal(1, (await FeedAsync("lab", GuardedSilo.Viewer)).ExitCode);
        Assert.DoesNotContain("0123456789abcdef", silo.Process.Program.Output + silo.Process.Program.Errors + errors);
    }

    [Fact]
    public async Task ReportsBeyondTheRate_AreRefused()
    {
        (int exitCode, _, string errors) =
            await FeedAsync("lab", GuardedSilo.Operator, [.. Enumerable.Repeat("""{"station": "b",""" + Quiet, 20_000)]);

        Assert.Equal(0, exitCode);
        Assert.Contains("more than 200 reports a second", errors);
    }

    [Fact]
    public async Task AStreamTooManyOrAMessageTooLarge_IsRefusedAtOnce()
    {
        using GrpcChannel channel =
            SiloChannel.Open(new SiloUri(silo.Grpc) { Token = GuardedSilo.Operator, Pinned = silo.Certificate });
        var calls = new List<AsyncDuplexStreamingCall<ConnectRequest, ConnectResponse>>();
        async Task OpenAsync(string agentId)
        {
            calls.Add(new RadioService.RadioServiceClient(channel).Connect());
            await calls[^1].RequestStream.WriteAsync(new() { Hello = new() { Network = "lab", AgentId = agentId } })
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            await calls[^1].ResponseStream.MoveNext();
        }

        RpcException tooLarge = await Assert.ThrowsAsync<RpcException>(() => OpenAsync(new string('x', 17 << 20)));
        RpcException tooMany = await Assert.ThrowsAsync<RpcException>(async () =>
        {
            foreach (int stream in Enumerable.Range(0, 4))
            {
                await OpenAsync($"{stream}");
            }
        });
        calls.ForEach(call => call.Dispose());

        Assert.Equal(StatusCode.ResourceExhausted, tooLarge.StatusCode);
        Assert.Equal("This silo serves 3 streams at most.", tooMany.Status.Detail);
    }

    [Theory]
    [InlineData("grpc.health.v1.Health/Check", "exceeds the maximum")]
    [InlineData("iotran.v1.RadioService/Connect", "lists are too long")]
    [InlineData("iotran.v1.OperatorService/ApplyNetwork", "lists are too long")]
    public async Task AMessageOfMillionsOfEntries_IsRefused(string route, string reason)
    {
        using GrpcChannel channel =
            SiloChannel.Open(new SiloUri(silo.Grpc) { Token = GuardedSilo.Operator, Pinned = silo.Certificate });
        Marshaller<byte[]> raw = Marshallers.Create(bytes => bytes, bytes => bytes);
        var method = new Method<byte[], byte[]>(MethodType.Unary, route.Split('/')[0], route.Split('/')[1], raw, raw);
        IMessage request = route.EndsWith("Connect", StringComparison.Ordinal)
            ? new ConnectRequest { Reports = { Enumerable.Repeat(new Report(), 5_000_000) } }
            : new ApplyNetworkRequest { Network = new() { Stations = { Enumerable.Repeat(new Station(), 2_000_000) } } };

        RpcException refusal = await Assert.ThrowsAsync<RpcException>(
            () => channel.CreateCallInvoker().AsyncUnaryCall(method, null, default, request.ToByteArray()).ResponseAsync);

        Assert.Equal(StatusCode.ResourceExhausted, refusal.StatusCode);
        Assert.Contains(reason, refusal.Status.Detail);
    }

    [Fact]
    public async Task ANetworkTooMany_IsRefused_ButOneThatExistsCanBeChanged()
    {
        using var other = new ScratchFile(SharedSilo.Network("other", """{"id": "a", "x": 0, "y": 0}"""));

        CommandRun refused =
            await CommandRun.OfAsync(["network", "apply", other.Name, .. silo.As(GuardedSilo.Operator)]);
        CommandRun again = await CommandRun.OfAsync(["network", "apply", silo.Lab, .. silo.As(GuardedSilo.Operator)]);

        Assert.Equal((1, 0), (refused.ExitCode, again.ExitCode));
        Assert.Contains("--max-networks", refused.Error);
    }

    [Fact]
    public async Task APageOfAnotherSite_IsRefusedEvenWithTheBrowsersPassword() => Assert.Equal(
        403,
        await StatusAsync("DELETE", "/v1/networks/lab", $"Bearer {GuardedSilo.Operator}", origin: "https://elsewhere.example"));

    [Theory]
    [InlineData("--bind 0.0.0.0", "", "it has no credentials")]
    [InlineData("--credentials", """{"credentials": []}""", "there are no credentials")]
    [InlineData(
        "--credentials", """{"credentials": [{"name": "x", "role": "station", "token": "s3cret"}]}""", "needs \"network\"")]
    [InlineData("--credentials", """{"credentials": [{"name": "x", "role": "viewer", "token": s3cret}]}""", "line 1: not valid")]
    [InlineData("--tls-cert", "s3cret", "Give a PEM certificate")]
    [InlineData("--redis user:s3cret@127.0.0.1:1", "", "give HOST:PORT")]
    public async Task AnUnsafeStart_IsRefusedWithoutShowingASecret(string options, string file, string message)
    {
        using var scratch = new ScratchFile(file);
        using var unstarted = new SiloProcess
        {
            MoreOptions =
            [.. options.Split(' '), .. file.Length > 0 ? [scratch.Name] : Array.Empty<string>()]
        };

        await Assert.ThrowsAsync<InvalidOperationException>(unstarted.StartAsync);

        Assert.Equal(2, await unstarted.Program.ExitCodeAsync());
        Assert.Contains(message, unstarted.Program.Errors);
        Assert.DoesNotContain("s3cret", unstarted.Program.Errors);
    }

    private async Task<(int ExitCode, string Output, string Errors)> FeedAsync(
        string network, string token, params string[] lines)
    {
        using RunningProgram feed = silo.Process.Iotran(["feed", network, "-", .. silo.As(token)]);
        if (lines.Length > 0)
        {
            feed.WriteLine(string.Join('\n', lines));
            feed.EndInput();
        }

        return (await feed.ExitCodeAsync(), feed.Output, feed.Errors);
    }

    private async Task<int> StatusAsync(string method, string route, string? authorization, string? origin = null)
    {
        var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, _) => silo.Certificate.Equals(shown);
        using var http = new HttpClient(handler);
        using var request =
            new HttpRequestMessage(new HttpMethod(method), $"https://{silo.Process.Http.BaseAddress!.Authority}{route}");
        request.Headers.Authorization = authorization is null ? null : AuthenticationHeaderValue.Parse(authorization);
        if (origin is not null)
        {
            request.Headers.Add("Origin", origin);
        }

        using HttpResponseMessage response = await http.SendAsync(request);
        return response.StatusCode == HttpStatusCode.Redirect ? 200 : (int)response.StatusCode;
    }
}
