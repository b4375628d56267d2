using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Adapters.Hosting;
using IoTRan.Adapters.Mqtt;

namespace IoTRan.Adapters.Zigbee;

/// <summary>All that is kept of a bridge's info, which also holds its whole configuration.</summary>
/// <param name="Channel">Where its network is.</param>
/// <param name="ConfiguredChannel">Where its next start will take it.</param>
/// <param name="NeedsRestart">Its configuration has changed since it started.</param>
/// <param name="CanMove">It takes its network along to another channel, and does not form a new one there.</param>
internal sealed record BridgeInfo(int Channel, long? ConfiguredChannel, bool NeedsRestart, bool CanMove);

/// <summary>
/// Requests to one Zigbee2MQTT bridge and their answers, and what it has said of itself since it last connected.
/// </summary>
internal sealed class BridgeLink(BrokerConnection broker, string prefix)
{
    private readonly ConcurrentDictionary<string, TaskCompletionSource<JsonElement>> _asked = [];
    private volatile BridgeInfo? _info;
    private volatile bool _isOffline;

    /// <summary>Null unless the bridge has published it while we were listening.</summary>
    public BridgeInfo? Info => _info;

    private string Silence => !broker.IsConnected ? "the broker does not answer"
        : _isOffline ? "the bridge is offline"
        : "the bridge does not answer";

    /// <summary>Null if it is not a bridge's state. Version 1 wrote the bare word.</summary>
    public static bool? IsOnline(BrokerMessage state) =>
        (LooseFields.Parse(state.Payload).At("state").Text() ?? Encoding.UTF8.GetString(state.Payload)) switch
        {
            "online" => true,
            "offline" => false,
            _ => null,
        };

    /// <summary>
    /// The bridge or the broker has come or gone, so anything may have changed, and no answer will come.
    /// </summary>
    public void Doubt()
    {
        _info = null;
        foreach (TaskCompletionSource<JsonElement> answer in _asked.Values)
        {
            answer.TrySetResult(default);
        }
    }

    public void Take(string topic, BrokerMessage message)
    {
        if (topic == "state")
        {
            // A bridge says "online" again just after its start, which must not break off a request.
            bool isOffline = IsOnline(message) != true;
            (bool isChange, _isOffline, _info) = (isOffline != _isOffline, isOffline, null);
            if (isChange)
            {
                Doubt();
            }
        }
        else if (message.IsRetained)
        {
            // A broker that was killed may have kept it from before the last move.
        }
        else if (topic == "info")
        {
            _info = Read(LooseFields.Parse(message.Payload));
        }
        else if (LooseFields.Parse(message.Payload) is var answer && answer.At("transaction").Text() is { } transaction)
        {
            _asked.GetValueOrDefault(transaction)?.TrySetResult(answer);
        }
    }

    /// <summary>
    /// The answer's data, or null if the bridge refuses. Its reason is left in its log: it may quote its file.
    /// </summary>
    /// <exception cref="NotReadyException">No answer came.</exception>
    public async Task<JsonElement?> AskAsync(
        string request, JsonObject body, TimeSpan limit, CancellationToken cancellation)
    {
        string transaction = Guid.NewGuid().ToString("N");
        body["transaction"] = transaction;
        TaskCompletionSource<JsonElement> asked =
            _asked[transaction] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            bool isSent =
                await broker.TryPublishAsync($"{prefix}request/{request}", body.ToJsonString(), false, cancellation);
            JsonElement answer = isSent ? await asked.Task.WaitAsync(limit, cancellation) : default;
            return answer.At("status").Text() switch
            {
                null => throw new NotReadyException(Silence),
                "ok" => answer.At("data"),
                _ => null,
            };
        }
        catch (TimeoutException)
        {
            throw new NotReadyException(Silence);
        }
        finally
        {
            _asked.TryRemove(transaction, out _);
        }
    }

    private static BridgeInfo? Read(JsonElement info)
    {
        if (!EnergyScan.Covers(info.At("network", "channel").Whole()))
        {
            return null;
        }

        // The drivers ezsp and zboss take another channel for another network, and every device would be lost.
        bool isVersion2 = int.TryParse(info.At("version").Text()?.Split('.')[0], out int major) && major >= 2;
        bool hasSafeDriver = info.At("coordinator", "type").Text()
            is "ZStack12" or "ZStack30x" or "ZStack3x0" or "EmberZNet" or "Zigbee on Host";
        return new BridgeInfo(
            info.At("network", "channel").GetInt32(),
            info.At("config", "advanced", "channel").Whole(),
            NeedsRestart: info.At("restart_required").ValueKind == JsonValueKind.True,
            CanMove: isVersion2 && hasSafeDriver);
    }
}
