using System.Collections;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// Fading swings a channel near the threshold between free and busy for ever. Each time that happens, the channel must stay
/// free four times longer before it is used again, so decisions on a steady world become rare.
/// </summary>
/// <param name="channels">How many there are.</param>
/// <param name="freeDbm">The highest level that is free.</param>
internal sealed class FlapDamper(int channels, double freeDbm)
{
    /// <summary>Even a channel that stays only just free is back after this long.</summary>
    public const int LongestWaitMs = 600_000;

    // Fading does not carry a mean level this far and back, so the incumbent has left.
    private const double ClearBelowFreeDb = 9;

    // By the number of swings.
    private static readonly int[] WaitLooks = [0, 16, 64, 256, 1024, 4096, LongestWaitMs / LevelSample.LookMs];

    private readonly float _clearMw = (float)Decibels.ToLinear(freeDbm - ClearBelowFreeDb);
    private readonly float _quietMw = (float)Decibels.ToLinear(freeDbm - QuietRun.QuietBelowFreeDb);
    private readonly byte[] _swings = new byte[channels];
    private readonly BitArray _isUsable = new(channels);

    // Only the few channels that are serving a wait have one.
    private readonly Dictionary<int, Wait> _waits = [];

    public bool IsDamped(int channel) => !_isUsable[channel];

    public void NoteFree(int channel, float levelMw, LevelSample sample)
    {
        _swings[channel] = levelMw <= _clearMw ? default : _swings[channel];
        if (_isUsable[channel])
        {
            return;
        }

        _waits.Remove(channel, out Wait wait);
        wait = new Wait(wait.FreeLooks + sample.Looks, sample.After(wait.FreeMs), wait.Quiet.With(sample, _quietMw));
        _isUsable[channel] = wait.FreeLooks >= WaitLooks[_swings[channel]] || wait.FreeMs >= LongestWaitMs
            || wait.Quiet.HasLastedLongestWait;
        if (!_isUsable[channel])
        {
            _waits[channel] = wait;
        }
    }

    /// <summary>The sample may be quiet while the level is still high. A burst is no swing.</summary>
    public void NoteBusy(int channel, LevelSample sample, bool isBurst = false)
    {
        if (_isUsable[channel] && !isBurst)
        {
            _swings[channel] = (byte)Math.Min(_swings[channel] + 1, WaitLooks.Length - 1);
        }
        else if (!_isUsable[channel] && _swings[channel] > 0)
        {
            _waits[channel] = new Wait(FreeLooks: 0, FreeMs: 0, _waits.GetValueOrDefault(channel).Quiet.With(sample, _quietMw));
        }

        _isUsable[channel] = false;
    }

    public void Forget(int channel)
    {
        (_swings[channel], _isUsable[channel]) = (0, false);
        _waits.Remove(channel);
    }

    private readonly record struct Wait(float FreeLooks, int FreeMs, QuietRun Quiet);
}
