using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using IoTRan.Formats;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Support;
using static IoTRan.Tests.EndToEnd.SharedSilo;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.Controls;

/// <summary>A silo that logs everything, as JSON.</summary>
public sealed class LoggingSilo : IAsyncLifetime, IDisposable
{
    internal SiloProcess Process { get; } =
        new() { Variables = [("IOTRAN_LOG_FORMAT", "json"), ("IOTRAN_LOG_LEVEL", "debug")] };

    public Task InitializeAsync() => StartWarmAsync(Process, "warm-up");

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Process.Dispose();
}

[Collection(LiveTests.Name)]
public sealed class ObservabilityTests(LoggingSilo shared) : IClassFixture<LoggingSilo>
{
    private const string Script = "<script>alert(1)</script>";
    private const string Pair = """{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 100, "y": 0}""";

    private readonly SiloProcess _silo = shared.Process;

    [Fact]
    public async Task MetricsLogsAndExports_TellWhatHappened_AndNamesStayText()
    {
        string stations =
            $$"""{"id": "{{Script}}", "x": 0, "y": 0}, {"id": "=1+1", "x": 9, "y": 0}, {"id": "mute", "x": 5, "y": 5}""";
        await _silo.PutAsync(Network("seen", stations));
        using var feed = new LiveFeed(_silo, "seen");
        feed.Measure(Script, -90, -90);
        feed.Measure("=1+1", -90, -90);
        feed.Write("""{"station": "stranger", "demand": 1}""");

        await UntilAsync(async () => await MetricAsync("iotran_refused_reports_total", "unknown_station") == 1
            && await MetricAsync("iotran_channels_held") == 2 && await MetricAsync("iotran_silent_stations") == 1
            && await MetricAsync("iotran_loop_latency_seconds_count") > 0);
        await UntilAsync(async () => (await _silo.AskAsync("events seen"))["events"].Texts("station").Distinct().Count() == 2);
        await _silo.AskAsync("drain seen --station =1+1");

        string metrics = await _silo.Http.GetStringAsync("/metrics");
        Assert.All(["iotran_missed_deadlines_total", "iotran_dropped_reports_total", "iotran_queue_depth"], name =>
            Assert.Contains(name, metrics));
        Assert.All(["agent", "stations", "activity", "heard", "uplink", "outbox", "solver", "storage"], queue =>
            Assert.Contains($"queue=\"{queue}\"", metrics));
        Assert.All(["alert", "1+1", "stranger"], name => Assert.DoesNotContain(name, metrics));
        Assert.Contains(",'=1+1,1,channel ", await _silo.Http.GetStringAsync("/v1/networks/seen/events.csv"));
        Assert.Contains(",anonymous,\"drained station", await _silo.Http.GetStringAsync("/v1/networks/seen/audit.csv"));

        IEnumerable<string?> Logged(string field) => _silo.Program.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => (string?)JsonNode.Parse(line)!["State"]?[field]);

        await UntilAsync(() => Logged("Station").Contains(Script) && Logged("What").Contains("drained station \"=1+1\""));
    }

    [Fact]
    public async Task StatusWatch_PrintsALineASecond()
    {
        await _silo.PutAsync(Network("watched", Pair));
        using RunningProgram watch = _silo.Iotran("status", "watched", "--watch", "--json");
        await UntilAsync(() => watch.Lines.Count > 0);

        await _silo.AskAsync("mode watched frozen");

        await UntilAsync(() => (string?)JsonNode.Parse(watch.Lines[^1])!["mode"] == "frozen");
        Assert.Equal("live", (string?)JsonNode.Parse(watch.Lines[0])!["mode"]);
    }

    [UnixFact]
    public async Task ARecording_ReplaysIntoANetworkWithOtherSettings()
    {
        using var folder = new ScratchFolder();
        string file = Path.Combine(folder.Path, "traffic.jsonl.gz");
        await _silo.PutAsync(Network("yesterday", Pair));
        await _silo.PutAsync(Network("stricter", Pair, """ "threshold_dbm": -80, "stale_after_ms": 600000, """));
        using var feed = new LiveFeed(_silo, "yesterday");
        feed.Write("""{"station": "a", "demand": 3}""");
        feed.Write("""{"station": "a", "heard": [{"device": "d1", "gain_db": -80.5}]}""");
        feed.Measure("a", -90, -70, -90, -40);
        await UntilAsync(() => feed.ChannelsOf("a") is [0, 1, 2]);

        using RunningProgram record = _silo.IotranProcess("record", "yesterday", "--out", file, "--seconds", "600");
        await UntilAsync(() => record.Errors.Contains("Recording"));
        await UntilAsync(() => Directory.GetFiles(folder.Path) is [string draft] && Saved(draft) is var text
            && text.Contains("heard") && text.Contains("demand") && text.Contains("energy"));
        Assert.False(File.Exists(file));
        record.Terminate();
        Assert.Equal(0, await record.ExitCodeAsync());
        CommandRun again = await _silo.RunAsync($"record yesterday --out {file}");
        using RunningProgram replay = _silo.Iotran("feed", "stricter", file);
        Assert.Equal(0, await replay.ExitCodeAsync());

        await UntilAsync(async () => (await _silo.AskAsync("show stricter channels"))["channels"]!["a"].Numbers() is [0, 2]);
        await UntilAsync(async () => (await _silo.AskAsync("show stricter slots"))["devices"]!["d1"] is not null);
        Assert.Equal(2, again.ExitCode);
    }

    // As much as has been flushed.
    private static string Saved(string file)
    {
        using Stream source = InputFile.Open(file);
        using var text = new MemoryStream();
        try
        {
            new GZipStream(source, CompressionMode.Decompress).CopyTo(text);
        }
        catch (InvalidDataException)
        {
            // It has no end yet.
        }

        return Encoding.UTF8.GetString(text.ToArray());
    }

    private async Task<double?> MetricAsync(string name, string label = "") =>
        (await _silo.Http.GetStringAsync("/metrics")).Split('\n')
            .Where(line =>
                line.StartsWith($"{name}{{", StringComparison.Ordinal) && line.Contains("\"seen\"") && line.Contains(label))
            .Select(line => (double?)double.Parse(line.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture))
            .FirstOrDefault();
}
