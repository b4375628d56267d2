using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>Picks LoRaWAN messages out of the feed's input, and makes stations' reports of them.</summary>
internal sealed class LoRaFeed(FeedSettings feed, FeedLog log)
{
    /// <summary>How long a burst of uplinks may gather into one report.</summary>
    public static readonly TimeSpan Batch = TimeSpan.FromMilliseconds(200);

    private readonly JsonMessages _messages = new();
    private readonly SkipTally _skipped = new();
    private readonly LoRaReporter _reporter = new(feed.Receptions, feed.SlotLength, feed.ForgetAfter);
    private readonly PowerAssumptions _assumptions = new(feed.InputName, feed.Receptions);
    private readonly LiveHealth _health = new(feed.InputName, feed.Time);

    private long? _batchStartMs;
    private DateTime? _latest;

    public bool HasReports => _reporter.Stations.Count > 0;

    public IEnumerable<string> Stations => _reporter.Stations;

    // When a recording is read says nothing of when its uplinks were sent.
    private DateTime? Now => feed.IsRecording ? null : feed.Time.GetUtcNow().UtcDateTime;

    /// <summary>Whether the line may start a message, other than one of the feed's own.</summary>
    public static bool MayStart(string text) => text == "{"
        || (text.StartsWith('[') && text.AsSpan(1).TrimStart() is [] or ['{', ..])
        || JsonMessages.HasTopic(text)
        || LoRaParser.Resembles(text);

    /// <summary>Joins the lines of a message that has several, and takes a topic off. Other lines pass unchanged.</summary>
    public List<InputLine> Frame(InputLine line)
    {
        if (line.Fault is not null)
        {
            return [.. FinishFrames(), line];
        }

        bool endsList = _latest is not null && line.Text is "]" or "," or "],";
        bool isBinary = !line.Text.StartsWith('{') && line.Text.Any(JsonMessages.IsBinary);
        return _messages.IsInMessage || endsList || isBinary || MayStart(line.Text) ? _messages.Add(line) : [line];
    }

    public List<InputLine> FinishFrames() => _messages.Add([], isLast: true);

    /// <summary>Null, or what is wrong with it. A malformed reception costs only itself.</summary>
    public string? Take(LoRaMessage message)
    {
        if (message.Fault is not null)
        {
            return message.Fault.Message;
        }

        _latest = message.Uplink?.Time ?? _latest ?? feed.Time.GetUtcNow().UtcDateTime;
        if (message.Uplink is not { } uplink)
        {
            _skipped.Add(message.WhyLeftOut.Reason, "");
            return null;
        }

        UnusedReception[] unused = [.. uplink.Unused.Where(feed.Receptions.Concerns)];
        Array.ForEach(unused, each => _skipped.Add(each.Reason, ""));
        _assumptions.NewWith(uplink).ForEach(warning => log.Say($"Warning: {warning}"));
        _batchStartMs ??= feed.Time.MonotonicMs;
        try
        {
            if (!_reporter.Add(message.Line, uplink, Now) && unused.Length == 0)
            {
                _skipped.Add("repeated", "");
            }
        }
        catch (BadLineException pastLimit)
        {
            return pastLimit.Message;
        }

        return Array.Find(unused, each => each.IsMalformed) is { } malformed
            ? $"{malformed.Message} Only this reception is left out."
            : null;
    }

    /// <summary>Nothing until a batch is due. A recording at full speed is one batch.</summary>
    public FeedLine TakeReports(bool hasEnded)
    {
        bool isBatchOver = !feed.IsRecording && feed.Time.MonotonicMs - _batchStartMs >= Batch.TotalMilliseconds;
        if (!HasReports || !(hasEnded || feed.PacesUplinks || isBatchOver))
        {
            return FeedLine.Empty;
        }

        _batchStartMs = feed.Time.MonotonicMs;
        var line = new FeedLine(
            [.. _reporter.TakeReports(Now, hasEnded), .. _health.TakeReports(_reporter.Frames, Now, hasEnded)]);
        return feed.PacesUplinks && line.Reports.Count > 0
            ? line with { UnixMs = (long)(_latest!.Value - DateTime.UnixEpoch).TotalMilliseconds }
            : line;
    }

    /// <summary>
    /// The messages of the file or folder, in the order of their times. One with no time follows the one before.
    /// </summary>
    public IEnumerable<LoRaMessage> ReadRecording(string path, CancellationToken cancellation)
    {
        bool isFolder = Directory.Exists(path);
        using TextInput? single = isFolder ? null : TextInput.Open(path, feed.Reading);
        List<(DateTime Time, LoRaMessage Message)> messages = [];
        var recording = new LoRaRecording(path);
        foreach (TextInput file in single is null ? LoRaFiles.In(path, feed.Reading, _skipped) : [single])
        {
            foreach (LoRaMessage message in recording.Read(file))
            {
                cancellation.ThrowIfCancellationRequested();
                DateTime time = message.Uplink?.Time ?? messages.LastOrDefault().Time;
                messages.Add((time, isFolder ? InFolder(message, file.Name) : message));
            }
        }

        return messages.OrderBy(each => each.Time).Select(each => each.Message);
    }

    public void SumUp()
    {
        if (_reporter.Uplinks + _skipped.Count > 0)
        {
            string skips = _skipped.Count == 0 ? "" : $" Skipped: {_skipped.Summary}.";
            string stations = Words.Count(_reporter.Stations.Count, "station");
            log.Say($"{Words.Count(_reporter.Uplinks, "uplink")}, heard at {stations}.{skips}");
        }
    }

    // A line's number says nothing without its file.
    private static LoRaMessage InFolder(LoRaMessage message, string file)
    {
        string Placed(string text) => $"{file}, line {message.Line}: {text}";
        UnusedReception PlacedReception(UnusedReception unused) => unused with { Message = Placed(unused.Message) };

        return message with
        {
            Line = 0,
            Fault = message.Fault is { } fault ? new(Placed(fault.Message)) : null,
            Uplink = message.Uplink is { Unused: [_, ..] } uplink
                ? uplink with { Unused = [.. uplink.Unused.Select(PlacedReception)] }
                : message.Uplink,
        };
    }
}
