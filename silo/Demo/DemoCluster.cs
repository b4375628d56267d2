using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IoTRan.Silo.Cluster;
using IoTRan.Silo.Hosting;
using IoTRan.Silo.Storage;
using IoTRan.WebConsole.Demo;

namespace IoTRan.Silo.Demo;

/// <summary>The demo's silo processes, their store, and the routes that they pass on to this process.</summary>
internal sealed class DemoCluster : IAsyncDisposable
{
    private const int PortsPerSilo = 10;

    private readonly CancellationTokenSource _end = new();
    private readonly HashSet<int> _ports;
    private readonly string _token = RandomNumberGenerator.GetHexString(32);
    private readonly SiloSettings _first;
    private readonly RunningDemo _demo;
    private readonly WebApplication _routes;
    private EmbeddedRedis? _redis;
    private Task _running = Task.CompletedTask;

    /// <param name="first">The first silo's settings. The others differ in their ports.</param>
    /// <param name="demo">What the routes show.</param>
    public DemoCluster(SiloSettings first, RunningDemo demo)
    {
        (_first, _demo) = (first, demo);
        _ports = [first.HttpPort, first.GrpcPort, first.SiloPort, first.GatewayPort];
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        SiloLogging.Configure(builder.Logging);
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>().AddSingleton<IDemo>(demo);
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port: 0));
        _routes = builder.Build();
        _routes.Use((context, next) => HasToken(context.Request) ? next(context) : Results.NotFound().ExecuteAsync(context));
        _routes.MapDemo();
    }

    /// <summary>Their gRPC addresses, as the emulator gets in.</summary>
    public Uri[] Servers => [.. _demo.Silos.Select(silo => silo.Settings.AddressWith(_token))];

    /// <summary>Returns once every silo is ready.</summary>
    /// <param name="count">How many.</param>
    /// <param name="options">Those of the command line that every silo is to get.</param>
    /// <param name="notify">Is told when one is started again.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task StartAsync(int count, string[] options, Action<string> notify, CancellationToken cancellation)
    {
        await _routes.StartAsync(cancellation);
        _redis = _first.Redis is null ? new EmbeddedRedis(FreePort(IPAddress.Loopback, _first.HttpPort + 9)) : null;
        var link = new DemoLink(new Uri(_routes.Urls.Single()), _token, [.. _demo.Networks]);
        _demo.Silos = [.. Enumerable.Range(0, count).Select(index =>
        {
            SiloSettings settings = index == 0 ? _first : WithPortsFrom(index * PortsPerSilo);
            return new SupervisedSilo($"silo{index + 1}", settings, StartOf(settings, options, link), notify);
        })];
        _running = Task.WhenAll(_demo.Silos.Select(silo => silo.RunAsync(_end.Token)));
        await foreach (Task ready in Task.WhenEach(_demo.Silos.Select(silo => silo.FirstReady)).WithCancellation(cancellation))
        {
            await ready;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _end.CancelAsync();
        await _running;
        await _routes.DisposeAsync();
        _redis?.Dispose();
        _end.Dispose();
    }

    private bool HasToken(HttpRequest request) => CryptographicOperations.FixedTimeEquals(
        Encoding.UTF8.GetBytes(request.Headers.Authorization.ToString()), Encoding.UTF8.GetBytes($"Bearer {_token}"));

    private SiloSettings WithPortsFrom(int offset) => _first with
    {
        HttpPort = FreePort(_first.Bind, _first.HttpPort + offset),
        GrpcPort = FreePort(_first.Bind, _first.GrpcPort + offset),
        SiloPort = FreePort(_first.Advertised, _first.SiloPort + offset),
        GatewayPort = FreePort(_first.Advertised, _first.GatewayPort + offset),
    };

    private int FreePort(IPAddress address, int from)
    {
        for (int port = from; port <= IPEndPoint.MaxPort; port++)
        {
            if (_ports.Add(port) && ListeningPorts.FaultOf(new IPEndPoint(address, port)) is null)
            {
                return port;
            }
        }

        throw new IOException($"No port from {from} up is free for the demo's silos. Give lower ports.");
    }

    private ProcessStartInfo StartOf(SiloSettings settings, string[] options, DemoLink link)
    {
        string[] arguments =
        [
            .. OwnProgram.Words[1..], .. options, "--first-start",
            .. _redis is null ? [] : new[] { "--redis", _redis.Address.ToString() },
            "--http-port", $"{settings.HttpPort}", "--grpc-port", $"{settings.GrpcPort}",
            "--silo-port", $"{settings.SiloPort}", "--gateway-port", $"{settings.GatewayPort}",
        ];
        var start = new ProcessStartInfo(OwnProgram.Words[0], arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [DemoLink.Variable] = JsonSerializer.Serialize(link) },
        };

        if (_redis is not null)
        {
            // It lasts as long as the silos do, which is all that they need of it.
            start.Environment[RedisDurability.PromiseVariable] = "yes";
            start.Environment[RedisConnection.PasswordVariable] = _redis.Password;
        }

        return start;
    }
}
