using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Adapters.Mqtt;

/// <summary>
/// Tells a radio's new lines from those that a broker, or the radio's own client, has kept or repeated.
/// </summary>
public sealed class ReportFreshness(TimeProvider time)
{
    private const int MostRemembered = 20_000;
    private const int MostStamps = 200_000;
    private const long MostAheadMs = 60_000;

    private readonly Dictionary<(string Node, Report.ContentOneofCase Kind, uint Part), long> _newestStamps = [];
    private readonly Dictionary<Guid, int> _connectionOf = [];
    private readonly Queue<Guid> _oldestFirst = [];
    private readonly ConcurrentDictionary<string, long> _clockOffsetsMs = [];

    /// <summary>
    /// What a station's own clock reads, at the least, when ours reads so. A stamp is from before its line arrived, so
    /// an expiry that is stated by it errs early. For a radio that stamps nothing, it is our time of day.
    /// </summary>
    public long ToRadioUnixMs(string station, long clockMs) =>
        clockMs + _clockOffsetsMs.GetValueOrDefault(station, time.UnixMs - time.MonotonicMs);

    /// <summary>Why the line's reports must not be used, or null if they are new.</summary>
    public string? Check(FeedLine line, string text, BrokerMessage message, Welcome network)
    {
        if (line.Reports.Count == 0)
        {
            return null;
        }

        long waitedMs = time.MonotonicMs - message.ReceivedMs;
        long ageMs = Math.Max(waitedMs, time.UnixMs - line.UnixMs ?? 0);
        bool goesStale = !network.Shared && line.Reports.Any(report => report.Energy is not null);
        if (line.UnixMs - time.UnixMs > (goesStale ? network.StaleAfterMs : MostAheadMs))
        {
            return "unix_ms: it lies in the future. Set the clocks of the radio and of this machine.";
        }

        if (goesStale && ageMs > network.StaleAfterMs)
        {
            return "it is older than stale_after_ms. If it was sent just now, set the radio's clock.";
        }

        if (IsRepeat(line, text, message))
        {
            return "it has come before.";
        }

        if (line.UnixMs is not { } stamp)
        {
            return null;
        }

        if (line.Reports.Any(report => stamp < _newestStamps.GetValueOrDefault(KeyOf(report))))
        {
            return "a later report of its kind has come before it.";
        }

        // Only ids that no network has could fill it.
        if (_newestStamps.Count < MostStamps || _newestStamps.ContainsKey(KeyOf(line.Reports[0])))
        {
            line.Reports.ToList().ForEach(report => _newestStamps[KeyOf(report)] = stamp);
            if (goesStale)
            {
                _clockOffsetsMs[line.Station] = stamp - message.ReceivedMs;
            }
        }

        return null;
    }

    private static (string, Report.ContentOneofCase, uint) KeyOf(Report report) => (
        report.UplinkNode() ?? report.Station,
        report.ContentCase,
        report.Energy?.FirstChannel ?? report.Delivery?.Channel ?? 0);

    // A radio may well measure the same twice. So a line with no stamp is a repeat only where a client makes one: when
    // it sends again what the broker had not acknowledged before it was lost.
    private bool IsRepeat(FeedLine line, string text, BrokerMessage message)
    {
        if (line.UnixMs is null && !message.MayBeRepeat)
        {
            return false;
        }

        var digest = new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, 16));
        bool isKnown = _connectionOf.TryGetValue(digest, out int connection);
        _connectionOf[digest] = message.Connection;
        if (!isKnown)
        {
            _oldestFirst.Enqueue(digest);
            if (_oldestFirst.Count > MostRemembered)
            {
                _connectionOf.Remove(_oldestFirst.Dequeue());
            }
        }

        return isKnown && (line.UnixMs is not null || connection != message.Connection);
    }
}
