using IoTRan.Emulator.Access;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Periodic;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Uplink;
using IoTRan.Emulator.Worlds;

namespace IoTRan.Emulator.Scoring;

/// <summary>Keeps one contender's score. It is the only place where a contender's beliefs meet the truth.</summary>
public sealed class Scorer(World world, IRadios radios, params IReadOnlyList<IDevices> devices)
{
    private BlockTally _blocks = new(world.Plan.Channels);
    private TimeSpan _scoredTime;
    private long _rounds;
    private long _warmUpRounds;

    /// <summary>Null in a world without devices.</summary>
    public PacketTally? Packets { get; init; }

    internal Downlink[] Downlinks { get; init; } = [];

    /// <summary>Call it as a round ends, before the world moves on.</summary>
    public void ScoreRound(TimeSpan length)
    {
        for (int station = 0; station < world.Stations.Count; station++)
        {
            _blocks.Add(world.BusyAt(station), radios.FreeAt(station), radios.ChannelsOf(station));
        }

        _scoredTime += length;
        _rounds++;
    }

    /// <summary>Forgets the rounds so far, but not their conflicts: safety has no warm-up.</summary>
    public void EndWarmUp()
    {
        _blocks = new BlockTally(world.Plan.Channels);
        _scoredTime = TimeSpan.Zero;
        _warmUpRounds = _rounds;
        radios.VacateTimes.Clear();
        Packets?.Clear();
        Array.ForEach(Downlinks, downlink => downlink.EndWarmUp());
        foreach (IDevices kind in devices)
        {
            kind.EndWarmUp();
        }
    }

    public Scoreboard ToScoreboard()
    {
        long scoredRounds = _rounds - _warmUpRounds;
        UplinkScore? uplink = devices.OfType<EmulatedUplink>().SingleOrDefault()?.Score();
        return new Scoreboard(world.Stations.Count)
        {
            RoundsPerSecond = Share.Of(scoredRounds, _scoredTime.TotalSeconds),
            Utilisation = _blocks.Utilisation,
            Misdetection = _blocks.Misdetection,
            Conflicts = radios.Conflicts,
            Overlaps = radios.Overlaps,
            Starved = _rounds > 0 ? Enumerable.Range(0, world.Stations.Count).Count(IsStarved) : null,
            VacateMs = radios.VacateTimes.Summarise(),
            ChannelsHeld = Share.Of(_blocks.Held, scoredRounds),
            HeldBusy = _blocks.HeldBusy,
            Rounds = _rounds,
            WarmUpRounds = _warmUpRounds,
            Offered = Packets?.Offered ?? uplink?.Offered,
            Delivered = Packets?.Delivered ?? uplink?.Delivered,
            Queued = Packets?.Queued ?? uplink?.Queued,
            Lost = Packets is null ? uplink?.Dropped() : Packets.Lost,
            LostByClass = Packets?.LostByClass,
            WorstStationShare = Packets?.WorstStationShare,
            IncumbentInrDb = Packets?.IncumbentInrDb,
            HarmfulShare = Packets?.HarmfulShare,
            Periodic = devices.OfType<PeriodicDevices>().SingleOrDefault()?.Score(),
            Access = devices.OfType<EventDevices>().SingleOrDefault()?.Score(),
            Uplink = uplink,
            Downlink = Packets is null ? null : ScoreDownlinks(scoredRounds * Packets.Decoded.Length),
        };
    }

    private DownlinkScore ScoreDownlinks(long slots) => new(
        Downlinks.Sum(each => each.Orders),
        Downlinks.Sum(each => each.LostOrders),
        Share.Of(Downlinks.Sum(each => each.UsedSlots), slots * Downlinks.Length));

    private bool IsStarved(int station) =>
        world.Scenario.Demand > 0
        && radios.ChannelsOf(station).IsEmpty
        && world.BusyAt(station).Union(world.Scenario.Reserved).Count < world.Plan.Channels;
}
