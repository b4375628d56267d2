using System.Numerics.Tensors;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Worlds;

/// <summary>
/// The mean power of every link from an incumbent to a station. A city has too many links to store, so an incumbent's
/// are worked out again whenever they are needed, from a stream of its own that always gives the same ones.
/// </summary>
public sealed class LinkPowers
{
    private readonly UrbanMicrocell _propagation =
        new(Scenario.CarrierHz, Scenario.AntennaHeightM, Scenario.AntennaHeightM);

    private readonly IReadOnlyList<Incumbent> _incumbents;
    private readonly int _seed;

    public LinkPowers(Position[] stations, IReadOnlyList<Incumbent> incumbents, int seed)
    {
        _incumbents = incumbents;
        _seed = seed;
        Terrain = new Terrain(Seeds.Stream(seed, RandomStreams.Terrain));
        Stations = Array.ConvertAll(stations, Terrain.EndAt);
    }

    public Terrain Terrain { get; }

    public LinkEnd[] Stations { get; }

    public Shadowing Around(int incumbent) => new(
        Terrain.EndAt(_incumbents[incumbent].Position), Seeds.Stream(_seed, RandomStreams.FirstLinks + incumbent));

    /// <summary>Per channel, at each station.</summary>
    public double[] MeanMwFrom(int incumbent)
    {
        Shadowing shadowing = Around(incumbent);
        double powerDbm = _incumbents[incumbent].PowerPerChannelDbm;
        var powersMw = new double[Stations.Length];
        for (int station = 0; station < powersMw.Length; station++)
        {
            powersMw[station] = powerDbm - shadowing.LossDb(_propagation, Stations[station]);
        }

        TensorPrimitives.Multiply(powersMw, Decibels.NepersPerDecibel, powersMw);
        TensorPrimitives.Exp<double>(powersMw, powersMw);
        return powersMw;
    }
}
