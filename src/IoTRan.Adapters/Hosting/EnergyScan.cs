using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Adapters.Hosting;

/// <summary>Gathers a few readings of each 802.15.4 channel into one report.</summary>
internal sealed class EnergyScan
{
    private static readonly int FirstChannel = Channels.First();

    private readonly List<double>[] _readingsDbm = [.. Channels.Select(_ => new List<double>())];

    public static IEnumerable<int> Channels => StandardBand.Ieee802154.Channels;

    public bool IsEmpty => _readingsDbm.All(readings => readings.Count == 0);

    public static bool Covers(long? channel) => Channels.Any(each => each == channel);

    public void Add(long channel, double dbm)
    {
        if (Covers(channel))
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
            FirstChannel = (uint)FirstChannel,
            Dbm = { Each(readings => Math.Min(readings.Max(), MeanPowerDbm(readings))) },
            PeakDbm = { Each(readings => readings.Max()) },
        };
        int own = ownChannel - FirstChannel;
        energy.Dbm[own] = energy.PeakDbm[own] = Each(readings => readings.Min()).ElementAt(own);
        return energy;
    }

    private static double MeanPowerDbm(List<double> readings) =>
        Decibels.FromLinear(readings.Average(Decibels.ToLinear));

    private IEnumerable<float> Each(Func<List<double>, double> level) =>
        _readingsDbm.Select(readings => readings.Count == 0 ? float.NegativeInfinity : (float)level(readings));
}
