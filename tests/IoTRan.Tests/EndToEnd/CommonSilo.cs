using IoTRan.Tests.Support;

namespace IoTRan.Tests.EndToEnd;

/// <summary>
/// One silo process for all the live classes that use it, at the same time. Their networks' names must differ, and a
/// class that restarts its silo needs a <see cref="SharedSilo"/> instead.
/// </summary>
public sealed class CommonSilo : IAsyncLifetime
{
    private static readonly Lazy<SiloProcess> Silo = new();
    private static readonly Lazy<Task> Started = new(() => SharedSilo.StartWarmAsync(Silo.Value, "warm-up"));

    internal SiloProcess Process { get; } = Silo.Value;

    public static void Stop()
    {
        if (Silo.IsValueCreated)
        {
            Silo.Value.Dispose();
        }
    }

    public Task InitializeAsync() => Started.Value;

    public Task DisposeAsync() => Task.CompletedTask;
}
