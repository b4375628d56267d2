using System.Numerics.Tensors;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Emulator.Radios;

/// <summary>
/// The best that a radio can do alone. It goes round the bands, watches those that it uses, takes the quietest
/// channels of the quietest band, and moves as soon as another band is clearly quieter.
/// </summary>
internal sealed class LoneRadio(Scenario scenario, int firstBand)
{
    // How many errors of a band's mean make a clear difference. With more, these radios lose more packets and
    // disturb incumbents more.
    private const double ClearErrors = 1.5;

    private readonly BandPlan _plan = scenario.Plan;
    private readonly double _clearDb = ClearErrors * Decibels.FadingDb / Math.Sqrt(scenario.Plan.ChannelsPerBand);
    private readonly float[] _lastDbm = new float[scenario.Plan.Channels];
    private readonly float[] _bandsDbm = [.. Enumerable.Repeat(float.PositiveInfinity, scenario.Plan.Bands)];
    private int[] _heldBands = [];
    private int _turn = firstBand;
    private int _watches;

    /// <summary>By the last sample of each channel.</summary>
    public ChannelSet Free { get; private set; } = ChannelSet.Empty;

    public ChannelSet Held { get; private set; } = ChannelSet.Empty;

    public int NextBand(bool watchesHeld)
    {
        if (watchesHeld && _heldBands.Length > 0)
        {
            _watches = (_watches + 1) % _heldBands.Length;
            return _heldBands[_watches];
        }

        _turn = (_turn + 1) % _plan.Bands;
        return _turn;
    }

    public void Sense(int band, float[] levelsDbm)
    {
        int first = _plan.FirstChannelOf(band);
        levelsDbm.CopyTo(_lastDbm, first);
        IEnumerable<int> quiet = _plan.ChannelsOf(band).Where(channel => _lastDbm[channel] <= scenario.ThresholdDbm);
        Free = Free.Except(ChannelSet.Of(_plan.ChannelsOf(band))).Union(ChannelSet.Of(quiet));

        // In decibels, so that a few loud packets do not pass for an incumbent. Small changes are mostly chance.
        float meanDbm = TensorPrimitives.Sum<float>(levelsDbm) / levelsDbm.Length;
        bool isAsBefore = Math.Abs(meanDbm - _bandsDbm[band]) < _clearDb;
        _bandsDbm[band] = isAsBefore ? (meanDbm + _bandsDbm[band]) / 2 : meanDbm;
        Choose();
    }

    private void Choose()
    {
        double CostDb(int band) => _bandsDbm[band] - (_heldBands.Contains(band) ? _clearDb : 0);
        ChannelSet usable = Free.Except(scenario.Reserved);
        ChannelSet kept = Held.Intersect(usable);
        IOrderedEnumerable<int> quietestFirst = Enumerable.Range(0, _plan.Bands).OrderBy(CostDb);
        if (kept.Count == scenario.Demand && quietestFirst.Take(_heldBands.Length).All(_heldBands.Contains))
        {
            return;
        }

        IEnumerable<int> BestIn(int band) => _plan.ChannelsOf(band)
            .Where(usable.Contains)
            .OrderBy(channel => (!kept.Contains(channel), _lastDbm[channel]));
        Held = ChannelSet.Of(quietestFirst.SelectMany(BestIn).Take(scenario.Demand));
        _heldBands = [.. Held.Select(_plan.BandOf).Distinct()];
    }
}
