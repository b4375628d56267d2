using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace IoTRan.Tests.Adapters;

/// <summary>Another client of the broker, such as a radio. It does not connect again.</summary>
internal sealed class BrokerClient : IDisposable
{
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<(string Topic, string Payload)> _received = [];

    public static async Task<BrokerClient> ConnectAsync(Mosquitto broker, string? filter = null)
    {
        var client = new BrokerClient();
        client._client.ApplicationMessageReceivedAsync += delivery =>
        {
            client._received.Enqueue(
                (delivery.ApplicationMessage.Topic, delivery.ApplicationMessage.ConvertPayloadToString()));
            return Task.CompletedTask;
        };
        await client._client.ConnectAsync(new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", broker.Port).WithProtocolVersion(MqttProtocolVersion.V311)
            .WithNoKeepAlive().Build());
        await (filter is null ? Task.CompletedTask : client._client.SubscribeAsync(filter));
        return client;
    }

    public Task PublishAsync(string topic, string payload, bool retain = false, int qos = 1) =>
        _client.PublishStringAsync(topic, payload, (MqttQualityOfServiceLevel)qos, retain);

    /// <summary>The messages so far on one topic that have this field.</summary>
    public JsonNode[] Received(string topic, string field) =>
    [
        .. _received.Where(each => each.Topic == topic).Select(each => JsonNode.Parse(each.Payload)!)
            .Where(message => message[field] is not null),
    ];

    public void Dispose() => _client.Dispose();
}
