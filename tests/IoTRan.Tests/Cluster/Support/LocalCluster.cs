using System.Net;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cluster;

/// <summary>Redis and silos as real processes on loopback, run by the script that users have.</summary>
internal sealed class LocalCluster(int siloCount = 3, string siloOptions = "") : IAsyncDisposable
{
    private const int PortsPerSilo = 10;

    private readonly ScratchFolder _folder = new();
    private readonly int _basePort = Ports.FreeRun(PortsPerSilo * siloCount);
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(20) };

    public string[] Silos { get; } = [.. Enumerable.Range(1, siloCount).Select(number => $"silo{number}")];

    public Uri[] Servers => [.. Silos.Select(silo => new Uri($"http://127.0.0.1:{PortOf(silo) + 1}"))];

    public string Logs => string.Concat(Silos.Select(silo => $"\n{silo}:\n{string.Join('\n', LogOf(silo).TakeLast(15))}"));

    public string[] LogOf(string name) =>
        Path.Combine(_folder.Path, $"{name}.log") is var log && File.Exists(log) ? File.ReadAllLines(log) : [];

    public RunningProgram Start(params IEnumerable<string> arguments) => new("env",
    [
        $"IOTRAN_CLUSTER_DIR={_folder.Path}", $"IOTRAN_CLUSTER_PORT={_basePort}",
        $"IOTRAN_SILO_OPTIONS=--first-start {siloOptions}",
        $"IOTRAN_SILO_DLL={RunningProgram.Ours("iotran-silo")[0]}", $"IOTRAN_CLI_DLL={RunningProgram.Ours("iotran")[0]}",
        "bash", Path.Combine(Repository.Root, "deploy", "cluster.sh"), .. arguments,
    ]);

    public async Task RunAsync(params string[] arguments)
    {
        using RunningProgram script = Start(arguments);
        if (await script.ExitCodeAsync() != 0)
        {
            throw new InvalidOperationException($"cluster.sh {string.Join(' ', arguments)} failed: {script.Errors}{Logs}");
        }
    }

    public Task UpAsync() => RunAsync("up", $"{siloCount}");

    /// <summary>Null if it is not running.</summary>
    public async Task<int?> PidOfAsync(string name)
    {
        using RunningProgram script = Start("pid", name);
        return await script.ExitCodeAsync() == 0 ? int.Parse(script.Output, provider: null) : null;
    }

    public async Task SignalAsync(string signal, params string[] names)
    {
        int?[] pids = await Task.WhenAll(names.Select(PidOfAsync));
        using var kill = new RunningProgram("sh", ["-c", $"kill -{signal} {string.Join(' ', pids)}"]);
        await kill.ExitCodeAsync();
    }

    /// <summary>What "iotran cluster" says of the active silos: by name, how many grains of each type.</summary>
    public async Task<Dictionary<string, JsonNode>> GrainsAsync(string asked = "silo1")
    {
        using RunningProgram command =
            IotranCommand.Start(["cluster", "--json", "--gateway", $"127.0.0.1:{PortOf(asked) + 3}"]);
        JsonArray listed = await command.ExitCodeAsync() == 0 ? JsonNode.Parse(command.Output)!["silos"]!.AsArray() : [];
        string NameOf(JsonNode silo) => Silos.Single(name => PortOf(name) + 2 == IPEndPoint.Parse((string)silo["address"]!).Port);
        return listed.Where(silo => (string?)silo!["status"] == "active")
            .ToDictionary(silo => NameOf(silo!), silo => silo!["grains_by_type"]!);
    }

    /// <summary>Null while the silo cannot answer.</summary>
    public async Task<JsonNode?> TryGetAsync(string route, string silo = "silo1")
    {
        try
        {
            return JsonNode.Parse(await _http.GetStringAsync(new Uri($"http://127.0.0.1:{PortOf(silo)}{route}")));
        }
        catch (Exception failure) when (failure is HttpRequestException or TaskCanceledException)
        {
            return null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await SignalAsync("KILL", Silos);
        await RunAsync("down");
        _http.Dispose();
        _folder.Dispose();
    }

    private int PortOf(string silo) => _basePort + (PortsPerSilo * Array.IndexOf(Silos, silo));
}
