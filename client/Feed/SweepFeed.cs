using System.Runtime.CompilerServices;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>Reports a spectrum sweep as one station's levels on the network's channels.</summary>
internal sealed class SweepFeed(FeedSettings settings, RadioAgent agent, FeedLog log)
{
    private const int MostHeldBins = 500_000;

    private readonly string _station = settings.Station
        ?? throw new BadInputException($"{settings.InputName} is a sweep, which names no station. Add --station S.");

    private readonly ReplayPacer _pacer = new(settings.Speed, settings.Time) { IsRecording = settings.IsRecording };
    private (double HopHz, TimeSpan Time)? _sweepStart;
    private bool _warnedOfStaleness;

    public async Task SendAsync(FeedInput input, CancellationToken cancellation)
    {
        var reporter = new SweepReporter(settings.InputName, _station, settings.Sweep, log.Say)
        {
            NetworkName = settings.Network,

            // Hop by hop, a replay at full speed would make many times the reports.
            IsBatched = settings.IsRecording && double.IsInfinity(settings.Speed),
        };
        long lastLine = 0;
        await foreach (TimedRow row in OnceNetworkIsKnownAsync(PacedAsync(input, cancellation), cancellation))
        {
            lastLine = row.Line;
            await SendAsync(reporter.Add(row.Row, agent.Welcome!, row.ClockMs, row.AheadMs), row.Line, cancellation);
        }

        if (_sweepStart is null)
        {
            throw new BadInputException(
                $"{settings.InputName}: no row of the sweep could be read. Check the recording.");
        }

        await SendAsync(reporter.Finish(), lastLine, cancellation);
    }

    private async Task SendAsync(List<Energy> reports, long line, CancellationToken cancellation)
    {
        foreach (Energy energy in reports)
        {
            await agent.ReportAsync(new() { Station = _station, Id = (ulong)line, Energy = energy }, cancellation);
        }
    }

    private async IAsyncEnumerable<TimedRow> PacedAsync(
        FeedInput input, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach ((long line, SweepRow row) in input.ReadRowsAsync(cancellation))
        {
            if (_sweepStart is not { } start || start.HopHz == row.Stated.LowHz)
            {
                WarnIfTooSlow(row.Time - (_sweepStart?.Time ?? row.Time));
                _sweepStart = (row.Stated.LowHz, row.Time);
            }

            await _pacer.WaitForAsync(row.Time, cancellation);
            yield return new TimedRow(line, row, agent.ClockMs, _pacer.AheadMs);
        }
    }

    private void WarnIfTooSlow(TimeSpan betweenSweeps)
    {
        // An unpaced pipe is taken to be live.
        double speed = double.IsInfinity(settings.Speed) && !settings.IsRecording ? 1 : settings.Speed;
        double gapMs = betweenSweeps.TotalMilliseconds / speed;
        if (!_warnedOfStaleness && agent.Welcome is { Shared: false } network && gapMs >= network.StaleAfterMs)
        {
            _warnedOfStaleness = true;
            double enoughSpeed = Math.Ceiling(2 * betweenSweeps.TotalMilliseconds / network.StaleAfterMs);
            log.Say($"Warning: sweeps come {gapMs:0} ms apart, but measurements go stale after {network.StaleAfterMs} ms, so "
                + "the station loses its channels in between. Raise the network's stale_after_ms, "
                + (settings.IsRecording ? $"or replay with --speed {enoughSpeed}." : "or sweep more often."));
        }
    }

    // Rows mean nothing without the network's channels. A live pipe must not block meanwhile, so the newest are held.
    private async IAsyncEnumerable<TimedRow> OnceNetworkIsKnownAsync(
        IAsyncEnumerable<TimedRow> source, [EnumeratorCancellation] CancellationToken cancellation)
    {
        IAsyncEnumerator<TimedRow> rows = source.GetAsyncEnumerator(cancellation);
        Task<Welcome> network = agent.WaitForNetworkAsync(cancellation);
        Task<bool> hasNext = rows.MoveNextAsync().AsTask();
        var held = new Queue<TimedRow>();
        int heldBins = 0;
        while (await Task.WhenAny(network, hasNext) == hasNext && await hasNext)
        {
            held.Enqueue(rows.Current);
            heldBins += rows.Current.Row.BinsDb.Length;
            while (heldBins > MostHeldBins)
            {
                heldBins -= held.Dequeue().Row.BinsDb.Length;
            }

            hasNext = rows.MoveNextAsync().AsTask();
        }

        uint staleAfterMs = await network is { Shared: false } welcome ? welcome.StaleAfterMs : uint.MaxValue;
        foreach (TimedRow row in held.Where(entry => agent.ClockMs - entry.ClockMs <= staleAfterMs))
        {
            yield return row;
        }

        for (bool more = await hasNext; more; more = await rows.MoveNextAsync())
        {
            yield return rows.Current;
        }
    }

    private readonly record struct TimedRow(long Line, SweepRow Row, long ClockMs, long AheadMs);
}
