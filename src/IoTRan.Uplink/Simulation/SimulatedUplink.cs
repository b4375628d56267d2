using System.Runtime.InteropServices;
using IoTRan.Radio;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Scheduling;

namespace IoTRan.Uplink.Simulation;

/// <summary>
/// A discrete-event simulation of aggregators and their server. Nothing flows back, so for each stretch of time every aggregator
/// runs alone, and the server then takes what they sent in the order of time. Nodes are numbered with the server last.
/// </summary>
public sealed class SimulatedUplink
{
    private readonly List<(double AtS, Packet Packet)> _sent = [];
    private (double AtS, Packet Packet)[] _sorted = [];
    private int[] _bucketStarts = [];

    /// <param name="problem">The traffic at the start.</param>
    /// <param name="subcarriers">Each aggregator's, at the start.</param>
    /// <param name="schedulerOf">Each node's. It has its own randomness, so all schedulers meet the same packets.</param>
    /// <param name="seed">Of the packets.</param>
    /// <param name="mostWaiting">By class, at one node.</param>
    public SimulatedUplink(
        UplinkProblem problem, int[] subcarriers, Func<int, IPacketScheduler<Packet>> schedulerOf, int seed,
        int[]? mostWaiting = null)
    {
        int server = problem.Aggregators.Length;
        SimulatedNode AggregatorAt(int index) =>
            new(schedulerOf(index), problem.Aggregators[index].RateAt(subcarriers[index]), isPreemptive: false, Send)
            {
                MostWaiting = mostWaiting,
            };
        Nodes =
        [
            .. Enumerable.Range(0, server).Select(AggregatorAt),
            new SimulatedNode(schedulerOf(server), problem.ServerBps, isPreemptive: true, Deliver) { MostWaiting = mostWaiting },
        ];
        Sources = [.. Nodes.Select((_, index) => new PoissonSource(problem.Traffic, SplitMix.Stream(seed, index)))];
        foreach ((int index, PoissonSource source) in Sources.Index())
        {
            source.ChangeRates(index == server ? problem.DirectPerS : problem.Aggregators[index].ArrivalsPerS, nowS: 0);
        }

        Latencies = [.. problem.Traffic.Classes.Select(_ => new LatencyTally())];
    }

    public SimulatedNode[] Nodes { get; }

    public PoissonSource[] Sources { get; }

    /// <summary>By class, from end to end, of the packets that the server has finished.</summary>
    public LatencyTally[] Latencies { get; private set; }

    /// <summary>Is given each packet that the server has finished, with the time.</summary>
    public Action<Packet, double>? OnDelivered { get; set; }

    public double NowS { get; private set; }

    public void ForgetLatencies() => Latencies = Array.ConvertAll(Latencies, _ => new LatencyTally());

    /// <summary>All packets of the stretch are held at once, so keep it to some thousands of them.</summary>
    public void AdvanceTo(double untilS)
    {
        for (int index = 0; index < Nodes.Length - 1; index++)
        {
            Run(index, untilS);
            Nodes[index].AdvanceTo(untilS);
        }

        foreach ((double atS, Packet packet) in SentByTime(untilS))
        {
            Run(Nodes.Length - 1, atS);
            Nodes[^1].Arrive(packet, atS);
        }

        Run(Nodes.Length - 1, untilS);
        Nodes[^1].AdvanceTo(untilS);
        _sent.Clear();
        NowS = untilS;
    }

    private void Run(int node, double untilS)
    {
        while (Sources[node].TryTake(untilS, out Packet packet))
        {
            Nodes[node].Arrive(packet, packet.BornS);
        }
    }

    private void Send(Packet packet, double atS) => _sent.Add((atS, packet with { BitsLeft = packet.Bits }));

    private void Deliver(Packet packet, double atS)
    {
        Latencies[packet.Class].Add(atS - packet.BornS);
        OnDelivered?.Invoke(packet, atS);
    }

    // The times are spread evenly, so buckets put them nearly in order. A general sort would take half of the simulation's time.
    private Span<(double AtS, Packet Packet)> SentByTime(double untilS)
    {
        Span<(double AtS, Packet Packet)> sent = CollectionsMarshal.AsSpan(_sent);
        if (_sorted.Length < sent.Length + 2)
        {
            (_sorted, _bucketStarts) = (new (double, Packet)[2 * (sent.Length + 1)], new int[2 * (sent.Length + 1)]);
        }

        (double bucketsPerS, int lastBucket) = (sent.Length / (untilS - NowS), sent.Length - 1);
        int BucketOf(double atS) => Math.Clamp((int)((atS - NowS) * bucketsPerS), 0, lastBucket);
        Array.Clear(_bucketStarts, 0, sent.Length + 1);
        foreach ((double atS, _) in sent)
        {
            _bucketStarts[BucketOf(atS) + 1]++;
        }

        for (int bucket = 1; bucket < sent.Length; bucket++)
        {
            _bucketStarts[bucket] += _bucketStarts[bucket - 1];
        }

        foreach ((double AtS, Packet Packet) entry in sent)
        {
            _sorted[_bucketStarts[BucketOf(entry.AtS)]++] = entry;
        }

        for (int next = 1; next < sent.Length; next++)
        {
            for (int place = next; place > 0 && _sorted[place].AtS < _sorted[place - 1].AtS; place--)
            {
                (_sorted[place], _sorted[place - 1]) = (_sorted[place - 1], _sorted[place]);
            }
        }

        return _sorted.AsSpan(0, sent.Length);
    }
}
