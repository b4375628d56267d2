using System.Threading.RateLimiting;
using IoTRan.Grains.Hosting;
using IoTRan.Grains.Placement;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Storage;
using IoTRan.Silo.Cluster;
using IoTRan.Silo.Dashboard;
using IoTRan.Silo.Observability;
using IoTRan.Silo.Operators;
using IoTRan.Silo.Radios;
using IoTRan.Silo.Security;
using IoTRan.Silo.Storage;
using IoTRan.Silo.WebConsole;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Orleans.Configuration;
using Orleans.Dashboard;

namespace IoTRan.Silo.Hosting;

/// <summary>A running silo: Orleans, the store, the gRPC services and the dashboard.</summary>
internal sealed class SiloHost(WebApplication application, IControlStore store, IDisposable storage) : IAsyncDisposable
{
    private const int StreamWindowBytes = 2 << 20;
    private const int MostOtherConnections = 10_000;

    private static readonly TimeSpan ShutdownLimit = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LastRequestsLimit = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan PingAfter = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan PingAnswerLimit = TimeSpan.FromSeconds(20);

    /// <summary>How long a silo in a cluster may take to stop.</summary>
    public static TimeSpan HandoverLimit => StationRebalancer.LongestMoveOut + TimeSpan.FromSeconds(8);

    /// <summary>Fires if the silo stops of its own accord.</summary>
    public CancellationToken Stopping => application.Lifetime.ApplicationStopping;

    /// <summary>
    /// Null unless it stops because its store was lost or went back in time. Another can then be started.
    /// </summary>
    public string? StoreLoss => store.Loss.IsCompletedSuccessfully ? store.Loss.Result : null;

    public IServiceProvider Services => application.Services;

    public static async Task<SiloHost> StartAsync(SiloSettings settings, CancellationToken cancellation = default)
    {
        RedisConnection? redis = settings.Redis is { } address
            ? await RedisConnection.ConnectAsync(address, settings.RedisTls, Console.Error, cancellation)
            : null;
        SqliteStore? embedded = redis is null ? SqliteStore.Open(settings.DataFolder) : null;
        IControlStore store = redis?.Store ?? (IControlStore)embedded!;
        if (store.History.Notice is { IsRecent: true } notice)
        {
            Console.Error.WriteLine($"{notice} Until permit_ms and 3 s after that, nothing new is granted.");
        }

        WebApplication application = Build(settings, store, redis);
        application.UseAccessControl();
        MapRoutes(application);
        try
        {
            await application.StartAsync(cancellation);
        }
        catch (Exception failure)
            when (redis is not null && failure is OrleansException or StackExchange.Redis.RedisException)
        {
            throw new IOException($"Could not join the cluster: {failure.Message.ReplaceLineEndings(" ")}");
        }

        _ = store.Loss.ContinueWith(_ => application.Lifetime.StopApplication(), TaskScheduler.Default);
        return new SiloHost(application, store, redis ?? (IDisposable)embedded!);
    }

    public async ValueTask DisposeAsync()
    {
        await (StoreLoss is null ? application.StopAsync() : StopAfterLossAsync());
        await application.DisposeAsync();
        storage.Dispose();
    }

