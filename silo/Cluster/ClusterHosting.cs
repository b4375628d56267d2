using IoTRan.Commands;
using IoTRan.Grains.Stations;
using IoTRan.Silo.Hosting;
using IoTRan.Silo.Security;
using IoTRan.Silo.Storage;
using IoTRan.Spectrum.Permits;
using Orleans.Configuration;

namespace IoTRan.Silo.Cluster;

internal static class ClusterHosting
{
    private const string ClusterName = "iotran";

    /// <summary>Alone, Orleans' own ports stay on loopback whatever the silo binds, since no other silo needs them.</summary>
    public static ISiloBuilder Join(this ISiloBuilder silo, SiloSettings settings, RedisConnection? redis)
    {
        silo.ClosePorts(settings.Keyring);

        // Orleans sets aside 20 MB for its usual million. One network has 40,000 grains at most.
        silo.Configure<GrainDirectoryOptions>(directory => directory.CacheSize = 100_000);
        if (redis is null)
        {
            return silo.UseLocalhostClustering(
                settings.SiloPort, settings.GatewayPort, serviceId: ClusterName, clusterId: ClusterName);
        }

        silo.Services.AddSingleton<IFatalErrorHandler>(new PlainExit(redis.Store));
        KeepGrainsThroughChanges(silo);
        silo.Services.AddSingleton(redis.Store).AddSingleton<WitnessClient>().AddSingleton<TermVouching>();
        silo.Services.AddSingleton<ILifecycleParticipant<ISiloLifecycle>, RosterKeeper>();
        return silo
            .AddGrainService<WitnessService>()
            .Configure<StationOptions>(stations => stations.RenewalsPerPermit = StationTerm.RenewalsInCluster)
            .Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (ClusterName, ClusterName))
            .ConfigureEndpoints(settings.Advertised, settings.SiloPort, settings.GatewayPort)
            .UseRedisClustering(clustering => clustering.ConfigurationOptions = redis.Options)
            .Configure<ClusterMembershipOptions>(membership =>
            {
                // Orleans' own would take a minute to give up on a frozen silo, and permits last ten seconds.
                // It evicts none that it has heard from within so many of the longest probes. Many short ones end close
                // to that time, where a few that may stretch can overshoot it by half.
                membership.ProbeTimeout = membership.MinProbeTimeout = membership.MaxProbeTimeout = settings.Probe;
                membership.NumMissedProbesLimit = 4;
                membership.IAmAliveTablePublishTimeout = 3 * settings.Probe;
                membership.TableRefreshTimeout = 3 * settings.Probe;
            });
    }

    // With the default directory, a silo that leaves ends every grain that it had listed, wherever that runs: two in three of
    // all, among three silos. And a station could start before its predecessor had handed over.
    private static void KeepGrainsThroughChanges(ISiloBuilder silo)
    {
#pragma warning disable ORLEANSEXP003 // Safety rests on terms, not on the directory.
        silo.AddDistributedGrainDirectory();
#pragma warning restore ORLEANSEXP003

        // After a crash it would keep the lost grains from starting for half a minute.
        silo.Configure<GrainDirectoryOptions>(directory => directory.RangeLeaseDuration = TimeSpan.Zero);
    }

    /// <summary>A silo that the others have given up on must end at once. Orleans would do that with a core dump.</summary>
    private sealed class PlainExit(RedisStore store) : IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
        {
            // The table of members goes back in time with the rest of Redis, and the silo then starts again by itself.
            Task.WaitAny([store.ListNetworksAsync()], TimeSpan.FromSeconds(1));
            if (store.IsLost)
            {
                return;
            }

            Console.Error.WriteLine(
                $"This silo is out of the cluster, and must be started again: {context ?? exception?.Message}");
            Environment.Exit(CommandRunner.CouldNotBeDone);
        }
    }
}
