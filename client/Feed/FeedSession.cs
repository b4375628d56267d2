using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Formats;

namespace IoTRan.Cli;

/// <summary>One run of the feed: it sends the input, waits for the decisions to settle, and leaves.</summary>
internal sealed class FeedSession(FeedSettings settings, RadioAgent agent, FeedPrinter printer, FeedLog log)
{
    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan FlushLimit = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan SettleLimit = TimeSpan.FromSeconds(5);

    private bool _hasMeasurements;

    public static async Task RunAsync(
        FeedSettings settings, Stream source, TextWriter output, TextWriter error, CancellationToken cancellation)
    {
        var log = new FeedLog(error, settings.InputName);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var printer = new FeedPrinter(output, log);
        await using var agent = new RadioAgent(
            settings.Servers, settings.Network, printer, allocatorOnly: settings.IsAllocatorOnly,
            sensorOnly: settings.IsSensorOnly);
        try
        {
            Task feeding = new FeedSession(settings, agent, printer, log).FeedAsync(source, stop.Token);
            await await Task.WhenAny(feeding, agent.ListenerFailure);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C is the usual end of a live feed.
        }
        catch (IOException) when (agent.ListenerFailure.IsFaulted)
        {
            log.Say("Standard output is closed, so the feed ends.");
        }
        finally
        {
            await stop.CancelAsync();
        }

        log.SumUp(agent.DroppedReports + agent.WaitingWindows);
    }

    private async Task FeedAsync(Stream source, CancellationToken cancellation)
    {
        if (settings.Station is { } station)
        {
            agent.Attach(station);
        }

        // A file can be read faster than a connection is made, and its first reports would then be dropped.
        if (settings.IsRecording)
        {
            Task network = agent.WaitForNetworkAsync(cancellation);
            await Task.WhenAny(network, Task.Delay(ConnectLimit, settings.Time, cancellation));
        }

        var text = new TextInput(source, settings.InputName, settings.Reading);
        var input = new FeedInput(settings, LineReader.ReadBatches(text), agent, log);
        Task sending = SendAsync(input, cancellation);
        await await Task.WhenAny(sending, input.Ended);

        // A sweep's rows may still be waiting for the network's channels, and that wait counts towards the limit.
        Task settling = SettleAfterAsync(sending, cancellation);
        TimeSpan waited;
        bool isFlushed;
        do
        {
            isFlushed = await TryFlushAsync(cancellation);
            waited = await WaitForAsync(settling, cancellation);
        }
        while (isFlushed && !settling.IsCompleted && agent.IsBehind);

        if (agent.Welcome is null)
        {
            throw new ControllerException(agent.HasReachedSilo
                ? $"Nothing was sent: the input ended, and there is still no network {UserText.Quote(settings.Network)}."
                : $"No silo answered at {ServerList.Describe(settings.Servers)}. Start iotran-silo, or give --server.");
        }

        if (!settling.IsCompletedSuccessfully)
        {
            log.Say($"The decisions had not settled {waited.TotalSeconds} s after the input ended.");
        }

        if (sending.IsCompletedSuccessfully)
        {
            input.RefuseIfNothingWasUsed();
        }
    }

    // Activity and a shared network's reports add up, so a slow silo gets time to take them, as long as it takes some.
    private async Task<bool> TryFlushAsync(CancellationToken cancellation)
    {
        Task flushing = agent.FlushAsync(cancellation);
        int waitingBefore;
        do
        {
            waitingBefore = agent.WaitingReports;
            await await Task.WhenAny(flushing, Task.Delay(FlushLimit, settings.Time, cancellation));
        }
        while (!flushing.IsCompleted && agent.WaitingReports < waitingBefore);

        return flushing.IsCompleted;
    }

    // A shared network waits for missing reports and then searches, so it gets longer, as long as its silo is there.
    private async Task<TimeSpan> WaitForAsync(Task settling, CancellationToken cancellation)
    {
        TimeSpan waited = TimeSpan.Zero;
        do
        {
            await await Task.WhenAny(settling, Task.Delay(SettleLimit, settings.Time, cancellation));
            waited += SettleLimit;
        }
        while (!settling.IsCompleted && waited < FlushLimit && agent is { Welcome.Shared: true, IsCaughtUp: true });

        return waited;
    }

    private async Task SettleAfterAsync(Task sending, CancellationToken cancellation)
    {
        await sending;
        await agent.SettleAsync(Timeout.InfiniteTimeSpan, cancellation);
    }

    private async Task SendAsync(FeedInput input, CancellationToken cancellation)
    {
        if (await input.IsSweepAsync(cancellation))
        {
            await new SweepFeed(settings, agent, log).SendAsync(input, cancellation);
            return;
        }

        var pacer = new ReplayPacer(settings.Speed, settings.Time);
        await foreach (FeedLine line in input.ReadReportsAsync(cancellation))
        {
            if (line.UnixMs is { } unixMs)
            {
                await pacer.WaitForAsync(TimeSpan.FromMilliseconds(unixMs), cancellation);
            }

            foreach (Report report in line.Reports)
            {
                report.Energy?.AheadMs = (ulong)pacer.AheadMs;
                _hasMeasurements |= report.Energy is not null;
                await agent.ReportAsync(WouldBlockLiveFeed(report) ? log.Overflow(report) : report, cancellation);
            }

            if (line.Settle is { } request)
            {
                printer.OnSettled(request, await agent.SettleAsync(FlushLimit, cancellation));
            }
        }
    }

    // A feed that waits reads no more, so live measurements would go stale and cost stations their channels.
    private bool WouldBlockLiveFeed(Report report) =>
        report.Activity is not null && _hasMeasurements && !settings.IsRecording
        && agent.Welcome is not { Shared: true } && !agent.HasRoomForActivity(report.Station);
}
