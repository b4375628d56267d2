using IoTRan.Emulator.Scoring;

namespace IoTRan.Emulator.Running;

/// <summary>Follows a run. Calls come from several threads, and must return quickly.</summary>
public interface IEmulationObserver
{
    /// <summary>The score so far, about once a second. That of the warm-up would mislead a user.</summary>
    void OnProgress(TimeSpan elapsed, IReadOnlyDictionary<string, Scoreboard> scoreboards, bool isWarmingUp);

    /// <summary>Something for the user to read.</summary>
    void OnNotice(string notice);
}
