using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// How noisy each channel is. Free is not quiet: an incumbent far below the threshold still drowns a faint device, and is
/// disturbed by it. A channel's own few samples say little, so it is given its band's mean level unless they rule that out.
/// </summary>
public sealed class NoiseMap(BandPlan plan)
{
    // How far the mean of so many faded samples may lie above the truth, and below it, in all but one case in several hundred.
    private const double PeakDb = 8;
    private const double DeepFadeDb = 25;
    private const double LeastFadeDb = 1;

    // The error of the mean of a few samples of one channel.
    private const double OneChannelErrorDb = 2.5;

    private readonly float[] _dbm = [.. Enumerable.Repeat(float.NaN, plan.Channels)];
    private readonly float[] _bandsDbm = [.. Enumerable.Repeat(float.NaN, plan.Bands)];
    private readonly HiddenIncumbents _hidden = new(plan.Bands);

    /// <summary>About the error of a level. A smaller change is left out, so that a steady world brings no news.</summary>
    public float ResolutionDb { get; } = (float)Math.Clamp(OneChannelErrorDb / Math.Sqrt(plan.ChannelsPerBand), 0.3, 1);

    /// <summary>Changes whenever a level does.</summary>
    public long Version { get; private set; }

    /// <summary>With what the neighbours hear counted against it. NaN until the channel has been measured.</summary>
    public float DbmOf(int channel) => _dbm[channel] + _hidden.PenaltiesDb[BandOf(channel)];

    public int BandOf(int channel) => plan.BandOf(channel);

    public void Receive(int neighbour, BandRises rises, long nowMs) => _hidden.Receive(neighbour, rises, nowMs);

    /// <summary>What the neighbours are to be told, if anything.</summary>
    public BandRises? Step(IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        float[] before = _hidden.PenaltiesDb;
        BandRises? news = _hidden.Step(_bandsDbm, neighbours, nowMs);
        Version += ReferenceEquals(before, _hidden.PenaltiesDb) ? 0 : 1;
        return news;
    }

    /// <summary>Looks again at the bands that have any of these channels.</summary>
    public void Update(LevelEstimator levels, int firstChannel, int channels)
    {
        for (int band = BandOf(firstChannel); band <= BandOf(firstChannel + channels - 1); band++)
        {
            (int first, int end) = (plan.FirstChannelOf(band), plan.FirstChannelOf(band) + plan.ChannelsIn(band));
            (double sumMw, int measured) = (0, 0);
            for (int channel = first; channel < end; channel++)
            {
                if (levels.IsMeasured(channel))
                {
                    sumMw += levels.LevelMw(channel);
                    measured++;
                }
            }

            _bandsDbm[band] = (float)Decibels.FromLinear(sumMw / measured);
            for (int channel = first; channel < end; channel++)
            {
                if (levels.IsMeasured(channel))
                {
                    Note(channel, _bandsDbm[band], levels);
                }
            }
        }
    }

    private void Note(int channel, double bandDbm, LevelEstimator levels)
    {
        (double ownDbm, double samples) = (Decibels.FromLinear(levels.LevelMw(channel)), levels.SamplesOf(channel));
        double dbm = Math.Clamp(bandDbm, ownDbm - (PeakDb / Math.Sqrt(samples)), ownDbm + LeastFadeDb + (DeepFadeDb / samples));
        if (!(Math.Abs(dbm - _dbm[channel]) < ResolutionDb))
        {
            _dbm[channel] = (float)dbm;
            Version++;
        }
    }
}
