using IoTRan.Emulator.Scoring;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Simulation;

namespace IoTRan.Emulator.Uplink;

/// <summary>Adds packets up to an <see cref="UplinkScore"/>, leaving out those that arose in the warm-up.</summary>
internal sealed class UplinkTally
{
    private readonly TrafficClass[] _classes;
    private readonly SimulatedUplink _uplink;
    private long[] _offeredInWarmUp;
    private double _countedFromS;
    private long _delivered;
    private long _dropped;

    public UplinkTally(UplinkProblem declared, SimulatedUplink uplink, PacketTally? packets, double slotS)
    {
        _classes = declared.Traffic.Classes;
        _uplink = uplink;
        _offeredInWarmUp = new long[declared.Traffic.Count];
        DevicePacket AtDevice(Packet packet) =>
            new(packet.Origin, (PacketKind)packet.Class, (long)Math.Round(packet.BornS / slotS));
        uplink.OnDelivered = (packet, atS) =>
        {
            _delivered += packet.BornS >= _countedFromS ? 1 : 0;
            packets?.Deliver(AtDevice(packet), atS / slotS);
        };
        foreach (SimulatedNode node in uplink.Nodes)
        {
            node.OnDropped = packet =>
            {
                _dropped += packet.BornS >= _countedFromS ? 1 : 0;
                packets?.Lose(AtDevice(packet));
            };
        }
    }

    /// <summary>For a packet that a station has passed on.</summary>
    public void NoteArrival(in Packet packet) => _offeredInWarmUp[packet.Class] += packet.BornS < _countedFromS ? 1 : 0;

    public void EndWarmUp()
    {
        _uplink.ForgetLatencies();
        _offeredInWarmUp = OfferedEver();
        _countedFromS = _uplink.NowS;
        _delivered = 0;
        _dropped = 0;
    }

    public UplinkScore ToScore(long oversubscribed)
    {
        long[] offered = [.. OfferedEver().Zip(_offeredInWarmUp, (ever, inWarmUp) => ever - inWarmUp)];
        double?[] latenciesS = [.. _uplink.Latencies.Select(tally => tally.Count > 0 ? tally.MeanS : (double?)null)];
        Dictionary<string, double?> byName = _classes.Select(each => each.Name).Zip(latenciesS).ToDictionary();
        long queued = offered.Sum() - _delivered - _dropped;
        return new(offered.Sum(), _delivered, queued, LogUtility(offered, latenciesS), byName, oversubscribed);
    }

    private double? LogUtility(long[] offered, double?[] latenciesS)
    {
        bool isStarving = latenciesS.Where((latencyS, kind) => latencyS is null && offered[kind] > 0).Any();
        if (isStarving || Array.TrueForAll(latenciesS, latencyS => latencyS is null))
        {
            return null;
        }

        return _classes.Zip(latenciesS, (each, meanS) => meanS is null ? 0 : each.LogUtility(meanS.Value)).Sum();
    }

    // By class.
    private long[] OfferedEver() =>
        [.. _offeredInWarmUp.Select((_, kind) => _uplink.Sources[..^1].Sum(source => source.Counts[kind]))];
}
