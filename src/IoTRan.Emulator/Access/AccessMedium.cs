using System.Runtime.InteropServices;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Access;

/// <summary>A packet must stand out from the noise, the incumbents and all other packets on its channel.</summary>
internal sealed class AccessMedium(World world, EventPlacement placement, PacketTally packets) : IAccessMedium
{
    private const int None = -1;
    private const int PacketsAhead = 16;

    // The chance of error falls from 1 to 0 within a fraction of a decibel, so its middle serves as a threshold.
    private readonly double _leastSinr =
        new ShortPacket(BandwidthHz: world.Plan.ChannelHz, SlotSeconds: DeviceEnergy.PacketSeconds)
            .ThresholdSinr(targetError: 0.5);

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

    public (int Packet, double PowerMw) Send(int station, int device, int channel)
    {
        double powerMw = RayleighFading.DrawPowerMw(placement.MeanMwAt(station, device), _fading);
        _sent.Add(new Sent(station, device, placement.HomeOf(device), channel, Earlier: _lastOnChannel[channel], powerMw));
        _lastOnChannel[channel] = _sent.Count - 1;
        return (_sent.Count - 1, powerMw);
    }

    /// <summary>Once all have sent: counts what the slot's packets do to incumbents.</summary>
    public void CountHarm()
    {
        ReadOnlySpan<Sent> sent = CollectionsMarshal.AsSpan(_sent);
        for (int packet = 0; packet < sent.Length; packet++)
        {
            ref readonly Sent ahead = ref sent[Math.Min(packet + PacketsAhead, sent.Length - 1)];
            Prefetch.Of(in placement.Exposure.Of(ahead.Device, ahead.Channel));
            (double sumOfInr, int harmed) = placement.Exposure.Of(sent[packet].Device, sent[packet].Channel);
            packets.NoteSent(sumOfInr, isHarmful: harmed > 0);
        }
    }

    public void PrepareToRead(int packet) => PrefetchOtherCells(_sent[packet].Station, _sent[packet].Channel);

    public bool TryRead(int packet, double rivalsMw)
    {
        ref Sent sent = ref CollectionsMarshal.AsSpan(_sent)[packet];
        double againstMw = rivalsMw + world.DrawBackgroundMw(sent.Station, sent.Channel, _fading)
            + DrawOtherCellsMw(sent.Station, sent.Channel, _fading);
        bool isRead = sent.UnreadMw >= _leastSinr * againstMw;
        sent.UnreadMw = isRead ? 0 : sent.UnreadMw;
        return isRead;
    }

    /// <summary>What a station measures of the last slot's packets. It takes out only those that it has read.</summary>
    public void SenseLastSlot(int station, int firstChannel, Span<double> powersMw, Random fading)
    {
        ReadOnlySpan<Sent> sent = CollectionsMarshal.AsSpan(_sent);
        for (int offset = 0; offset < powersMw.Length; offset++)
        {
            PrefetchOtherCells(station, firstChannel + offset);
        }

        for (int offset = 0; offset < powersMw.Length; offset++)
        {
            int channel = firstChannel + offset;
            powersMw[offset] = DrawOtherCellsMw(station, channel, fading);
            for (int own = _lastOnChannel[channel]; own != None; own = sent[own].Earlier)
            {
                powersMw[offset] += sent[own].Station == station ? sent[own].UnreadMw : 0;
            }
        }
    }

    private void PrefetchOtherCells(int station, int channel)
    {
        ReadOnlySpan<Sent> sent = CollectionsMarshal.AsSpan(_sent);
        for (int other = _lastOnChannel[channel]; other != None; other = sent[other].Earlier)
        {
            if (placement.IsInReach(station, sent[other].Station))
            {
                placement.PrefetchMeanMwAt(station, sent[other].Device, sent[other].Home);
            }
        }
    }

    private double DrawOtherCellsMw(int station, int channel, Random fading)
    {
        ReadOnlySpan<Sent> sent = CollectionsMarshal.AsSpan(_sent);
        double powerMw = 0;
        for (int other = _lastOnChannel[channel]; other != None; other = sent[other].Earlier)
        {
            int cell = sent[other].Station;
            if (cell != station && placement.IsInReach(station, cell))
            {
                float meanMw = placement.MeanMwAt(station, sent[other].Device, sent[other].Home);
                powerMw += RayleighFading.DrawPowerMw(meanMw, fading);
            }
        }

        return powerMw;
    }

    /// <summary>The packets on one channel form a chain, each naming the one sent before it.</summary>
    private record struct Sent(int Station, int Device, int Home, int Channel, int Earlier, double UnreadMw);
}
