using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Emulator.Running;

/// <summary>Plays timed rounds: incumbents change, radios measure, the controller decides, all are scored.</summary>
internal sealed class RoundLoop(
    EmulationSettings settings, World world, Entrant[] entrants, IEmulationObserver observer)
{
    private const int MostWarmUpRounds = 100;
    private const double MostWarmUpShare = 1.0 / 3;

    private TimeSpan _dueEnd;
    private long _shownSeconds;
    private bool _isWarm;

    /// <summary>Ends when the time is up or it is cancelled. A round that is cut short is not scored.</summary>
    public async Task<IReadOnlyDictionary<string, Scoreboard>> RunAsync(CancellationToken cancellation)
    {
        using var timeUp = new CancellationTokenSource(settings.Duration ?? Timeout.InfiniteTimeSpan, settings.Time);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeUp.Token);
        long startedAt = settings.Time.GetTimestamp();
        try
        {
            TimeSpan start = TimeSpan.Zero;
            for (long round = 0; ; round++)
            {
                await PlayAsync(round, stop.Token);
                await WaitForEndAsync(start, settings.Time.GetElapsedTime(startedAt), stop.Token);
                TimeSpan end = settings.Time.GetElapsedTime(startedAt);
                Score(round, start, end);
                ShowProgress(end);
                start = end;
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return Scoreboards();
        }
    }

    private async Task PlayAsync(long round, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        settings.Control?.ApplyChanges(world);
        world.NextRound();
        foreach (Entrant entrant in entrants)
        {
            await entrant.PlayAsync(round, stop);
        }
    }

    // A delay of up to one round is made up. More is not, so a machine that cannot keep up gets slower rounds and no
    // bursts. A PeriodicTimer would play only one round for each tick of the system, which may be 4 ms.
    private async Task WaitForEndAsync(TimeSpan start, TimeSpan now, CancellationToken stop)
    {
        TimeSpan next = _dueEnd + settings.Round;
        _dueEnd = next > start ? next : start;
        TimeSpan rest = _dueEnd > now ? _dueEnd - now : TimeSpan.Zero;
        await Task.Delay(rest, settings.Time, stop).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
    }

    private void Score(long round, TimeSpan start, TimeSpan end)
    {
        if (!_isWarm && (round >= MostWarmUpRounds || start >= MostWarmUpShare * settings.Duration))
        {
            _isWarm = true;
            Array.ForEach(entrants, entrant => entrant.Scorer.EndWarmUp());
        }

        Array.ForEach(entrants, entrant => entrant.Scorer.ScoreRound(end - start));
    }

    private void ShowProgress(TimeSpan elapsed)
    {
        if ((long)elapsed.TotalSeconds > _shownSeconds)
        {
            _shownSeconds = (long)elapsed.TotalSeconds;
            OrderedDictionary<string, Scoreboard> scoreboards = Scoreboards();
            observer.OnProgress(elapsed, scoreboards, isWarmingUp: !_isWarm);
            settings.Control?.Publish(settings.Time.UnixMs, world, entrants, _isWarm ? scoreboards : []);
        }
    }

    private OrderedDictionary<string, Scoreboard> Scoreboards() =>
        new(entrants.Select(entrant => KeyValuePair.Create(entrant.Name, entrant.Scorer.ToScoreboard())));
}
