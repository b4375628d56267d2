using IoTRan.Radio;

namespace IoTRan.Spectrum.Baselines;

/// <summary>Each station's free and busy channels, as judged or in truth. A channel in neither set is unknown.</summary>
public sealed record Occupancy(ChannelSet[] Free, ChannelSet[] Busy)
{
    public long FreeBlocks => Free.Sum(channels => (long)channels.Count);

    public long BusyBlocks => Busy.Sum(channels => (long)channels.Count);

    public static Occupancy Of(int stations, IEnumerable<(int Station, int Channel, bool IsFree)> blocks)
    {
        ILookup<(int, bool), int> channels = blocks.ToLookup(block => (block.Station, block.IsFree), block => block.Channel);
        ChannelSet[] Where(bool isFree) =>
            [.. Enumerable.Range(0, stations).Select(station => ChannelSet.Of(channels[(station, isFree)]))];

        return new Occupancy(Where(isFree: true), Where(isFree: false));
    }

    public IEnumerable<Violation> Violations(IReadOnlyList<string> stationIds) => stationIds.SelectMany((id, station) =>
        Free[station].Intersect(Busy[station]).Select(channel =>
            new Violation("free_and_busy", id, $"station \"{id}\" has channel {channel} as both free and busy")));
}
