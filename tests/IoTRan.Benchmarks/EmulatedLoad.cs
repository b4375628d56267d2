using System.Diagnostics;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Benchmarks;

/// <summary>A fresh silo and iotran emulate as two processes, watched from outside while they run.</summary>
internal sealed class EmulatedLoad : IDisposable
{
    private readonly SiloProcess _silo = new();
    private RunningProgram? _emulator;

    public RunningProgram Silo => _silo.Program;

    public Uri Address => _silo.Http.BaseAddress!;

    public RunningProgram Emulator => _emulator!;

    /// <summary>From the emulator's start until its network was ready.</summary>
    public TimeSpan Creation { get; private set; }

    /// <summary>Returns once the radios have reported for this long.</summary>
    public async Task StartAsync(double warmUpSeconds, params IEnumerable<string> options)
    {
        await _silo.StartAsync();
        long start = Stopwatch.GetTimestamp();
        _emulator = _silo.Iotran(["emulate", "--json", .. options]);
        while (!_emulator.Errors.Contains("Emulating"))
        {
            await Task.Delay(100);
            if (_emulator.HasExited)
            {
                throw new InvalidOperationException($"The emulator ended early: {_emulator.Errors}");
            }
        }

        Creation = Stopwatch.GetElapsedTime(start);
        await Task.Delay(TimeSpan.FromSeconds(warmUpSeconds));
    }

    /// <summary>What the silo does in the next so many seconds, by its own counts.</summary>
    public async Task<LoadRates> WatchAsync(double seconds)
    {
        (JsonNode before, TimeSpan cpuBefore, long start) =
            (await StatusAsync(), Silo.Usage().ProcessorTime, Stopwatch.GetTimestamp());
        await Task.Delay(TimeSpan.FromSeconds(seconds));
        JsonNode after = await StatusAsync();
        double elapsed = Stopwatch.GetElapsedTime(start).TotalSeconds;
        double PerSecond(string count) => ((double)after[count]! - (double)before[count]!) / elapsed;

        double cores = (Silo.Usage().ProcessorTime - cpuBefore).TotalSeconds / elapsed;
        return new LoadRates(PerSecond("rounds"), PerSecond("neighbour_messages"), PerSecond("dropped_reports"), cores);
    }

    /// <summary>Ends the emulator as Ctrl-C would, and gives its scoreboard.</summary>
    public async Task<JsonNode> FinishAsync()
    {
        Emulator.Terminate();
        await Emulator.ExitCodeAsync();
        return JsonNode.Parse(Emulator.Output)!;
    }

    public Task<JsonNode> GetAsync(string route) => _silo.GetAsync($"/v1/networks/emulated/{route}");

    public void Dispose()
    {
        _emulator?.Dispose();
        _silo.Dispose();
    }

    private Task<JsonNode> StatusAsync() => GetAsync("status");
}

/// <summary>Each per second. Cores is the silo's processor time.</summary>
internal sealed record LoadRates(double Rounds, double Messages, double Dropped, double Cores);
