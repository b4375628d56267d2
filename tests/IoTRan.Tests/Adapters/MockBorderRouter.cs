using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Adapters;

/// <summary>
/// The routes of OpenThread's border router that the adapter uses, as ot-br-posix's openapi.yaml and REST server have
/// them. It is as strict about media types, and it too makes up a key that a pending dataset leaves out.
/// </summary>
internal sealed class MockBorderRouter : IDisposable
{
    public const string NetworkKey = "5E2B9D0417C8A6F3B1D4E7092C5F8A61";
    public const string Pskc = "9A41C6E85D07B3F2641E8CA0D9357B2F";

    private const string JsonApi = "application/vnd.api+json";
    private const string Rloc16 = "0x5c00";

    private readonly HttpListener _listener = new();
    private readonly Lock _lock = new();
    private readonly Dictionary<string, JsonObject> _items = [];
    private readonly ConcurrentQueue<int> _ordered = [];
    private readonly string _name;
    private Dictionary<byte, byte[]> _active;
    private Dictionary<byte, byte[]>? _pending;
    private (long Sent, long Discarded) _frames;

    public MockBorderRouter(string name, int channel, string? extendedPan = null)
    {
        _name = name;
        _active = Parse(DatasetOf(name, channel, extendedPan ?? RandomNumberGenerator.GetHexString(16)));
        _listener.Prefixes.Add($"{Url}/");
        _listener.Start();
        _ = ServeAsync();
    }

    public string Url { get; } = $"http://127.0.0.1:{Ports.FreeRun(1)}";

    public int Channel => Read(() => _active[0][2]);

    public string Key => Read(() => Convert.ToHexString(_active[5]));

    /// <summary>The channel of each pending dataset that it was sent.</summary>
    public int[] Ordered => [.. _ordered];

    /// <summary>
    /// While true, a pending dataset waits for <see cref="ApplyPending"/>. Otherwise its delay passes at once.
    /// </summary>
    public bool HoldsPending { get; set; }

    public bool IsDetached { get; set; }

    /// <summary>These three are by channel.</summary>
    public Func<int, int> Routers { get; set; } = _ => 3;

    public Func<int, double> Loss { get; set; } = _ => 0.01;

    public Func<int, int> LevelDbm { get; set; } = _ => -98;

    public static string DatasetOf(string name, int channel, string extendedPan = "1122334455667788") =>
        $"0E08000000000007000000030000{channel:X2}4A0300001235060004001FFFE00208{extendedPan}"
        + $"0708FD5A0C3E91B27D440510{NetworkKey}"
        + $"03{name.Length:X2}{Convert.ToHexString(Encoding.ASCII.GetBytes(name))}01025A170410{Pskc}0C0402A0F7F8";

    public static Dictionary<byte, byte[]> Parse(string hex)
    {
        Dictionary<byte, byte[]> tlvs = [];
        for (byte[] rest = Convert.FromHexString(hex); rest.Length > 0; rest = rest[(2 + rest[1])..])
        {
            tlvs[rest[0]] = rest[2..(2 + rest[1])];
        }

        return tlvs;
    }

    /// <summary>A dataset whose active timestamp is not later is dropped, as Thread has it.</summary>
    public void ApplyPending()
    {
        lock (_lock)
        {
            if (_pending is { } pending && pending[14].AsSpan().SequenceCompareTo(_active[14]) > 0)
            {
                _active = pending.Where(tlv => tlv.Key is not (51 or 52)).ToDictionary();
            }

            _pending = null;
        }
    }

    public void Dispose() => _listener.Close();

    private static string HexOf(Dictionary<byte, byte[]> tlvs) =>
        string.Concat(tlvs.Select(tlv => $"{tlv.Key:X2}{tlv.Value.Length:X2}{Convert.ToHexString(tlv.Value)}"));

