using System.Net.Http.Headers;
using System.Text.Json;

namespace IoTRan.Silo.Demo;

/// <summary>What a silo is told by the demo that started it, in another process.</summary>
/// <param name="Address">Where the demo answers its routes, on loopback.</param>
/// <param name="Token">Opens those routes, and with credentials on, lets the emulator into the silo.</param>
/// <param name="Networks">Those that the demo emulates.</param>
internal sealed record DemoLink(Uri Address, string Token, string[] Networks)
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

    /// <summary>Has the demo answer a request that this silo has let in.</summary>
    public async Task ForwardAsync(HttpContext context)
    {
        HttpRequest asked = context.Request;
        using var request =
            new HttpRequestMessage(new HttpMethod(asked.Method), new Uri(Address, asked.Path + asked.QueryString));
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", Token);
        request.Content = new StreamContent(asked.Body);
        request.Content.Headers.TryAddWithoutValidation("Content-Type", asked.ContentType);
        using HttpResponseMessage answer = await Http.SendAsync(request, context.RequestAborted);
        context.Response.StatusCode = (int)answer.StatusCode;
        if (answer.Content.Headers.ContentType is { } type)
        {
            context.Response.ContentType = type.ToString();
            await answer.Content.CopyToAsync(context.Response.Body, context.RequestAborted);
        }
    }
}
