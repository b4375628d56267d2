namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// Diffusion judges each epoch afresh, so fading swings a channel near the threshold for ever. The verdicts stay the
/// paper's, but each time that a channel is lost, it must stay free four times as many epochs before it is used again.
/// </summary>
internal sealed class EpochDamper(int channels)
{
    private const int Growth = 4;

    // Over eight minutes, at the usual pace. One that is free for twice as long has earned a fresh start.
    private const int LongestWaitEpochs = 256;

    private readonly (ushort Wait, ushort Free)[] _epochs = new (ushort, ushort)[channels];

    /// <summary>Notes an epoch's verdict, and says whether the channel may be used.</summary>
    public bool Admits(int channel, bool isFree)
    {
        (int wait, int free) = _epochs[channel];
        bool wasAdmitted = free > 0 && free >= wait;
        if (!isFree && wasAdmitted)
        {
            wait = free >= 2 * LongestWaitEpochs ? 1 : Math.Clamp(Growth * wait, 1, LongestWaitEpochs);
        }

        free = isFree ? Math.Min(free + 1, 2 * LongestWaitEpochs) : 0;
        _epochs[channel] = ((ushort)wait, (ushort)free);
        return isFree && free >= wait;
    }
}
