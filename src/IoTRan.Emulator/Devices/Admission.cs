using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Uplink;

namespace IoTRan.Emulator.Devices;

/// <summary>
/// The share of each class's packets that devices may send, as each aggregator has told its stations.
/// </summary>
internal sealed class Admission(int aggregators)
{
    private readonly double[][] _shares =
        [.. Enumerable.Range(0, Math.Max(1, aggregators)).Select(_ => Array.ConvertAll(PacketKinds.All, _ => 1.0))];

    /// <summary>By class. The aggregator writes to it.</summary>
    public double[] AtAggregator(int aggregator) => _shares[aggregator];

    public bool Admits(int station, PacketKind kind, Random random)
    {
        double share = _shares[AggregatorPopulation.AggregatorOf(station, _shares.Length)][(int)kind];
        return share >= 1 || random.NextDouble() < share;
    }
}
