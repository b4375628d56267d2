using IoTRan.Radio;

namespace IoTRan.Spectrum.Metrics;

/// <summary>What a channel plan gives its devices and costs the incumbents, with one device in each channel held.</summary>
/// <param name="DevicesServed">One for each channel that each station holds.</param>
/// <param name="MeanSinrDb">At the stations, averaged in dB. Null when no device is served.</param>
/// <param name="SumRateBps">The devices' Shannon rates.</param>
/// <param name="MeanInrDb">The devices' power over noise at the incumbents that hear any, averaged in dB.</param>
public sealed record UplinkScore(int DevicesServed, double? MeanSinrDb, double SumRateBps, double? MeanInrDb)
{
    public static UplinkScore Of(IReadOnlyList<ChannelSet> held, UplinkScene scene)
    {
        ILookup<int, int> holders = held.Index()
            .SelectMany(station => station.Item, (station, channel) => (Station: station.Index, Channel: channel))
            .ToLookup(block => block.Channel, block => block.Station);

        double Sinr(int station, int channel)
        {
            double PowerMwFrom(int holder) => scene.Devices[holder][channel].AtStationsMw[station];
            double interferenceMw = holders[channel].Where(holder => holder != station).Sum(PowerMwFrom);
            return PowerMwFrom(station) / (scene.BackgroundMw[station][channel] + interferenceMw);
        }

        double Inr(int[] channels, int incumbent)
        {
            double PowerMwIn(int channel) =>
                holders[channel].Sum(holder => scene.Devices[holder][channel].AtIncumbentsMw[incumbent]);
            return channels.Average(PowerMwIn) / scene.NoiseMw;
        }

        double[] sinrs = [.. holders.SelectMany(channel => channel.Select(station => Sinr(station, channel.Key)))];
        double[] inrs = [.. scene.IncumbentChannels.Select(Inr).Where(inr => inr > 0)];
        double sumRateBps = sinrs.Sum(sinr => scene.ChannelHz * Math.Log2(1 + sinr));
        return new UplinkScore(sinrs.Length, MeanDb(sinrs), sumRateBps, MeanDb(inrs));
    }

    private static double? MeanDb(double[] ratios) => ratios.Length == 0 ? null : ratios.Average(Decibels.FromLinear);
}
