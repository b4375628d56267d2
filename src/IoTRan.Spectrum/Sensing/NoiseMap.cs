using System.Buffers;
using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// How noisy each channel is. Free is not quiet: an incumbent far below the threshold still drowns a faint device, and is
/// disturbed by it. A channel's own few samples say little, so it is given the level of the run that it agrees with, or
/// else its band's mean level unless they rule that out.
/// </summary>
public sealed class NoiseMap(BandPlan plan)
{
    // How far the mean of so many faded samples may lie above the truth, and below it, in all but one case in several hundred.
    private const double PeakDb = 8;
    private const double DeepFadeDb = 25;
    private const double LeastFadeDb = 1;

    // The error of the mean of a few samples of one channel.
    private const double OneChannelErrorDb = 2.5;

    // A run's level that differs by this much from before has changed. A smaller difference is mostly chance.
    private const float ChangeDb = 1.5f;
    private const float Smoothing = 0.3f;

    // A narrow signal is this many times its run's level in half of all looks or more, and packets in fewer.
    private const float LoudRatio = 4;
    private const int LeastLoudLooks = 7;

    private readonly byte[] _loudLooks = new byte[plan.Channels];
    private readonly float[] _dbm = [.. Enumerable.Repeat(float.NaN, plan.Channels)];
    private readonly float[] _bandsDbm = [.. Enumerable.Repeat(float.NaN, plan.Bands)];
    private readonly HiddenIncumbents _hidden = new(plan.Bands);

    /// <summary>About the error of a level. A smaller change is left out, so that a steady world brings no news.</summary>
    public float ResolutionDb { get; } = (float)Math.Clamp(OneChannelErrorDb / Math.Sqrt(plan.ChannelsPerBand), 0.3, 1);

    /// <summary>Changes whenever a level does.</summary>
    public long Version { get; private set; }

    /// <summary>With what the neighbours hear counted against it. NaN until the channel has been measured.</summary>
    public float DbmOf(int channel) => _dbm[channel] + _hidden.PenaltiesDb[BandOf(channel)];

    /// <summary>Of the quietest band. NaN until one has been measured.</summary>
    public float QuietestDbm => _bandsDbm.Aggregate(float.MinNumber);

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

    /// <summary>
    /// Looks again at the bands that have any of these channels, given the runs that were found there.
    /// </summary>
    public void Update(LevelEstimator levels, int firstChannel, int channels, List<ChannelRun> runs)
    {
        float[] buffer = ArrayPool<float>.Shared.Rent(plan.ChannelsPerBand);
        for (int band = BandOf(firstChannel); band <= BandOf(firstChannel + channels - 1); band++)
        {
            int first = plan.FirstChannelOf(band);
            Span<float> pooledMw = buffer.AsSpan(0, plan.ChannelsIn(band));
            pooledMw.Clear();
            foreach (ChannelRun run in runs)
            {
                int start = Math.Clamp(run.First - first, 0, pooledMw.Length);
                pooledMw[start..Math.Clamp(run.First + run.Count - first, start, pooledMw.Length)].Fill(run.MeanMw);
            }

            UpdateBand(levels, band, pooledMw);
        }

        ArrayPool<float>.Shared.Return(buffer);
    }

    // A pooled level of 0 stands for none.
    private void UpdateBand(LevelEstimator levels, int band, ReadOnlySpan<float> pooledMw)
    {
        int first = plan.FirstChannelOf(band);
        double sumMw = 0;
        int measured = 0;
        for (int place = 0; place < pooledMw.Length; place++)
        {
            if (levels.IsMeasured(first + place))
            {
                sumMw += pooledMw[place] > 0 ? pooledMw[place] : levels.LevelMw(first + place);
                measured++;
            }
        }

        _bandsDbm[band] = (float)Decibels.FromLinear(sumMw / measured);
        (float Mw, float Dbm) run = (0, 0);
        for (int place = 0; place < pooledMw.Length; place++)
        {
            int channel = first + place;
            if (pooledMw[place] > 0 && !StandsOut(channel, levels.LastMw(channel) / pooledMw[place]))
            {
                run = pooledMw[place] == run.Mw ? run : (pooledMw[place], (float)Decibels.FromLinear(pooledMw[place]));
                bool isAsBefore = Math.Abs(run.Dbm - _dbm[channel]) < ChangeDb;
                _dbm[channel] = isAsBefore ? float.Lerp(_dbm[channel], run.Dbm, Smoothing) : run.Dbm;
                Version += isAsBefore ? 0 : 1;
            }
            else if (levels.IsMeasured(channel))
            {
                Note(channel, _bandsDbm[band], levels);
            }
        }
    }

    private bool StandsOut(int channel, float ratioToRun)
    {
        int looks = _loudLooks[channel] + (ratioToRun > LoudRatio ? 1 : -1);
        _loudLooks[channel] = (byte)Math.Clamp(looks, 0, 2 * LeastLoudLooks);
        return looks >= LeastLoudLooks;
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
