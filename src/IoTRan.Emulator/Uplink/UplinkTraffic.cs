using System.Runtime.InteropServices;
using IoTRan.Emulator.Scoring;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Simulation;

namespace IoTRan.Emulator.Uplink;

/// <summary>Sources of the aggregators' packets. Call the action that each returns as a round starts.</summary>
internal static class UplinkTraffic
{
    private const double Amplitude = 0.3;

    /// <summary>For a world with no devices: Poisson traffic that varies about what was declared.</summary>
    public static Action Varying(UplinkProblem declared, SimulatedUplink uplink, Random random)
    {
        SlowVariation[] variations = Array.ConvertAll(declared.Aggregators, _ => new SlowVariation(Amplitude, random));
        return () =>
        {
            foreach ((int index, Aggregator each) in declared.Aggregators.Index())
            {
                double factor = variations[index].At(uplink.NowS);
                uplink.Sources[index].ChangeRates([.. each.ArrivalsPerS.Select(rate => factor * rate)], uplink.NowS);
            }
        };
    }

    /// <summary>What the stations decoded. A packet arises as a slot starts, and moves on as another ends.</summary>
    public static Action Decoded(
        UplinkProblem declared, SimulatedUplink uplink, PacketTally packets, UplinkTally tally, double slotS,
        Random random)
    {
        Array.ForEach(uplink.Sources, source => source.ChangeRates(new double[declared.Traffic.Count], nowS: 0));
        return () =>
        {
            foreach ((int slot, List<DevicePacket> decoded) in packets.Decoded.Index())
            {
                double endS = uplink.NowS + (slotS * (slot + 1));

                // Or a full queue would always turn the same stations away.
                random.Shuffle(CollectionsMarshal.AsSpan(decoded));
                foreach ((int station, PacketKind kind, long bornSlot) in decoded)
                {
                    int node = AggregatorPopulation.AggregatorOf(station, declared.Aggregators.Length);
                    double bits = declared.Traffic.Classes[(int)kind].PacketBits;
                    uplink.Sources[node].Counts[(int)kind]++;
                    double bornS = uplink.NowS + (slotS * (bornSlot - packets.RoundSlot));
                    var packet = new Packet(bornS, bits, bits, (int)kind) { Origin = station };
                    tally.NoteArrival(packet);
                    uplink.Nodes[node].Arrive(packet, endS);
                }

                decoded.Clear();
            }
        };
    }
}
