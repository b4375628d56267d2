using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Adapters.Mqtt;

/// <summary>
/// Publishes the feed's lines. A broker or a radio may miss any message, so each line is its receiver's whole state of
/// one kind, only the latest is kept, and that is published again from time to time.
/// </summary>
public sealed class DecisionOutbox(BrokerConnection broker, FeedTopics topics, ReportFreshness clocks)
{
    private const int MostInFlight = 16;
    private const int RepeatAfterMs = 10_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);
    private static readonly string[] Kinds = ["sense", "schedule", "access", "uplink", "verdicts", "settle"];

    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    private readonly Lock _lock = new();
    private readonly Dictionary<(string Topic, string Kind), Entry> _latest = [];
    private readonly Dictionary<string, JsonObject> _preambles = [];
    private readonly HashSet<(string Topic, string Kind)> _due = [];
    private TaskCompletionSource _added = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The broker has taken, and will keep, a decision that never expires.</summary>
    public event Action<ChannelChange>? Retained;

    public void SendChannels(JsonObject line, ChannelChange change)
    {
        bool expires = change.ValidUntilMs != ChannelLease.Never;
        line["store_id"] = change.StoreId;
        if (expires)
        {
            line["expires_unix_ms"] = clocks.ToRadioUnixMs(change.Station, change.ValidUntilMs);
        }

        string topic = topics.Decisions(change.Station);
        Put(new Entry(topic, "channels", line.ToJsonString(Readable), expires ? null : change));
    }

    /// <summary>Takes any line of the feed but one with channels.</summary>
    public void Send(JsonObject line)
    {
        string topic = line switch
        {
            _ when (string?)line["station"] is { } station => topics.Decisions(station),
            _ when (string?)line["aggregator"] is { } aggregator => topics.Aggregator(aggregator),
            _ => line.ContainsKey("settle") ? topics.Settled : topics.Server,
        };
        lock (_lock)
        {
            JsonNode whole = line.ContainsKey("access") ? WithAllPreambles(topic, line.DeepClone()) : line;
            Put(new Entry(topic, Kinds.First(line.ContainsKey), whole.ToJsonString(Readable), Lasting: null));
        }
    }

    public async Task RunAsync(CancellationToken cancellation)
    {
        broker.Changed += () => Repeat(_ => true);
        long repeatAtMs = 0;
        while (true)
        {
            if (TimeProvider.System.MonotonicMs is var nowMs && nowMs >= repeatAtMs)
            {
                Repeat(entry => entry.Lasting is null);
                repeatAtMs = nowMs + RepeatAfterMs;
            }

            (Entry[] due, Task added) = TakeDue();
            foreach (Entry[] batch in due.Chunk(MostInFlight))
            {
                await Task.WhenAll(batch.Select(entry => PublishAsync(entry, cancellation)));
            }

            await await Task.WhenAny(added, Task.Delay(Pause, cancellation));
        }
    }

    private JsonNode WithAllPreambles(string topic, JsonNode line)
    {
        JsonObject access = line["access"]!.AsObject();
        JsonObject all = access.ContainsKey("whole") ? [] : _preambles.GetValueOrDefault(topic, []);
        foreach (JsonNode? forgotten in access["forgotten"]?.AsArray() ?? [])
        {
            all.Remove((string)forgotten!);
        }

        foreach ((string device, JsonNode? preamble) in access["moved"]!.AsObject())
        {
            all[device] = preamble!.DeepClone();
        }

        _preambles[topic] = all;
        access.Remove("forgotten");
        (access["moved"], access["whole"]) = (all.DeepClone(), true);
        return line;
    }

    private void Put(Entry entry)
    {
        lock (_lock)
        {
            _latest[entry.Key] = entry;
            _due.Add(entry.Key);
            _added.TrySetResult();
        }
    }

    private void Repeat(Func<Entry, bool> matters)
    {
        lock (_lock)
        {
            _due.UnionWith(
                _latest.Values.Where(entry => entry.Kind != "settle" && matters(entry)).Select(each => each.Key));
        }
    }

    // A LoRaWAN server's own broker has no radios on it, and takes no messages of ours.
    private (Entry[] Due, Task Added) TakeDue()
    {
        lock (_lock)
        {
            _added = new(TaskCreationOptions.RunContinuationsAsynchronously);
            bool mayPublish = broker.IsConnected && !broker.Refuses(topics.Reports);
            Entry[] due = mayPublish ? [.. _due.Select(key => _latest[key])] : [];
            _due.ExceptWith(due.Select(entry => entry.Key));
            return (due, _added.Task);
        }
    }

    private async Task PublishAsync(Entry entry, CancellationToken cancellation)
    {
        if (!await broker.TryPublishAsync(entry.Topic, entry.Payload, retain: entry.Lasting is not null, cancellation))
        {
            lock (_lock)
            {
                _due.Add(entry.Key);
            }
        }
        else if (entry.Lasting is { } decision)
        {
            Retained?.Invoke(decision);
        }
    }

    private sealed record Entry(string Topic, string Kind, string Payload, ChannelChange? Lasting)
    {
        public (string, string) Key => (Topic, Kind);
    }
}
