using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// The rewards that a station negotiates with. Fading moves a level by about 1 dB all the time, so a reward is held until its
/// average over some seconds has moved well beyond that. Otherwise a network would never stop negotiating.
/// </summary>
internal sealed class SteadyRewards(int channels)
{
    private const int SampleEveryMs = 1000;
    private const float SampleWeight = 0.25f;
    private const float LeastMoveDb = 4;

    // A reward is first held at one noisy reading. Left just within the limit, it would set off a run at some random time.
    private const int SamplesToSecondLook = 8;
    private const float LeastCorrectionDb = 1;

    private const int CalmSamples = 60;

    // Among thousands of channels a few have always strayed.
    private const double LeastMovedShare = 0.02;

    // Rounding in the sensor would otherwise decide between equal stations.
    private const float ResolutionDb = 1f / 16;

    private readonly float[] _averages = new float[channels];
    private readonly int[] _samples = new int[channels];
    private ChannelSet _available = ChannelSet.Empty;
    private long? _sampledAtMs;
    private float _extraDb;

    /// <summary>
    /// Added to the limit at each change, and taken off again in a calm minute. Stations that hear one another's devices
    /// change each other's rewards by moving, and would otherwise chase each other for ever.
    /// </summary>
    public float StiffeningDb { get; init; }

    /// <summary>By channel, and 0 where it is not available. Never written to: a change makes a new array.</summary>
    public float[] Values { get; private set; } = new float[channels];

    public void Update(ChannelSet available, ReadOnlySpan<float> rewards, long nowMs)
    {
        if (!available.Equals(_available))
        {
            Values = [.. Values];
            foreach (int channel in _available.Except(available))
            {
                Values[channel] = 0;
            }

            foreach (int channel in available.Except(_available))
            {
                bool isAsBefore = _extraDb > 0 && _averages[channel] > 0
                    && Math.Abs(rewards[channel] - _averages[channel]) < LeastMoveDb + _extraDb;
                StartAfresh(channel, isAsBefore ? Math.Min(_averages[channel], rewards[channel]) : rewards[channel]);
            }

            _available = available;
        }

        if (_sampledAtMs is null || nowMs - _sampledAtMs >= SampleEveryMs)
        {
            _sampledAtMs = nowMs;
            Sample(rewards);
        }
    }

    private static float Rounded(float rewardDb) => ResolutionDb * Math.Max(1, MathF.Round(rewardDb / ResolutionDb));

    private void Sample(ReadOnlySpan<float> rewards)
    {
        List<int> strayed = [];
        foreach (int channel in _available)
        {
            _averages[channel] += SampleWeight * (rewards[channel] - _averages[channel]);
            _samples[channel] = Math.Min(_samples[channel], SamplesToSecondLook) + 1;
            if (DriftDb(channel) >= _extraDb + (_samples[channel] == SamplesToSecondLook ? LeastCorrectionDb : LeastMoveDb))
            {
                strayed.Add(channel);
            }
        }

        if (strayed.Count <= LeastMovedShare * _available.Count)
        {
            _extraDb = Math.Max(0, _extraDb - (StiffeningDb / CalmSamples));
            return;
        }

        _extraDb += StiffeningDb;
        Values = [.. Values];
        foreach (int channel in strayed)
        {
            if (DriftDb(channel) >= LeastMoveDb)
            {
                StartAfresh(channel, rewards[channel]);
            }
            else
            {
                Values[channel] = Rounded(_averages[channel]);
            }
        }
    }

    private float DriftDb(int channel) => Math.Abs(_averages[channel] - Values[channel]);

    // The average lags behind a real change, so the newest reading is the better guess.
    private void StartAfresh(int channel, float rewardDb) =>
        (Values[channel], _averages[channel], _samples[channel]) = (Rounded(rewardDb), rewardDb, 0);
}
