using System.Runtime.CompilerServices;
using System.Threading.Channels;
using IoTRan.Api;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>The feed's input, parsed. A bad line is shown to the user, counted at the controller, and left out.</summary>
internal sealed class FeedInput(FeedSettings settings, ChannelReader<InputLine> lines, RadioAgent agent, FeedLog log)
{
    private const int MostLinesBeforeFirstReport = 20;
    private const string Unrecognised = "neither a JSON object nor a row of rtl_power, hackrf_sweep or soapy_power.";

    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<InputLine> _lookedAt = [];
    private readonly LoRaFeed _uplinks = new(settings, log);
    private bool _hasInput = settings.IsRecording;
    private bool _hasUsedAny;

    /// <summary>Completes once every line has been handed on.</summary>
    public Task Ended => _ended.Task;

    /// <summary>Looks ahead to the first line of either format.</summary>
    public async Task<bool> IsSweepAsync(CancellationToken cancellation)
    {
        if (settings.Uplinks.RecordingPath is not null)
        {
            return false;
        }

        await foreach (InputLine line in lines.ReadAllAsync(cancellation))
        {
            _hasInput = true;
            bool isJson = line.Text.StartsWith('{') || LoRaFeed.MayStart(line.Text);
            if (isJson || SweepRowParser.Resembles(line.Text))
            {
                _lookedAt.Add(line);
                return !isJson;
            }

            // A live radio may yet make sense, but a file that goes on like this is the wrong file.
            if (!settings.IsRecording)
            {
                await RefuseAsync(line.Number, line.Fault ?? WhyUnknown(line.Text), cancellation);
                continue;
            }

            _lookedAt.Add(line);
            if (_lookedAt.Count > MostLinesBeforeFirstReport)
            {
                break;
            }
        }

        string problem = _lookedAt is [var first, ..] ? $", line {first.Number}: {first.Fault ?? Unrecognised}" : ": empty.";
        return settings.IsRecording ? throw new BadInputException($"{settings.InputName}{problem} Check the file.") : false;
    }

    /// <summary>The radios' own reports, and those that LoRaWAN messages give.</summary>
    public async IAsyncEnumerable<(long Line, FeedLine Value)> ReadReportsAsync(
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach ((long line, Func<FeedLine?> read) in MessagesAsync(cancellation))
        {
            if (await TryAsync(line, read, cancellation) is { } report)
            {
                yield return (line, report);
            }

            foreach ((long, FeedLine) made in _uplinks.TakeReports(hasEnded: false))
            {
                yield return made;
            }
        }

        foreach ((long, FeedLine) made in _uplinks.TakeReports(hasEnded: true))
        {
            yield return made;
        }

        _uplinks.SumUp();
        _ended.SetResult();
    }

    public async IAsyncEnumerable<(long Line, SweepRow Value)> ReadRowsAsync(
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        // A sweep has millions of rows, so this waits only when none is ready.
        IEnumerable<InputLine> ready = _lookedAt;
        do
        {
            foreach (InputLine line in ready)
            {
                if (await TryAsync(line.Number, () => SweepRowParser.Parse(Sound(line)), cancellation) is { } row)
                {
                    yield return (line.Number, row);
                }
            }

            ready = ReadyLines();
        }
        while (await lines.WaitToReadAsync(cancellation));

        _ended.SetResult();
    }

    /// <summary>An empty pipe is no fault: it only listens for a moment.</summary>
    public void RefuseIfNothingWasUsed()
    {
        if (_hasInput && !_hasUsedAny && _uplinks.Stations.All(log.IsUnknown))
        {
            throw new BadInputException(_uplinks.HasReports
                ? $"{settings.InputName}: none of its gateways is a station of {settings.Network}. "
                    + "Name the stations as iotran inspect lists them, or give --gateway ID=STATION."
                : $"{settings.InputName}: nothing in it could be used, so nothing was reported.");
        }
    }

    private static string WhyUnknown(string text) => text.Any(JsonFramer.IsBinary) ? JsonFramer.Protobuf : Unrecognised;

    private static InputLine Sound(InputLine line) => line.Fault is null ? line : throw new BadLineException(line.Fault);

    private IEnumerable<InputLine> ReadyLines()
    {
        while (lines.TryRead(out InputLine? line))
        {
            yield return line;
        }
    }

    // Each is read by calling it, and gives null if it holds none of the radios' own reports.
    private async IAsyncEnumerable<(long Line, Func<FeedLine?> Read)> MessagesAsync(
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (settings.Uplinks.RecordingPath is { } path)
        {
            foreach (LoRaMessage message in _uplinks.ReadRecording(path, cancellation))
            {
                yield return (message.Line, () => Take(message));
            }

            yield break;
        }

        await foreach (InputLine? line in _lookedAt.ToAsyncEnumerable().Concat(LinesAndPausesAsync(cancellation)))
        {
            if (line is null)
            {
                yield return (0, () => null);
                continue;
            }

            foreach (InputLine message in _uplinks.Frame(line))
            {
                yield return (message.Number, () => Read(message));
            }
        }

        foreach (InputLine message in _uplinks.FinishFrames())
        {
            yield return (message.Number, () => Read(message));
        }
    }

    // Null for a pause, in which the reports that have gathered must still go out.
    private async IAsyncEnumerable<InputLine?> LinesAndPausesAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            Task<bool> hasLine = lines.WaitToReadAsync(cancellation).AsTask();
            while (_uplinks.HasReports && !hasLine.IsCompleted
                && await Task.WhenAny(hasLine, Task.Delay(LoRaFeed.Batch, cancellation)) != hasLine)
            {
                yield return null;
            }

            if (!await hasLine)
            {
                yield break;
            }

            yield return await lines.ReadAsync(cancellation);
        }
    }

    private FeedLine? Take(LoRaMessage message)
    {
        _uplinks.Take(message);
        return null;
    }

    private FeedLine? Read(InputLine message) =>
        _uplinks.TryTake(Sound(message)) ? null : FeedLineParser.Parse(message.Text, settings.Station, settings.OffsetDb);

    private async ValueTask<T?> TryAsync<T>(long line, Func<T?> read, CancellationToken cancellation)
        where T : class
    {
        try
        {
            T? value = read();
            _hasUsedAny |= value is not null;
            return value;
        }
        catch (BadLineException bad)
        {
            await RefuseAsync(line, bad.Message, cancellation);
            return null;
        }
    }

    private ValueTask RefuseAsync(long line, string reason, CancellationToken cancellation)
    {
        log.Refused(line, reason);
        return agent.ReportAsync(new() { Id = (ulong)line, Unreadable = reason }, cancellation);
    }
}
