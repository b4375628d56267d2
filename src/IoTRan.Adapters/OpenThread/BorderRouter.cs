using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Adapters.Hosting;

namespace IoTRan.Adapters.OpenThread;

/// <summary>
/// The REST API of OpenThread's border router. No body of a request or an answer goes into a message.
/// </summary>
internal sealed class BorderRouter(HttpClient http, Uri address)
{
    // It compares these letter by letter, so none may gain a charset.
    private const string Plain = "text/plain";
    private const string Json = "application/json";
    private const string JsonApi = "application/vnd.api+json";

    private const int TaskLimitSeconds = 60;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    /// <summary>One of the values under /node, such as "state".</summary>
    public async Task<JsonElement> ReadAsync(string name, CancellationToken cancellation) =>
        LooseFields.Parse(await SendAsync(HttpMethod.Get, $"node/{name}", Json, null, cancellation));

    /// <summary>"active" or "pending". Null if there is none.</summary>
    public async Task<Dataset?> ReadDatasetAsync(string which, CancellationToken cancellation) =>
        await SendAsync(HttpMethod.Get, $"node/dataset/{which}", Plain, null, cancellation) is [_, ..] hex
            ? Dataset.Parse(Encoding.ASCII.GetString(hex).Trim())
            : null;

    public Task WritePendingAsync(string hex, CancellationToken cancellation) =>
        SendAsync(HttpMethod.Put, "node/dataset/pending", Plain, hex, cancellation);

    /// <summary>
    /// Has the border router do a task on itself, and gives the result. Null if its version has no tasks.
    /// </summary>
    public async Task<JsonElement?> RunTaskAsync(string type, JsonObject attributes, CancellationToken cancellation)
    {
        // By this address it needs no list of devices.
        attributes["destination"] = $"0x{(await ReadAsync("rloc16", cancellation)).Whole():x4}";
        attributes["timeout"] = TaskLimitSeconds;
        var task = new JsonObject { ["type"] = type, ["attributes"] = attributes };
        var request = new JsonObject { ["data"] = new JsonArray(task) };
        byte[] queued = await SendAsync(HttpMethod.Post, "api/actions", JsonApi, request.ToJsonString(), cancellation);
        if (LooseFields.Parse(queued).At("data").Items().FirstOrDefault().At("id").Text() is not { } id)
        {
            return null;
        }

        for (int polls = 0; polls * Pause.TotalSeconds < 2 * TaskLimitSeconds; polls++)
        {
            await Task.Delay(Pause, cancellation);
            JsonElement state = await ReadItemAsync("actions", id, cancellation);
            if (state.At("relationships", "result", "data", "id").Text() is { } result)
            {
                return (await ReadItemAsync("diagnostics", result, cancellation)).At("attributes");
            }

            if (state.At("attributes", "status").Text() is not ("pending" or "active"))
            {
                break;
            }
        }

        throw new NotReadyException($"the border router's {type} did not complete");
    }

    private async Task<JsonElement> ReadItemAsync(string collection, string id, CancellationToken cancellation)
    {
        string route = $"api/{collection}/{Uri.EscapeDataString(id)}";
        return LooseFields.Parse(await SendAsync(HttpMethod.Get, route, JsonApi, null, cancellation)).At("data");
    }

    private async Task<byte[]> SendAsync(
        HttpMethod method, string route, string mediaType, string? body, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(method, new Uri(address, route));
        request.Headers.Accept.Add(new(mediaType));
        request.Content = body is null ? null : new StringContent(body, new MediaTypeHeaderValue(mediaType));
        try
        {
            using HttpResponseMessage response = await http.SendAsync(request, cancellation);
            return response.StatusCode switch
            {
                _ when response.IsSuccessStatusCode => await response.Content.ReadAsByteArrayAsync(cancellation),
                HttpStatusCode.NotFound when method == HttpMethod.Post => [],
                < HttpStatusCode.InternalServerError and var status when method == HttpMethod.Put =>
                    throw new MoveFailedException($"the border router refuses the pending dataset (HTTP {status:D})"),
                var status => throw new NotReadyException($"the border router answers with HTTP {status:D}"),
            };
        }
        catch (Exception failure) when (failure is HttpRequestException or IOException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new NotReadyException(
                failure is HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError }
                    ? "there is no trusted TLS connection to the border router"
                    : "the border router does not answer");
        }
    }
}
