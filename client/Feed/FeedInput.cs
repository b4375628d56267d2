using System.Runtime.CompilerServices;
using System.Threading.Channels;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>The feed's input, parsed. A bad line is shown to the user, counted at the silo, and left out.</summary>
internal sealed class FeedInput(
    FeedSettings settings, IEnumerable<List<InputLine>> batches, RadioAgent agent, FeedLog log)
{
    private const int MostLinesBeforeFirstReport = 20;
    private const string Unrecognised = "neither a JSON object nor a row of rtl_power, hackrf_sweep or soapy_power.";

    // Lines cross threads a whole read at a time, since waking a thread costs more than parsing a line. Only one read
    // waits, because a line's age counts from when it is handed on.
    private readonly Channel<List<InputLine>> _reads = Channel.CreateBounded<List<InputLine>>(capacity: 1);
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<InputLine> _lookedAt = [];
    private readonly LoRaFeed _uplinks = new(settings, log);
    private bool _hasInput = settings.IsRecording;
    private bool _hasUsedAny;

    /// <summary>Completes once every line has been handed on.</summary>
    public Task Ended => _ended.Task;

    /// <summary>Starts to read, and looks ahead to the first line of either format.</summary>
    public async Task<bool> IsSweepAsync(CancellationToken cancellation)
    {
        if (settings.UplinksPath is not null)
        {
            return false;
        }

        // A thread of its own, because a read from a quiet pipe cannot be cancelled.
        new Thread(() => ReadLines(cancellation)) { IsBackground = true, Name = "Feed input" }.Start();
        await foreach (List<InputLine> lines in _reads.Reader.ReadAllAsync(cancellation))
        {
            _hasInput = true;
            foreach ((int index, InputLine line) in lines.Index())
            {
                bool isJson = line.Text.StartsWith('{') || LoRaFeed.MayStart(line.Text);
                if (isJson || SweepRowParser.Resembles(line.Text))
                {
                    _lookedAt.AddRange(lines[index..]);
                    return !isJson;
                }

                // A live radio may yet make sense, but a file that goes on like this is the wrong file.
                if (settings.IsRecording)
                {
                    _lookedAt.Add(_lookedAt.Count < MostLinesBeforeFirstReport ? line : throw WrongFile());
                    continue;
                }

                string reason =
                    line.Fault ?? (line.Text.Any(JsonMessages.IsBinary) ? JsonMessages.Protobuf : Unrecognised);
                await agent.ReportAsync(log.Unreadable(line.Number, reason), cancellation);
            }
        }

        return settings.IsRecording ? throw WrongFile() : false;
    }

    /// <summary>The radios' own reports, and those that LoRaWAN messages give.</summary>
    public async IAsyncEnumerable<FeedLine> ReadReportsAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        IAsyncEnumerable<FeedLine> lines = settings.UplinksPath is { } path
            ? _uplinks.ReadRecording(path, cancellation).Select(Read).ToAsyncEnumerable()
            : ReadAllAsync(cancellation).SelectMany(Read);
        await foreach (FeedLine line in lines)
        {
            yield return line;
            yield return _uplinks.TakeReports(hasEnded: false);
        }

        foreach (InputLine message in _uplinks.FinishFrames())
        {
            yield return Read(message);
        }

        yield return _uplinks.TakeReports(hasEnded: true);
        _uplinks.SumUp();
        _ended.SetResult();
    }

    public async IAsyncEnumerable<(long Line, SweepRow Row)> ReadRowsAsync(
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (List<InputLine> lines in ReadAllAsync(cancellation))
        {
            foreach (InputLine line in lines)
            {
                SweepRow? row = null;
                try
                {
                    row = SweepRowParser.Parse(line.Checked());
                }
                catch (BadLineException fault)
                {
                    await agent.ReportAsync(log.Unreadable(line.Number, fault.Message), cancellation);
                }

                if (row is not null)
                {
                    _hasUsedAny = true;
                    yield return (line.Number, row);
                }
            }
        }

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

    private BadInputException WrongFile() => new(_lookedAt is [var first, ..]
        ? $"{settings.InputName}, line {first.Number}: {first.Fault ?? Unrecognised} Check the file."
        : $"{settings.InputName}: empty. Check the file.");

    private void ReadLines(CancellationToken cancellation)
    {
        try
        {
            foreach (List<InputLine> lines in batches.Where(lines => lines.Count > 0))
            {
                _reads.Writer.WriteAsync(lines, cancellation).AsTask().GetAwaiter().GetResult();
            }

            _reads.Writer.Complete();
        }
        catch (Exception failure)
        {
            // Thrown again where the lines are taken.
            _reads.Writer.Complete(failure);
        }
    }

    // An empty list is a pause, in which the reports that uplinks have given must still go out.
    private async IAsyncEnumerable<List<InputLine>> ReadAllAsync(
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        yield return _lookedAt;
        while (true)
        {
            Task<bool> hasLines = _reads.Reader.WaitToReadAsync(cancellation).AsTask();
            while (_uplinks.HasReports && !hasLines.IsCompleted
                && await Task.WhenAny(hasLines, Task.Delay(LoRaFeed.Batch, settings.Time, cancellation)) != hasLines)
            {
                yield return [];
            }

            if (!await hasLines)
            {
                yield break;
            }

            yield return await _reads.Reader.ReadAsync(cancellation);
        }
    }

    private IEnumerable<FeedLine> Read(List<InputLine> lines) =>
        lines.SelectMany(_uplinks.Frame).Select(Read).DefaultIfEmpty(FeedLine.Empty);

    private FeedLine Read(InputLine message)
    {
        try
        {
            if (LoRaParser.Resembles(message.Checked().Text) && !FeedLineParser.Resembles(message.Text))
            {
                return new FeedLine([.. LoRaParser.Parse(message).SelectMany(each => Read(each).Reports)]);
            }

            FeedLine line = FeedLineParser.Parse(message.Text, settings.Station, settings.OffsetDb);
            foreach (Report report in line.Reports)
            {
                report.Id = (ulong)message.Number;
            }

            _hasUsedAny = true;
            return line;
        }
        catch (BadLineException fault)
        {
            return new FeedLine(log.Unreadable(message.Number, fault.Message));
        }
    }

    private FeedLine Read(LoRaMessage message) =>
        _uplinks.Take(message) is { } fault ? new FeedLine(log.Unreadable(message.Line, fault)) : FeedLine.Empty;
}
