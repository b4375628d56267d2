using System.Text.Json.Nodes;

namespace IoTRan.Tests.Support;

/// <summary>iotran-silo as a real process, on loopback ports and in a data folder of its own, and iotran pointed at it.</summary>
internal sealed class SiloProcess : IDisposable
{
    private readonly int[] _ports = [.. Enumerable.Range(Ports.FreeRun(4), 4)];
    private readonly ScratchFolder _data = new();
    private RunningProgram? _program;

    public SiloProcess() => Http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri($"http://127.0.0.1:{_ports[0]}"),
    };

    public HttpClient Http { get; }

    public Uri Grpc => new($"http://127.0.0.1:{_ports[1]}");

    public string Gateway => $"127.0.0.1:{_ports[3]}";

    public RunningProgram Program => _program ?? throw new InvalidOperationException("The silo has not been started.");

    public string DataFolder => _data.Path;

    /// <summary>Beyond its ports and its folder.</summary>
    public string[] MoreOptions { get; set; } = [];

    public (string Name, string? Value)[] Variables { get; init; } = [];

    /// <summary>A program and its arguments that run the silo in their turn, such as a shell that sets a limit.</summary>
    public string[] Launcher { get; set; } = [];

    public string[] Options =>
    [
        "--http-port", $"{_ports[0]}", "--grpc-port", $"{_ports[1]}",
        "--silo-port", $"{_ports[2]}", "--gateway-port", $"{_ports[3]}",
        "--data", _data.Path, "--first-start",
    ];

    /// <summary>Starts it, or kills it and starts it again on the same ports and data.</summary>
    public async Task StartAsync()
    {
        _program?.Dispose();
        string[] command = [.. Launcher, "dotnet", .. RunningProgram.Ours("iotran-silo", [.. Options, .. MoreOptions])];
        _program = new RunningProgram(command[0], command[1..], Variables);
        while (!_program.Output.Contains("is ready"))
        {
            await Task.Delay(20);
            if (_program.HasExited)
            {
                throw new InvalidOperationException($"The silo did not start: {_program.Errors}");
            }
        }
    }

    public RunningProgram Iotran(params IEnumerable<string> arguments) => IotranCommand.Start(arguments, Grpc);

    /// <summary>As a real process, for a test that kills it or sends it a signal.</summary>
    public RunningProgram IotranProcess(params IEnumerable<string> arguments) =>
        new("dotnet", RunningProgram.Ours("iotran", arguments), Grpc);

    /// <summary>Runs a command that must succeed, with --json.</summary>
    public async Task<JsonNode> JsonAsync(params IEnumerable<string> arguments)
    {
        using RunningProgram command = Iotran([.. arguments, "--json"]);
        return await command.ExitCodeAsync(TimeSpan.FromMinutes(15)) == 0
            ? JsonNode.Parse(command.Output)!
            : throw new InvalidOperationException($"iotran {string.Join(' ', arguments)} failed: {command.Errors}");
    }

    // A file for each call, since several test classes may use this silo at once.
    public Task<JsonNode> ApplyAsync(string networkJson) =>
        JsonAsync("network", "apply", _data.Write($"network-{Guid.NewGuid():N}.json", networkJson));

    public async Task<JsonNode> GetAsync(string route) => JsonNode.Parse(await Http.GetStringAsync(route))!;

    public void Dispose()
    {
        _program?.Dispose();
        Http.Dispose();
        _data.Dispose();
    }
}
