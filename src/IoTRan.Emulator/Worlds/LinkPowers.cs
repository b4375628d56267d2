using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Worlds;

/// <summary>
/// The mean power of every link from an incumbent to a station. A city has too many links to store, so an incumbent's
/// are drawn again whenever they are needed, from a stream of its own that always gives the same ones.
/// </summary>
public sealed class LinkPowers(Position[] stations, IReadOnlyList<Incumbent> incumbents, int seed)
{
    private readonly UrbanMicrocell _propagation = new(Scenario.CarrierHz, Scenario.AntennaHeightM, Scenario.AntennaHeightM);

    /// <summary>Per channel, at each station.</summary>
    public double[] MeanMwFrom(int incumbent)
    {
        Incumbent source = incumbents[incumbent];
        Random random = Seeds.Stream(seed, RandomStreams.FirstLinks + incumbent);
        var powersMw = new double[stations.Length];
        for (int station = 0; station < stations.Length; station++)
        {
            double lossDb = _propagation.DrawLossDb(source.Position.DistanceM(stations[station]), random);
            powersMw[station] = Decibels.ToLinear(source.PowerPerChannelDbm - lossDb);
        }

        return powersMw;
    }
}