    // There is nothing to hand over. And if the table of members is gone too, Orleans would try to write to it for a
    // minute.
    private async Task StopAfterLossAsync()
    {
        using var limit = new CancellationTokenSource(ShutdownLimit);
        await Services.GetRequiredService<IMembershipTable>().InitializeMembershipTableAsync(true, limit.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await application.StopAsync(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static void Listen(
        KestrelServerOptions kestrel, SiloSettings settings, int port, HttpProtocols protocols) =>
        kestrel.Listen(settings.Bind, port, listener =>
        {
            listener.Protocols = protocols;
            if (settings.Tls is { } tls)
            {
                listener.UseHttps(new HttpsConnectionAdapterOptions
                {
                    ServerCertificate = tls.Certificate,
                    ServerCertificateChain = tls.Chain
                });
            }
        });

    private static WebApplication Build(SiloSettings settings, IControlStore store, RedisConnection? redis)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "iotran-silo" });
        SiloLogging.Configure(builder.Logging);
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.Configure<HostOptions>(
            host => host.ShutdownTimeout = redis is null ? ShutdownLimit : HandoverLimit);
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            // With the default windows, one round of a large network's reports takes dozens of turns of the pool.
            kestrel.Limits.Http2.InitialStreamWindowSize = StreamWindowBytes;
            kestrel.Limits.Http2.InitialConnectionWindowSize = 2 * StreamWindowBytes;

            // A radio that lost power closes nothing, and its stream would count against the limit for ever.
            kestrel.Limits.Http2.KeepAlivePingDelay = PingAfter;
            kestrel.Limits.Http2.KeepAlivePingTimeout = PingAnswerLimit;
            kestrel.Limits.MaxConcurrentConnections = (long)settings.MostStreams + MostOtherConnections;

            // Without TLS one port cannot serve both protocols.
            Listen(kestrel, settings, settings.HttpPort, HttpProtocols.Http1);
            Listen(kestrel, settings, settings.GrpcPort, HttpProtocols.Http2);
            kestrel.Limits.MaxRequestBodySize = RequestLimits.LargestBytes;
        });
        builder.Services.AddSingleton(settings).AddAccessControl(settings.Keyring);
        builder.Services.AddSingleton(_ => new ConcurrencyLimiter(new() { PermitLimit = settings.MostStreams }));
        builder.Services.AddSingleton(new StorageQueue(() => redis?.Waiting ?? ((SqliteStore)store).Waiting));
        builder.UseOrleans(silo => silo
            .Join(settings, redis)
            .Configure<GrainCollectionOptions>(collection => collection.CollectionAge = TimeSpan.FromMinutes(5))
            .Configure<StationOptions>(stations => stations.IsFirstStart = settings.IsFirstStart)
            .AddController(store)
            .AddDashboard());
        builder.Services
            .AddGrpc(grpc =>
            {
                grpc.MaxReceiveMessageSize = RequestLimits.LargestOtherBytes;
                grpc.Interceptors.Add<FailureInterceptor>();
            })
            .AddServiceOptions<RadioEndpoint>(grpc => grpc.MaxReceiveMessageSize = RequestLimits.LargestBytes)
            .AddServiceOptions<OperatorEndpoint>(grpc => grpc.MaxReceiveMessageSize = RequestLimits.LargestBytes)
            .AddJsonTranscoding();
        builder.Services.AddGrpcReflection();
        builder.Services.AddGrpcHealthChecks().AddCheck<ReadinessCheck>("ready");
        builder.Services.AddSingleton<ConvergenceCounters>();
        builder.AddConsole();
        return builder.Build();
    }

    private static void MapRoutes(WebApplication application)
    {
        EndRequestsOnShutdown(application);
        application.Use(StrictRest.CheckAsync);
        application.MapGrpcService<RadioEndpoint>();
        application.MapGrpcService<OperatorEndpoint>();
        application.MapDownloads();
        application.MapGrpcReflectionService();
        application.MapGrpcHealthChecksService().Add(route =>
        {
            if (route is RouteEndpointBuilder { RoutePattern.RawText: "/grpc.health.v1.Health/Check" })
            {
                route.Metadata.Add(new AllowAnonymousAttribute());
            }
        });
        application.MapHealthChecks("/healthz", new HealthCheckOptions { Predicate = _ => false }).AllowAnonymous();
        application.MapHealthChecks("/readyz").AllowAnonymous();
        application.MapConsole();
        application.MapDashboard();
    }

    // The dashboard's log, a health watch and a stream that nobody reads never end by themselves.
    private static void EndRequestsOnShutdown(WebApplication application)
    {
        var overdue = new CancellationTokenSource();
        application.Lifetime.ApplicationStopping.Register(() => overdue.CancelAfter(LastRequestsLimit));
        application.Use(async (context, next) =>
        {
            await using CancellationTokenRegistration abort = overdue.Token.Register(context.Abort);
            await next(context);
        });
    }
}
