namespace IoTRan.Silo.Hosting;

/// <summary>Leaves the signals to the command line, so that the demo can print its scoreboard before a host stops.</summary>
internal sealed class CommandLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
