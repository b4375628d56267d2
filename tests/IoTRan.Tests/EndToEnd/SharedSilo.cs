using IoTRan.Tests.Support;

namespace IoTRan.Tests.EndToEnd;

/// <summary>One silo process for one class of tests, each of which has a network of its own.</summary>
public sealed class SharedSilo : IAsyncLifetime, IDisposable
{
    internal SiloProcess Process { get; } = new();

    /// <summary>A network of four channels, in which stations up to 200 m apart are neighbours.</summary>
    public static string Network(string name, string stations, string more = "") => $$"""
        {"name": "{{name}}", {{more}}
         "spectrum": {"start_hz": 5170000000, "channel_hz": 20000000, "channels": 4},
         "stations": [{{stations}}]}
        """;

    public Task InitializeAsync() => StartWarmAsync(Process, "warm-up");

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Process.Dispose();

    /// <summary>
    /// Starts a silo, gives it a network of two stations, and feeds it once. A silo compiles much code for its first
    /// call and stream, which on a busy machine takes longer than a command waits.
    /// </summary>
    internal static async Task StartWarmAsync(SiloProcess silo, string network, params string[] options)
    {
        async Task<bool> SucceedsAsync(string[] command, string input)
        {
            using RunningProgram run = silo.Iotran([.. command, "-", .. options]);
            run.WriteLine(input);
            run.EndInput();
            return await run.ExitCodeAsync() == 0;
        }

        const string Stations = """{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 900, "y": 0}""";
        await silo.StartAsync();
        await Patience.UntilAsync(() => SucceedsAsync(["network", "apply"], Network(network, Stations)));
        await Patience.UntilAsync(() => SucceedsAsync(["feed", network], """{"station": "a", "demand": 1}"""));
    }
}
