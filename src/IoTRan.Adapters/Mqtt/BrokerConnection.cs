using System.Buffers;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using IoTRan.Api;
using IoTRan.Radio;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace IoTRan.Adapters.Mqtt;

/// <summary>A filter of topics. With acknowledgements, a message shows whether its sender may repeat it.</summary>
public sealed record Subscription(string Filter, bool IsAcknowledged = false);

/// <summary>One message from a broker.</summary>
public sealed record BrokerMessage(string Topic, byte[] Payload)
{
    /// <summary>The broker had kept it from some earlier time.</summary>
    public bool IsRetained { get; init; }

    /// <summary>Its sender sends it again if a connection breaks before the broker has answered.</summary>
    public bool MayBeRepeat { get; init; }

    /// <summary>Counts the connections to the broker.</summary>
    public int Connection { get; init; }

    public long ReceivedMs { get; init; }
}

/// <summary>
/// Keeps one connection to a broker for as long as it runs, and tells the user when that comes and goes. Every session
/// is clean, so that the broker holds nothing back to deliver later as if it were new.
/// </summary>
public sealed class BrokerConnection(
    BrokerAddress address, IReadOnlyList<Subscription> subscriptions, Action<string> log)
{
    private const string NoAnswer = "no broker answers.";

    private const string NoTrust =
        "no trusted TLS connection. Check the port and its certificate's name, and give its authority with --mqtt-ca.";

    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(10);

    private volatile IMqttClient? _client;
    private volatile string[] _refusedFilters = [];
    private volatile int _connections;
    private string? _announcedFault;
    private bool _wasLetIn;

    /// <summary>Must not wait, or messages pile up without bound.</summary>
    public event Action<BrokerMessage>? Received;

    /// <summary>A connection has been made, or lost.</summary>
    public event Action? Changed;

    public bool IsConnected => _client is { IsConnected: true };

    public bool Refuses(string filter) => _refusedFilters.Contains(filter);

    /// <exception cref="ControllerException">
    /// The broker refuses us from the start, so waiting will not help.
    /// </exception>
    public async Task RunAsync(CancellationToken cancellation)
    {
        while (true)
        {
            string fault = await ServeAsync(cancellation);
            if (fault != _announcedFault)
            {
                log($"{address}: {fault} Still trying.");
                _announcedFault = fault;
            }

            await Task.Delay(RetryPause, cancellation);
        }
    }

    /// <summary>True once the broker has acknowledged it. Nothing is kept to send later.</summary>
    public async Task<bool> TryPublishAsync(string topic, string payload, bool retain, CancellationToken cancellation)
    {
        if (_client is not { } client)
        {
            return false;
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(AnswerLimit);
        try
        {
            const MqttQualityOfServiceLevel Acknowledged = MqttQualityOfServiceLevel.AtLeastOnce;
            return (await client.PublishStringAsync(topic, payload, Acknowledged, retain, limit.Token)).IsSuccess;
        }
        catch (Exception failure) when (IsOutage(failure))
        {
            cancellation.ThrowIfCancellationRequested();
            return false;
        }
    }

    private static bool IsOutage(Exception failure) => failure is MqttCommunicationException or IOException
        or MqttProtocolViolationException or SocketException or OperationCanceledException or InvalidOperationException;

    private static Exception[] Causes(Exception? failure) =>
        failure is null ? [] : [failure, .. Causes(failure.InnerException)];

    private static bool IsUnreachable(SocketException failure) =>
        failure.SocketErrorCode is not (SocketError.ConnectionReset or SocketError.Shutdown);

    // Says why the connection has ended, or could not be made.
    private async Task<string> ServeAsync(CancellationToken cancellation)
    {
        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        int connection = _connections + 1;
        client.DisconnectedAsync += _ => Task.FromResult(lost.TrySetResult());
        client.ApplicationMessageReceivedAsync += delivery => PassOn(delivery.ApplicationMessage, connection);
        try
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(AnswerLimit);
            MqttClientConnectResultCode answer = (await client.ConnectAsync(Options(), limit.Token)).ResultCode;
            if (answer is MqttClientConnectResultCode.BadUserNameOrPassword
                or MqttClientConnectResultCode.NotAuthorized)
            {
                return LockOut("the broker refuses us. Check --mqtt-user and IOTRAN_MQTT_PASSWORD.");
            }

            if (answer != MqttClientConnectResultCode.Success)
            {
                return $"the broker turns us away ({answer}).";
            }

            (_connections, _wasLetIn) = (connection, true);
            await SubscribeAsync(client, limit.Token);
            (_client, _announcedFault) = (client, null);
            log($"Connected to the broker at {address}.");
            Changed?.Invoke();
            await lost.Task.WaitAsync(cancellation);
            return _announcedFault = Lost();
        }
        catch (Exception failure) when (IsOutage(failure) || failure is AuthenticationException)
        {
            cancellation.ThrowIfCancellationRequested();
            return failure switch
            {
                _ when Causes(failure).OfType<AuthenticationException>().Any() => LockOut(NoTrust),
                OperationCanceledException or MqttCommunicationTimedOutException => NoAnswer,
                _ when Causes(failure).OfType<SocketException>().Any(IsUnreachable) => NoAnswer,
                _ => "the broker has ended the connection. Check whether it wants mqtt or mqtts, or --mqtt-cert.",
            };
        }
    }

    private string Lost()
    {
        _client = null;
        log($"Lost the broker at {address}. Reconnecting.");
        Changed?.Invoke();
        return NoAnswer;
    }

    // One that has let us in before may only be starting up, or changing its passwords.
    private string LockOut(string fault) => _wasLetIn ? fault : throw new ControllerException($"{address}: {fault}");

    private MqttClientOptions Options()
    {
        // The Things Stack speaks nothing newer, and a broker need not take an id of over 23 characters.
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(address.Host, address.Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"iotran{Guid.NewGuid():N}"[..23])
            .WithCleanSession()
            .WithKeepAlivePeriod(KeepAlive)
            .WithTimeout(AnswerLimit);
        if (address.User is { } user)
        {
            options.WithCredentials(user, address.Password);
        }

        return (address.UsesTls ? options.WithTlsOptions(Secure) : options).Build();
    }

    private void Secure(MqttClientTlsOptionsBuilder tls)
    {
        tls.UseTls().WithTargetHost(address.Host).WithRevocationMode(X509RevocationMode.NoCheck);
        if (address.Authorities is { } authorities)
        {
            tls.WithTrustChain(authorities);
        }

        if (address.Identity is { } identity)
        {
            tls.WithClientCertificates([identity]);
        }
    }

    // One at a time, since some brokers limit the filters of one request.
    private async Task SubscribeAsync(IMqttClient client, CancellationToken cancellation)
    {
        List<string> refused = [];
        foreach ((string filter, bool isAcknowledged) in subscriptions)
        {
            var level = isAcknowledged ? MqttQualityOfServiceLevel.AtLeastOnce : MqttQualityOfServiceLevel.AtMostOnce;
            MqttClientSubscribeResult result = await client.SubscribeAsync(filter, level, cancellation);
            if (result.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
            {
                refused.Add(filter);
            }
        }

        if (refused.Count > 0 && !refused.SequenceEqual(_refusedFilters))
        {
            log($"{address} does not let us read {string.Join(", ", refused)}.");
        }

        _refusedFilters = [.. refused];
    }

    private Task PassOn(MqttApplicationMessage message, int connection)
    {
        Received?.Invoke(new BrokerMessage(message.Topic, message.Payload.ToArray())
        {
            IsRetained = message.Retain,
            MayBeRepeat = message.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce,
            Connection = connection,
            ReceivedMs = TimeProvider.System.MonotonicMs,
        });
        return Task.CompletedTask;
    }
}