    private T Read<T>(Func<T> read)
    {
        lock (_lock)
        {
            return read();
        }
    }

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            try
            {
                HttpListenerContext call = await _listener.GetContextAsync();
                using var reader = new StreamReader(call.Request.InputStream);
                string body = await reader.ReadToEndAsync();
                (int status, string mediaType, string answer) = Read(() => Answer(call.Request, body));
                (call.Response.StatusCode, call.Response.ContentType) = (status, mediaType);
                call.Response.Close(Encoding.UTF8.GetBytes(answer), willBlock: true);
            }
            catch (Exception failure) when (failure is HttpListenerException or IOException or ObjectDisposedException)
            {
                // The adapter was killed in mid-call, or the test is over.
            }
        }
    }

    private (int Status, string MediaType, string Body) Answer(HttpListenerRequest request, string body)
    {
        static (int, string, string) Json(JsonNode value) => (200, "application/json", value.ToJsonString());
        static (int, string, string) Tlvs(Dictionary<byte, byte[]>? dataset) =>
            dataset is null ? (204, "text/plain", "") : (200, "text/plain", HexOf(dataset));

        string? mediaType = request.HttpMethod == "GET" ? request.Headers["Accept"] : request.ContentType;
        return (request.HttpMethod, request.Url!.AbsolutePath.Split('/')[1..], mediaType) switch
        {
            ("GET", ["node", "state"], _) => Json(IsDetached ? "detached" : "router"),
            ("GET", ["node", "network-name"], _) => Json(_name),
            ("GET", ["node", "ext-panid"], _) => Json(Convert.ToHexString(_active[2])),
            ("GET", ["node", "rloc16"], _) => Json(Convert.ToInt32(Rloc16, 16)),
            ("GET", ["node", "num-of-router"], _) => Json(Routers(Channel)),
            ("GET", ["node", "dataset", "active"], "text/plain") => Tlvs(_active),
            ("GET", ["node", "dataset", "pending"], "text/plain") => Tlvs(_pending),
            ("PUT", ["node", "dataset", "pending"], "text/plain") => (SetPending(Parse(body)), "text/plain", ""),
            ("POST", ["api", "actions"], JsonApi) => Enqueue(JsonNode.Parse(body)!["data"]![0]!),
            ("GET", ["api", "actions" or "diagnostics", var id], JsonApi) when _items.Remove(id, out var item) =>
                (200, JsonApi, new JsonObject { ["data"] = item }.ToJsonString()),
            _ => (404, "application/json", """{"title": "Not Found", "status": 404}"""),
        };
    }

    private int SetPending(Dictionary<byte, byte[]> dataset)
    {
        if (!dataset.ContainsKey(51) || !dataset.ContainsKey(52))
        {
            return 500;
        }

        int status = _pending is null ? 201 : 200;
        dataset.TryAdd(5, RandomNumberGenerator.GetBytes(16));
        _pending = dataset;
        _ordered.Enqueue(dataset[0][2]);
        if (!HoldsPending)
        {
            ApplyPending();
        }

        return status;
    }

    private (int, string, string) Enqueue(JsonNode task)
    {
        (string type, JsonNode asked) = ((string)task["type"]!, task["attributes"]!);
        if ((string?)asked["destination"] != Rloc16 || ResultOf(type, asked) is not var (resultType, result))
        {
            return (422, "application/json", """{"title": "Unprocessable Content", "status": 422}""");
        }

        (string id, string resultId) = ($"{Guid.NewGuid()}", $"{Guid.NewGuid()}");
        JsonObject TaskThatIs(string status)
        {
            JsonNode attributes = asked.DeepClone();
            attributes["status"] = status;
            return new() { ["id"] = id, ["type"] = type, ["attributes"] = attributes };
        }

        _items[resultId] = new() { ["id"] = resultId, ["type"] = resultType, ["attributes"] = result };
        _items[id] = TaskThatIs("completed");
        _items[id]["relationships"] =
            JsonNode.Parse($$"""{"result": {"data": {"type": "diagnostics", "id": "{{resultId}}"} } }""");
        return (200, JsonApi, new JsonObject { ["data"] = new JsonArray(TaskThatIs("pending")) }.ToJsonString());
    }

    private (string Type, JsonNode Attributes)? ResultOf(string type, JsonNode asked)
    {
        if (type == "getEnergyScanTask" && asked["period"] is not null && asked["scanDuration"] is not null)
        {
            IEnumerable<int> Readings(int channel) => Enumerable.Repeat(LevelDbm(channel), (int)asked["count"]!);

            IEnumerable<string> report = asked["channelMask"].Numbers().Select(channel =>
                $$"""{"channel": {{channel}}, "maxRssi": [{{string.Join(',', Readings(channel))}}]}""");
            return ("energyScanReport", JsonNode.Parse($$"""{"report": [{{string.Join(',', report)}}]}""")!);
        }

        // A thousand frames go out between any two readings.
        _frames = (_frames.Sent + 1000, _frames.Discarded + (long)(1000 * Loss(Channel)));
        return type != "getNetworkDiagnosticTask" || (string?)asked["types"]?[0] != "macCounters"
            ? null
            : ("networkDiagnostics", JsonNode.Parse($$"""
                {"macCounters": {"ifOutErrors": 0, "ifOutUcastPkts": {{_frames.Sent}}, "ifOutBroadcastPkts": 0,
                                 "ifOutDiscards": {{_frames.Discarded}} } }
                """)!);
    }
}
