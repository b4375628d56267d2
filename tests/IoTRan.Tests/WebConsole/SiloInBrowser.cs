using System.Net.Http.Json;
using System.Text.Json.Nodes;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.WebConsole;

/// <summary>The common silo, and a browser to look at it.</summary>
public sealed class SiloInBrowser : IAsyncLifetime
{
    private readonly CommonSilo _common = new();
    private Chromium? _chromium;

    internal SiloProcess Silo => _common.Process;

    internal Chromium Chromium => _chromium ?? throw new InvalidOperationException("Chromium is not installed.");

    /// <summary>Eight channels, and the neighbours a, b and c.</summary>
    public static string Network(string name, string more = "") => $$"""
        {"name": "{{name}}", "spectrum": {"start_hz": 5e9, "channel_hz": 2e7, "channels": 8}, {{more}}
         "stations": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 100, "y": 0}, {"id": "c", "x": 50, "y": 50}]}
        """;

    public async Task InitializeAsync()
    {
        if (Chromium.Program is not null)
        {
            await _common.InitializeAsync();
            _chromium = await Chromium.StartAsync();
        }
    }

    public Task DisposeAsync() => _chromium?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    /// <param name="route">Such as "lab/map".</param>
    internal Task<ConsolePage> OpenAsync(string route) =>
        ConsolePage.OpenAsync(Chromium, Silo.Http.BaseAddress!, $"networks/{route}");

    /// <summary>As another operator.</summary>
    internal async Task ChangeAsync(string network, object change) =>
        (await Silo.Http.PostAsJsonAsync($"/v1/networks/{network}/controls", change)).EnsureSuccessStatusCode();

    internal Task<JsonNode> ControlsOfAsync(string network) => Silo.GetAsync($"/v1/networks/{network}/controls");

    internal async Task<List<int>> BlockedInAsync(string network) =>
        [.. (await ControlsOfAsync(network))["blocks"]!.AsArray().Select(block => (int)block!["channel"]!)];

    internal async Task<List<string>> DrainedInAsync(string network) =>
        [.. (await ControlsOfAsync(network))["drained"]!.AsArray().Select(id => (string)id!)];
}
