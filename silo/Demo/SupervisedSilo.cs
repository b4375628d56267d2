using System.Diagnostics;
using IoTRan.Silo.Hosting;
using IoTRan.WebConsole.Demo;

namespace IoTRan.Silo.Demo;

/// <summary>A silo in a process of its own, which is started again whenever it dies.</summary>
internal sealed class SupervisedSilo(string name, SiloSettings settings, ProcessStartInfo start, Action<string> notify)
{
    private const int LastLinesShown = 5;

    // Long enough to see its stations start on the others.
    private static readonly TimeSpan RestartAfter = TimeSpan.FromSeconds(8);

    private readonly TaskCompletionSource _firstReady = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _gate = new();
    private Process? _process;
    private bool _isReady;
    private volatile bool _isKilled;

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
            _isKilled = true;
            _process?.Kill();
        }
    }

    /// <summary>Its data ends with the demo, so at the end it is simply killed.</summary>
    public async Task RunAsync(CancellationToken end)
    {
        await using CancellationTokenRegistration killing = end.Register(Kill);
        while (!end.IsCancellationRequested)
        {
            string lastWords = await RunOnceAsync(end);
            if (_firstReady.TrySetException(new IOException($"{name} did not start.{lastWords}")))
            {
                return;
            }

            // Ctrl-C reaches the silos too, and the demo is then about to end.
            await Task.Delay(RestartAfter, end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!end.IsCancellationRequested)
            {
                notify($"{name} has ended, and is started again.{lastWords}");
            }
        }
    }

    // The others log hundreds of lines when one dies. The dashboard's Log Stream has them, so only the last are kept.
    private static async Task<string> LastLinesOfAsync(StreamReader log)
    {
        Queue<string> lines = [];
        while (await log.ReadLineAsync() is { } line)
        {
            lines.Enqueue(line);
            if (lines.Count > LastLinesShown)
            {
                lines.Dequeue();
            }
        }

        return string.Concat(lines.Select(line => $"\n  {line}"));
    }

    private async Task<string> RunOnceAsync(CancellationToken end)
    {
        using Process process = Process.Start(start)!;
        _isKilled = false;
        Note(process, isReady: false);
        if (end.IsCancellationRequested)
        {
            Kill();
        }

        Task<string> logging = LastLinesOfAsync(process.StandardError);

        // A silo prints its addresses once it is ready, and nothing else.
        while (await process.StandardOutput.ReadLineAsync(CancellationToken.None) is not null)
        {
            Note(process, isReady: true);
            _firstReady.TrySetResult();
        }

        await Task.WhenAll(logging, process.WaitForExitAsync(CancellationToken.None));
        Note(process: null, isReady: false);
        return _isKilled ? "" : await logging;
    }

    private void Note(Process? process, bool isReady)
    {
        lock (_gate)
        {
            (_process, _isReady) = (process, isReady);
        }
    }
}
