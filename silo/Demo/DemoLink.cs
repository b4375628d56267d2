using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using IoTRan.Radio;
using IoTRan.WebConsole.Demo;

namespace IoTRan.Silo.Demo;

/// <summary>What a silo is told by the demo that started it, in another process.</summary>
/// <param name="Address">Where the demo answers its routes, on loopback.</param>
/// <param name="Token">Opens those routes, and with credentials on, lets the emulator into the silo.</param>
/// <param name="Networks">Those that the demo emulates.</param>
internal sealed record DemoLink(Uri Address, string Token, IReadOnlyList<string> Networks) : IDemo
{
    public const string Variable = "IOTRAN_DEMO_LINK";

    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>Null for a silo that no demo has started.</summary>
    public static DemoLink? OfThisProcess { get; } =
        Environment.GetEnvironmentVariable(Variable) is { } json ? JsonSerializer.Deserialize<DemoLink>(json) : null;

    /// <summary>The demo holds the other end of standard input, which so ends with it, however it ends.</summary>
    public static void ExitWithDemo() => new Thread(() =>
    {
        Console.OpenStandardInput().CopyTo(Stream.Null);
        Environment.Exit(0);
    })
    { IsBackground = true }.Start();

    public async Task<DemoState> ReadAsync(long afterUnixMs)
    {
        using HttpResponseMessage answer =
            await SendAsync(HttpMethod.Get, $"/v1/demo?after_unix_ms={afterUnixMs}", null);
        return (await answer.Content.ReadFromJsonAsync<DemoState>(DemoRoutes.Json))!;
    }

    public async Task ChangeAsync(DemoChange change)
    {
        using var body = JsonContent.Create(change, change.GetType(), options: DemoRoutes.Json);
        using HttpResponseMessage answer = await SendAsync(HttpMethod.Post, DemoRoutes.RouteOf(change), body);
    }

    private async Task<HttpResponseMessage> SendAsync(HttpMethod method, string route, HttpContent? body)
    {
        using var request = new HttpRequestMessage(method, new Uri(Address, route)) { Content = body };
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", Token);
        HttpResponseMessage answer = await Http.SendAsync(request);
        if (answer.IsSuccessStatusCode)
        {
            return answer;
        }

        string reason = (await answer.Content.ReadFromJsonAsync<DemoRoutes.Refusal>(DemoRoutes.Json))!.Message;
        throw answer.StatusCode == HttpStatusCode.BadRequest ? new BadInputException(reason) : new IOException(reason);
    }
}
