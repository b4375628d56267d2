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

    private long _shownSeconds;
    private bool _isWarm;

    /// <summary>Ends when the time is up or it is cancelled. A round that is cut short is not scored.</summary>
    public async Task<IReadOnlyDictionary<string, Scoreboard>> RunAsync(CancellationToken cancellation)
    {
        using var timeUp = new CancellationTokenSource(settings.Duration ?? Timeout.InfiniteTimeSpan, settings.Time);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeUp.Token);

        // It keeps one missed tick and no more, so a machine that cannot keep up gets slower rounds and no bursts.
        using var timer = new PeriodicTimer(settings.Round, settings.Time);
        long startedAt = settings.Time.GetTimestamp();
        try
        {
            TimeSpan start = TimeSpan.Zero;
            for (long round = 0; ; round++)
            {
                await PlayAsync(round, stop.Token);
                Task tick = timer.WaitForNextTickAsync(stop.Token).AsTask();
                await tick.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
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
            observer.OnProgress(elapsed, scoreboards);
            settings.Control?.Publish(settings.Time.UnixMs, world, entrants, scoreboards);
        }
    }

    private OrderedDictionary<string, Scoreboard> Scoreboards() =>
        new(entrants.Select(entrant => KeyValuePair.Create(entrant.Name, entrant.Scorer.ToScoreboard())));
}
