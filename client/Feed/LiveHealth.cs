using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>
/// Reports the health of a feed's latest uplinks. Each report is whole and is repeated, so a silo needs no storage for
/// it.
/// </summary>
internal sealed class LiveHealth(string inputName, TimeProvider time)
{
    public const int MostListed = 200;

    private const int ShortestGapMs = 2000;
    private const int RepeatMs = 15_000;

    // A full window takes a while, and must leave the processor to the uplinks.
    private const int RestPerWork = 10;

    private Task<Report>? _working;
    private long _startedMs;
    private long _dueMs;
    private long _changes;

    /// <summary>
    /// The work is done on another thread, so a report comes out of a later call, unless the input has ended.
    /// </summary>
    public IEnumerable<Report> TakeReports(FrameLog frames, DateTime? now, bool hasEnded)
    {
        long nowMs = time.MonotonicMs;
        if (hasEnded)
        {
            return frames.Changes == 0 ? [] : [Prepare(frames, now, hasEnded)()];
        }

        if (_working is { IsCompleted: true } done)
        {
            (_working, _dueMs) = (null, nowMs + Math.Max(ShortestGapMs, RestPerWork * (nowMs - _startedMs)));
            return [done.GetAwaiter().GetResult()];
        }

        bool hasNews = frames.Changes > _changes || (frames.Changes > 0 && nowMs - _startedMs >= RepeatMs);
        if (_working is null && hasNews && nowMs >= _dueMs)
        {
            (_startedMs, _changes) = (nowMs, frames.Changes);
            _working = Task.Run(Prepare(frames, now, hasEnded));
        }

        return [];
    }

    private Func<Report> Prepare(FrameLog log, DateTime? now, bool hasEnded)
    {
        Frame[] frames = log.ToFrames(now);
        long quietMs = Math.Max(0, (long?)(now - log.LastArrival)?.TotalMilliseconds ?? 0);

        // Any viewer sees the name, so a folder, or the user and password of an address, is left off.
        string input = Path.GetFileName(Path.TrimEndingDirectorySeparator(inputName.Split('@')[^1]));
        return () =>
        {
            LorawanHealth health = Shortened(HealthAnalysis.Of(frames, quietMs, CancellationToken.None));
            return new Report { Lorawan = new FeedHealth { Input = input, Ended = hasEnded, Health = health } };
        };
    }

    private static LorawanHealth Shortened(LorawanHealth health)
    {
        DeviceHealth[] devices = [.. health.Devices.OrderBy(device => device.Findings.Count == 0).Take(MostListed)];
        GatewayHealth[] gateways = [.. health.Gateways.Take(MostListed)];
        health.Devices.Clear();
        health.Devices.AddRange(devices);
        health.Gateways.Clear();
        health.Gateways.AddRange(gateways);
        return health;
    }
}
