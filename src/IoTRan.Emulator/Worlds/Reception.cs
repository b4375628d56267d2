using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Worlds;

/// <summary>What reaches one station in each channel of one band. Powers are per channel.</summary>
internal struct Reception
{
    private List<(int Incumbent, double MeanMw)>? _fading;
    private double _fadingMw;
    private double _steadyMw;

    /// <summary>From all incumbents that are on, without noise.</summary>
    public readonly double MeanMw => _steadyMw + _fadingMw;

    public void Add(int incumbent, double meanMw, bool fades)
    {
        if (fades)
        {
            _fading ??= [];
            _fading.Add((incumbent, meanMw));
            _fadingMw += meanMw;
        }
        else
        {
            _steadyMw += meanMw;
        }
    }

    public void Remove(int incumbent, double meanMw, bool fades)
    {
        if (fades)
        {
            // Summed afresh, so that a very strong link leaves no rounding error behind when it goes.
            _fading!.Remove((incumbent, meanMw));
            _fadingMw = _fading.Sum(link => link.MeanMw);
        }
        else
        {
            _steadyMw = Math.Max(0, _steadyMw - meanMw);
        }
    }

    public readonly double DrawMw(Random random)
    {
        double powerMw = _steadyMw;
        for (int link = 0; link < _fading?.Count; link++)
        {
            powerMw += RayleighFading.DrawPowerMw(_fading[link].MeanMw, random);
        }

        return powerMw;
    }
}
