using System.Diagnostics;
using IoTRan.Silo.Hosting;

namespace IoTRan.Silo.Demo;

/// <summary>One of the demo's silos, as the console lists it.</summary>
/// <param name="Name">"silo1" and so on.</param>
/// <param name="Address">Where the other silos reach it, which is what a status calls it.</param>
/// <param name="Console">Its own console.</param>
/// <param name="Pid">Null while it is down.</param>
/// <param name="State">"starting", "running" or "down".</param>
internal sealed record SiloView(string Name, string Address, Uri Console, int? Pid, string State);

/// <summary>A silo in a process of its own, which is started again whenever it dies.</summary>
internal sealed class SupervisedSilo(string name, SiloSettings settings, ProcessStartInfo start, Action<string> notify)
{
    // Long enough to see its stations start on the others.
    private static readonly TimeSpan RestartAfter = TimeSpan.FromSeconds(8);

    private readonly TaskCompletionSource _firstReady = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();
    private Process? _process;
    private bool _isReady;

    public SiloSettings Settings => settings;

    /// <summary>Fails if the first process ends without becoming ready.</summary>
    public Task FirstReady => _firstReady.Task;

    public SiloView View()
    {
        lock (_gate)
        {
            string state = _process is null ? "down" : _isReady ? "running" : "starting";
            return new(name, $"{settings.Advertised}:{settings.SiloPort}", settings.HttpAddress, _process?.Id, state);
        }
    }

    /// <summary>As kill -9 would.</summary>
    public void Kill()
    {
        lock (_gate)
        {
            _process?.Kill();
        }
    }

    /// <summary>Its data ends with the demo, so at the end it is simply killed.</summary>
    public async Task RunAsync(CancellationToken end)
    {
        await using CancellationTokenRegistration killing = end.Register(Kill);
        while (!end.IsCancellationRequested)
        {
            int exitCode = await RunOnceAsync(end);
            if (_firstReady.TrySetException(new IOException($"{name} ended as it started, with exit code {exitCode}.")))
            {
                return;
            }

            // Ctrl-C reaches the silos too, and the demo is then about to end.
            await Task.Delay(RestartAfter, end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!end.IsCancellationRequested)
            {
                notify($"{name} has ended, and is started again.");
            }
        }
    }

    private async Task<int> RunOnceAsync(CancellationToken end)
    {
        using Process process = Process.Start(start)!;
        Note(process, isReady: false);
        if (end.IsCancellationRequested)
        {
            Kill();
        }

        Task logging = PassLogOnAsync(process.StandardError, end);

        // A silo prints its addresses once it is ready, and nothing else.
        while (await process.StandardOutput.ReadLineAsync(CancellationToken.None) is not null)
        {
            Note(process, isReady: true);
            _firstReady.TrySetResult();
        }

        await Task.WhenAll(logging, process.WaitForExitAsync(CancellationToken.None));
        Note(process: null, isReady: false);
        return process.ExitCode;
    }

    private async Task PassLogOnAsync(StreamReader log, CancellationToken end)
    {
        while (await log.ReadLineAsync(CancellationToken.None) is { } line)
        {
            if (!end.IsCancellationRequested)
            {
                notify($"{name}: {line}");
            }
        }
    }

    private void Note(Process? process, bool isReady)
    {
        lock (_gate)
        {
            (_process, _isReady) = (process, isReady);
        }
    }
}
