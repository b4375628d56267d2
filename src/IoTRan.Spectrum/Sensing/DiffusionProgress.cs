namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// How far an epoch of diffusion has come after each round. Its error is the share of channels on which the weights give
/// no verdict yet, or another than they gave at the end of the epoch before.
/// </summary>
internal sealed class DiffusionProgress(int channels)
{
    private readonly bool?[] _wasBusy = new bool?[channels];
    private float[] _errors = Unmeasured();

    /// <summary>By round, for the last epoch that has ended. NaN for a round that the station skipped.</summary>
    public float[]? LastEpoch { get; private set; }

    public void NoteRound(long round, DiffusionFilter filter)
    {
        (float[] weights, float[] thresholds) = (filter.Weights, filter.Thresholds);
        int unsettled = 0;
        for (int channel = 0; channel < _wasBusy.Length; channel++)
        {
            bool isSettled = thresholds[channel] > 0 && _wasBusy[channel] != !(weights[channel] > thresholds[channel]);
            unsettled += isSettled ? 0 : 1;
        }

        _errors[(round - 1) % DiffusionSensor.EpochRounds] = (float)unsettled / channels;
    }

    public void EndEpoch(DiffusionFilter filter)
    {
        for (int channel = 0; channel < _wasBusy.Length; channel++)
        {
            _wasBusy[channel] = filter.IsKnown(channel) ? filter.IsBusy(channel) : null;
        }

        (LastEpoch, _errors) = (_errors, Unmeasured());
    }

    private static float[] Unmeasured() => [.. Enumerable.Repeat(float.NaN, DiffusionSensor.EpochRounds)];
}
