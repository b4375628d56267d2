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

    public Task InitializeAsync() => Process.StartAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Process.Dispose();
}
