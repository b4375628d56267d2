using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Spectrum.Baselines;

namespace IoTRan.Studies.Spectrum;

/// <summary>Turns one of the emulator's worlds, standing still, into what the sensing schemes take.</summary>
public static class WorldRecording
{
    /// <param name="world">What is measured.</param>
    /// <param name="rounds">They are drawn as they are asked for.</param>
    /// <param name="bandOf">The band of a station in a round, or null for receivers that measure all bands at once.</param>
    /// <param name="cancellation">Ends it.</param>
    public static IEnumerable<RecordedRound> Record(
        this World world, int rounds, Func<int, int, int>? bandOf, CancellationToken cancellation)
    {
        Random fading = Seeds.Stream(world.Seed, RandomStreams.Fading);
        IEnumerable<EnergySample> Measure(int station, int band) => world.MeasureDbm(station, band, fading)
            .Select((dbm, offset) => new EnergySample(station, world.Plan.FirstChannelOf(band) + offset, dbm));

        for (int round = 0; round < rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            IEnumerable<int> BandsOf(int station) =>
                bandOf is null ? Enumerable.Range(0, world.Plan.Bands) : [bandOf(station, round)];

            yield return new RecordedRound(round, [.. Enumerable.Range(0, world.Stations.Count).SelectMany(BandsOf, Measure)
                .SelectMany(samples => samples)]);
        }
    }

    public static Occupancy Truth(this World world)
    {
        var all = ChannelSet.Of(Enumerable.Range(0, world.Plan.Channels));
        ChannelSet[] busy = [.. Enumerable.Range(0, world.Stations.Count).Select(world.BusyAt)];
        return new Occupancy(Array.ConvertAll(busy, all.Except), busy);
    }
}
