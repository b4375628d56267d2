using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.Cluster;

/// <summary>"iotran-silo demo --silos 2", with nothing installed.</summary>
[Collection(LiveTests.Long)]
public sealed class DemoClusterTests : IDisposable
{
    private const int Stations = 25;

    // The demo gives its other silo, and its store, ports from 10 and 9 above these.
    private readonly int _port = Ports.FreeRun(16);
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    public void Dispose() => _http.Dispose();

    [Fact]
    public async Task TheDemo_TakesInjectedMeasurements_RestartsAKilledSilo_AndEndsThemAll()
    {
        string[] arguments =
        [
            "demo", "--silos", "2", "--http-port", $"{_port}", "--grpc-port", $"{_port + 1}", "--silo-port", $"{_port + 2}",
            "--gateway-port", $"{_port + 3}", "--probe-ms", "5000", "--scenario", "grid", "--stations", $"{Stations}",
            "--profile", "tuned", "--round-ms", "500", "--json",
        ];
        using var demo = new RunningProgram("dotnet", RunningProgram.Ours("iotran-silo", arguments));
        await UntilAsync(() => demo.Errors.Contains("Emulating") || demo.HasExited);
        Assert.False(demo.HasExited, demo.Errors);
        await UntilAsync(async () => await StatusAsync() is { } status
            && status["stations_by_silo"]!.AsObject().Count == 2 && (int)status["channels_confirmed"]! > 0);
        JsonNode[] before = await SilosAsync();
        await AssertThePrintedCommandMovesAStationAsync(demo.Errors);

        using HttpResponseMessage killed = await _http.PostAsJsonAsync(At("v1/demo/kill"), new { silo = "silo2" });
        killed.EnsureSuccessStatusCode();
        await UntilAsync(async () => await SilosAsync() is [_, var second]
            && (string?)second["state"] == "running" && (int?)second["pid"] != (int?)before[1]["pid"]);
        await UntilAsync(async () => (int?)(await StatusAsync())?["reporting"] == Stations);

        int[] pids = [.. (await SilosAsync()).Select(silo => (int)silo["pid"]!)];
        demo.Terminate();
        Assert.Equal(0, await demo.ExitCodeAsync());
        Assert.Equal(0, (int)JsonNode.Parse(demo.Output)!["tuned"]!["conflicts"]!);
        Assert.All(pids, pid => Assert.Throws<ArgumentException>(() => Process.GetProcessById(pid)));
    }

    // A stream that took the station away would have the emulator's reports refused.
    private async Task AssertThePrintedCommandMovesAStationAsync(string printed)
    {
        string line = printed.Split('\n').Single(each => each.Contains(" inject demo-tuned"));
        await UntilAsync(async () =>
        {
            using var inject = new RunningProgram("sh", ["-c", $"{line} --seconds 3"]);
            return await inject.ExitCodeAsync() == 0 && inject.Output.Contains("ms it holds 0 of those");
        });
        await UntilAsync(async () => await StatusAsync() is { } status && (int)status["refused_reports"]! == 0);
    }

    private Uri At(string route) => new($"http://127.0.0.1:{_port}/{route}");

    private async Task<JsonNode[]> SilosAsync() =>
        [.. JsonNode.Parse(await _http.GetStringAsync(At("v1/demo")))!["silos"]!.AsArray().OfType<JsonNode>()];

    // Null while a grain that it asks is moving.
    private async Task<JsonNode?> StatusAsync()
    {
        await Task.Delay(200);
        using HttpResponseMessage answer = await _http.GetAsync(At("v1/networks/demo-tuned/status"));
        return answer.IsSuccessStatusCode ? JsonNode.Parse(await answer.Content.ReadAsStringAsync()) : null;
    }
}
