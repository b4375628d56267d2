using System.Runtime.InteropServices;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Access;

/// <summary>A packet must stand out from the noise, the incumbents and other cells' packets on its channel.</summary>
internal sealed class AccessMedium(World world, EventPlacement placement, PacketTally packets) : IAccessMedium
{
    private const int None = -1;
    private const double PacketSeconds = 0.02;

    // The chance of error falls from 1 to 0 within a fraction of a decibel, so its middle serves as a threshold.
    private readonly double _leastSinr =
        new ShortPacket(BandwidthHz: world.Plan.ChannelHz, SlotSeconds: PacketSeconds).ThresholdSinr(targetError: 0.5);

    private readonly Random _fading = Seeds.Stream(world.Seed, RandomStreams.EventFading);
    private readonly List<Sent> _sent = [];
    private readonly int[] _lastOnChannel = [.. Enumerable.Repeat(None, world.Plan.Channels)];

    public void StartSlot()
    {
        foreach (Sent packet in _sent)
        {
            _lastOnChannel[packet.Channel] = None;
        }

        _sent.Clear();
        packets.NoteSlot(placement.Exposure.IncumbentsOn);
    }

    public int Send(int station, int device, int channel)
    {
        (double sumOfInr, int harmed) = placement.Exposure.Of(device, channel);
        packets.NoteSent(sumOfInr, isHarmful: harmed > 0);
        _sent.Add(new Sent(station, device, channel, Earlier: _lastOnChannel[channel]));
        return _lastOnChannel[channel] = _sent.Count - 1;
    }

    public bool GetsThrough(int packet)
    {
        ReadOnlySpan<Sent> sent = CollectionsMarshal.AsSpan(_sent);
        (int station, int device, int channel, _) = sent[packet];
        double bearableMw = RayleighFading.DrawPowerMw(placement.MeanMwAtHome(device), _fading) / _leastSinr;
        bearableMw -= world.DrawBackgroundMw(station, channel, _fading);
        for (int other = _lastOnChannel[channel]; other != None && bearableMw > 0; other = sent[other].Earlier)
        {
            if (sent[other].Station != station)
            {
                bearableMw -= RayleighFading.DrawPowerMw(placement.MeanMwAt(station, sent[other].Device), _fading);
            }
        }

        return bearableMw > 0;
    }

    /// <summary>The packets on one channel form a chain, each naming the one sent before it.</summary>
    private readonly record struct Sent(int Station, int Device, int Channel, int Earlier);
}
