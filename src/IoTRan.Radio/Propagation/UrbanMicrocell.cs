using MathNet.Numerics.Distributions;

namespace IoTRan.Radio.Propagation;

/// <summary>The urban microcell (UMi) street canyon model of 3GPP TR 38.901. Distances are over the ground.</summary>
public sealed class UrbanMicrocell
{
    public const double LineOfSightShadowingDb = 4;
    public const double BlockedShadowingDb = 7.82;

    private const double ShortestDistanceM = 10;
    private const double AlwaysInSightM = 18;
    private const double SightDecayM = 36;

    // From here on the decaying term is lost in rounding, and most of a city's links are spared it.
    private const double DecayedM = 1600;
    private const double LightMetresPerSecond = 3e8;

    private readonly double _heightGapM2;
    private readonly double _breakpointM;
    private readonly double _nearOffsetDb;
    private readonly double _farOffsetDb;
    private readonly double _blockedOffsetDb;

    public UrbanMicrocell(double carrierHz, double stationHeightM, double terminalHeightM)
    {
        double logGigahertz = Math.Log10(carrierHz / 1e9);
        _heightGapM2 = Math.Pow(stationHeightM - terminalHeightM, 2);
        _breakpointM = 4 * (stationHeightM - 1) * (terminalHeightM - 1) * carrierHz / LightMetresPerSecond;
        _nearOffsetDb = 32.4 + (20 * logGigahertz);
        _farOffsetDb = _nearOffsetDb - (9.5 * Math.Log10((_breakpointM * _breakpointM) + _heightGapM2));
        _blockedOffsetDb = 22.4 + (21.3 * logGigahertz) - (0.3 * (terminalHeightM - 1.5));
    }

    public static double LineOfSightProbability(double distanceM)
    {
        if (distanceM <= AlwaysInSightM)
        {
            return 1;
        }

        double nearShare = AlwaysInSightM / distanceM;
        return distanceM > DecayedM ? nearShare : nearShare + (Math.Exp(-distanceM / SightDecayM) * (1 - nearShare));
    }

    /// <summary>Without shadowing. The standard stops at 5 km; past that, the same slopes go on.</summary>
    public double PathLossDb(double distanceM, bool lineOfSight)
    {
        double groundM = Math.Max(distanceM, ShortestDistanceM);
        double logSlantM = 0.5 * Math.Log10((groundM * groundM) + _heightGapM2);
        double inSightDb = groundM <= _breakpointM ? _nearOffsetDb + (21 * logSlantM) : _farOffsetDb + (40 * logSlantM);
        return lineOfSight ? inSightDb : Math.Max(inSightDb, _blockedOffsetDb + (35.3 * logSlantM));
    }

    /// <summary>One link's loss, with its line of sight and its shadowing drawn. Both last as long as the link does.</summary>
    public double DrawLossDb(double distanceM, Random random)
    {
        bool lineOfSight = random.NextDouble() < LineOfSightProbability(distanceM);
        double shadowingDb = lineOfSight ? LineOfSightShadowingDb : BlockedShadowingDb;
        return Normal.Sample(random, PathLossDb(distanceM, lineOfSight), shadowingDb);
    }
}
