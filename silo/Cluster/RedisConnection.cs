using System.Net;
using System.Net.Security;
using IoTRan.Silo.Storage;
using StackExchange.Redis;

namespace IoTRan.Silo.Cluster;

/// <summary>A silo's connection to Redis, which serves both as the store and as Orleans' table of members.</summary>
internal sealed class RedisConnection(
    IConnectionMultiplexer connection, RedisStore store, ConfigurationOptions options) : IDisposable
{
    public const string PasswordVariable = "IOTRAN_REDIS_PASSWORD";

    private const int RetryMs = 500;

    public RedisStore Store => store;

    public ConfigurationOptions Options => options;

    /// <summary>Commands that Redis has not answered.</summary>
    public long Waiting => connection.GetCounters().TotalOutstanding;

    /// <summary>Waits for as long as it takes, since Redis may start after the silo.</summary>
    /// <exception cref="IOException">Redis refuses us, is not durable, or has data that we cannot read.</exception>
    public static async Task<RedisConnection> ConnectAsync(
        DnsEndPoint address, SslClientAuthenticationOptions? tls, TextWriter notices, CancellationToken cancellation)
    {
        // The library reports a certificate that it does not trust just as it does a wrong password.
        SslPolicyErrors distrust = SslPolicyErrors.None;
        tls?.RemoteCertificateValidationCallback = (_, _, _, errors) => (distrust = errors) == SslPolicyErrors.None;
        var options = new ConfigurationOptions
        {
            EndPoints = { address },
            Password =
                Environment.GetEnvironmentVariable(PasswordVariable) is { Length: > 0 } password ? password : null,
            Ssl = tls is not null,
            SslClientAuthenticationOptions = tls is null ? null : _ => tls,
            AllowAdmin = true,
            ReconnectRetryPolicy = new LinearRetry(RetryMs),

            // A command that waited for Redis to come back would take effect long after its caller had given up.
            BacklogPolicy = BacklogPolicy.FailFast,
            ConnectRetry = 1,
        };
        string name = $"{address.Host}:{address.Port}";
        for (bool isFirst = true; ; isFirst = false)
        {
            ConnectionMultiplexer? connection = null;
            try
            {
                connection = await ConnectionMultiplexer.ConnectAsync(options).WaitAsync(cancellation);
                if (await RedisDurability.FaultOfAsync(connection.GetServers()[0]) is { } fault)
                {
                    throw new IOException($"Redis at {name} {fault}");
                }

                return new RedisConnection(connection, await RedisStore.OpenAsync(connection.GetDatabase()), options);
            }
            catch (IOException)
            {
                connection?.Dispose();
                throw;
            }
            catch (Exception failure) when (failure is RedisException or RedisTimeoutException)
            {
                connection?.Dispose();
                if (distrust != SslPolicyErrors.None)
                {
                    throw new IOException(
                        $"Redis at {name}: no trusted TLS connection. Check the name in its certificate, "
                        + "and give its authority with --redis-ca.");
                }

                if (IsAboutPassword(failure))
                {
                    string orCertificate = tls is null ? "" : " If it asks for a certificate, give --redis-cert.";
                    throw new IOException(
                        $"Redis at {name} refuses the silo's password. Set {PasswordVariable}.{orCertificate}");
                }

                if (isFirst)
                {
                    string hint =
                        tls is null ? "has TLS, give --redis-tls" : "asks for a certificate, give --redis-cert";
                    notices.WriteLine($"Waiting for Redis at {name}. If it is running and {hint}.");
                }
            }

            await Task.Delay(RetryMs, cancellation);
        }
    }

    public void Dispose() => connection.Dispose();

    private static bool IsAboutPassword(Exception failure) =>
        failure is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure }
        || failure.Message.Contains("NOAUTH") || failure.Message.Contains("WRONGPASS")
        || failure.Message.Contains("AuthenticationFailure");
}
