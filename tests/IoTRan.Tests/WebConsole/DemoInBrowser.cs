using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.WebConsole;

/// <summary>A small demo with all four loops, awkward station names and tokens, and a browser to look at it.</summary>
public sealed class DemoInBrowser : IAsyncLifetime, IDisposable
{
    public const string Script = "<script>alert(1)</script>";
    public const string Formula = "=1+1";
    public const string OperatorToken = "an-operators-token-for-this-test";
    public const string ViewerToken = "a-viewers-token-for-this-test";

    private readonly SiloProcess _silo = new();
    private readonly ScratchFolder _files = new();
    private RunningProgram? _demo;
    private Chromium? _chromium;

    internal HttpClient Http => _silo.Http;

    internal Chromium Chromium => _chromium ?? throw new InvalidOperationException("Chromium is not installed.");

    public async Task InitializeAsync()
    {
        if (Chromium.Program is null)
        {
            return;
        }

        string sites = _files.Write("sites.csv", $"id,x,y\n{Script},0,0\n{Formula},100,0\nnorth,50,400\n");
        string options = "--scenario grid --incumbents 0 --devices 60 --periodic 9 --preambles 12 --epoch-slots 50 "
            + "--aggregators 2 --seconds 900";
        _demo = new(
            "dotnet",
            RunningProgram.Ours("iotran-silo", ["demo", .. _silo.Options, "--sites", sites, .. options.Split(' ')]),
            [("IOTRAN_OPERATOR_TOKEN", OperatorToken), ("IOTRAN_VIEWER_TOKEN", ViewerToken)]);
        Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", OperatorToken);
        _chromium = await Chromium.StartAsync();
        await Patience.UntilAsync(() => _demo.Errors.Contains("Emulating") || _demo.HasExited);
        Assert.False(_demo.HasExited, _demo.Errors);
    }

    public Task DisposeAsync() => _chromium?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    public void Dispose()
    {
        _demo?.Dispose();
        _silo.Dispose();
        _files.Dispose();
    }

    internal Task<ConsolePage> OpenAsync(string token = OperatorToken) =>
        ConsolePage.OpenAsync(Chromium, Http.BaseAddress!, "networks/demo-tuned/overview", token);

    internal Task<JsonNode> GetAsync(string route) => _silo.GetAsync($"/v1/networks/demo-tuned/{route}");

    internal async Task<int[]> ChannelsOfAsync(string station) =>
        (await GetAsync($"station?station={Uri.EscapeDataString(station)}"))["channels"].Numbers();
}
