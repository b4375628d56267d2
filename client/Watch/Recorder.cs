using System.Buffers;
using System.Text;
using System.Text.Json;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Formats;

namespace IoTRan.Cli;

/// <summary>Keeps asking for a network's reports, and writes them out. It outlasts a restart of the silos.</summary>
internal sealed class Recorder(OperatorConnection connection, string network, TextWriter notices)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    // Silos hear of a recorder, and pass their reports on, several times in this while.
    private static readonly TimeSpan Spread = TimeSpan.FromMilliseconds(600);
    private static readonly TimeSpan LastCallsLimit = TimeSpan.FromSeconds(3);

    private readonly ArrayBufferWriter<byte> _line = new();
    private string _cursor = "";
    private long _latestUnixMs;
    private bool _isFailing;

    public long Saved { get; private set; }

    public long Lost { get; private set; }

    /// <summary>Fails if there is no silo or no such network, before any file is made.</summary>
    public async Task StartAsync(CancellationToken cancellation)
    {
        _cursor = (await AskAsync(cancellation)).Cursor;
        await Task.Delay(Spread, cancellation);
        notices.WriteLine($"Recording {network}. Ctrl-C ends it.");
    }

    public async Task RunAsync(TextWriter output, TimeSpan duration, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(duration);
        while (!stop.IsCancellationRequested)
        {
            if (!await TryCopyAsync(output, stop.Token))
            {
                await Task.Delay(Pause, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        // What radios sent just before the end is still on its way.
        await Task.Delay(Spread, CancellationToken.None);
        using var last = new CancellationTokenSource(LastCallsLimit);
        await TryCopyAsync(output, last.Token);
    }

    /// <summary>True if there may be more at once.</summary>
    private async Task<bool> TryCopyAsync(TextWriter output, CancellationToken stop)
    {
        ListReportsResponse page;
        try
        {
            page = await AskAsync(stop);
        }
        catch (Exception failure) when (failure is ControllerException or OperationCanceledException)
        {
            if (!_isFailing && failure is ControllerException)
            {
                notices.WriteLine($"Warning: {failure.Message} Still trying.");
            }

            _isFailing = true;
            return false;
        }

        if (page.Interrupted)
        {
            notices.WriteLine("Warning: the recording has a gap here, as it was interrupted.");
        }

        foreach (RecordedReport recorded in page.Reports)
        {
            output.WriteLine(LineOf(recorded));
        }

        await output.FlushAsync(CancellationToken.None);
        (_cursor, _isFailing, Saved, Lost) = (page.Cursor, false, Saved + page.Reports.Count, Lost + (long)page.Lost);
        return page.Reports.Count > 0;
    }

    private Task<ListReportsResponse> AskAsync(CancellationToken cancellation) => connection.CallAsync(
        (silo, options) => silo.ListReportsAsync(new() { Network = network, Cursor = _cursor }, options), cancellation);

    private string LineOf(RecordedReport recorded)
    {
        // Silos' batches overlap in time, and a replay takes a step back for a clock that was set.
        _latestUnixMs = Math.Max(_latestUnixMs, recorded.UnixMs);
        _line.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(_line))
        {
            FeedLineWriter.Write(json, recorded.Report, _latestUnixMs);
        }

        return Encoding.UTF8.GetString(_line.WrittenSpan);
    }
}
