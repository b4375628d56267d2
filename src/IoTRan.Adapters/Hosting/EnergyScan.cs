using IoTRan.Api.V1;

namespace IoTRan.Adapters.Hosting;

/// <summary>Gathers a few readings of each 802.15.4 channel into one report.</summary>
internal sealed class EnergyScan
{
    public const int FirstChannel = 11;
    public const int LastChannel = 26;

    private readonly List<double>[] _readingsDbm = [.. Channels.Select(_ => new List<double>())];

    public static IEnumerable<int> Channels => Enumerable.Range(FirstChannel, LastChannel - FirstChannel + 1);

    public bool IsEmpty => _readingsDbm.All(readings => readings.Count == 0);

    public void Add(long channel, double dbm)
    {
        if (channel is >= FirstChannel and <= LastChannel)
        {
            _readingsDbm[channel - FirstChannel].Add(dbm);
        }
    }

    /// <summary>
    /// On the network's own channel only the quietest reading counts. A reading is a peak, so one frame of its own
    /// would make that channel look bad, and after a move the next one too.
    /// </summary>
    public Energy ToEnergy(int ownChannel)
    {
        var energy = new Energy
        {
            FirstChannel = FirstChannel,
            Dbm = { Each(readings => Math.Min(readings.Max(), MeanPowerDbm(readings))) },
            PeakDbm = { Each(readings => readings.Max()) },
        };
        int own = ownChannel - FirstChannel;
        energy.Dbm[own] = energy.PeakDbm[own] = Each(readings => readings.Min()).ElementAt(own);
        return energy;
    }

    private static double MeanPowerDbm(List<double> readings) =>
        10 * Math.Log10(readings.Average(dbm => Math.Pow(10, dbm / 10)));

    private IEnumerable<float> Each(Func<List<double>, double> level) =>
        _readingsDbm.Select(readings => readings.Count == 0 ? float.NegativeInfinity : (float)level(readings));
}
