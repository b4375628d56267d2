using Google.Protobuf;
using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Uplink;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Scheduling;
using IoTRan.Uplink.Simulation;

namespace IoTRan.Emulator.Uplink;

/// <summary>
/// One contender's aggregators and server, which queue every packet under the plan in force. An aggregator reports its
/// channel's rate, and the arrivals that it has counted. The baseline has FIFO queues, and subcarriers by the declared
/// traffic.
/// </summary>
internal sealed class EmulatedUplink : IDevices
{
    private const double GainAmplitude = 0.3;
    private const double ReportEveryS = 1;

    // A queue holds so many packets of the aggregators' own, or what a mean one sends of the devices' in this time.
    private const int MostWaiting = 10_000;
    private const double QueueS = 2;

    private readonly UplinkProblem _declared;
    private readonly IController? _controller;
    private readonly double _roundS;
    private readonly SimulatedUplink _uplink;
    private readonly Dictionary<string, int> _nodeById;
    private readonly PlanScheduler<Packet>[] _schedulers;
    private readonly int[] _subcarriers;
    private readonly bool _hasDevices;
    private readonly Action _offerRound;
    private readonly SlowVariation[] _gains;
    private readonly ArrivalEstimate[] _estimates;
    private readonly UplinkTally _tally;
    private double? _reportedAtS;
    private long _oversubscribed;

    /// <summary>With no packet tally there are no devices, and the aggregators have traffic of their own.</summary>
    public EmulatedUplink(UplinkProblem declared, TimeSpan round, DeviceContext context, PacketTally? packets)
    {
        _declared = declared;
        _controller = context.ControllerOf(Loop.Uplink);
        _roundS = round.TotalSeconds;
        _hasDevices = packets is not null;
        Aggregator[] aggregators = declared.Aggregators;
        Random random = Seeds.Stream(context.World.Seed, RandomStreams.Aggregators);
        _gains = Array.ConvertAll(aggregators, _ => new SlowVariation(GainAmplitude, random));
        _estimates = Array.ConvertAll(aggregators, each => new ArrivalEstimate(each.ArrivalsPerS));
        _subcarriers = _controller is null ? ByDeclaredTraffic(declared) : new int[aggregators.Length];

        // The server comes last, and its id is empty.
        string[] ids = [.. aggregators.Select(each => each.Id), ""];
        OrderShare[] byUrgency = Mixes.Only(declared.Traffic.ByUrgency());
        _nodeById = ids.Index().ToDictionary(node => node.Item, node => node.Index);
        _schedulers = Array.ConvertAll(ids, _ => new PlanScheduler<Packet>(byUrgency, random.Next()));
        IPacketScheduler<Packet> SchedulerOf(int node) =>
            _controller is null ? BaselineSchedulers.Fifo<Packet>(declared.Traffic.Count) : _schedulers[node];

        double meanBps = declared.Subcarriers * AggregatorPopulation.SubcarrierBps(gain: 1) / aggregators.Length;
        int mostWaiting = _hasDevices ? (int)(QueueS * meanBps / declared.Traffic.Classes[0].PacketBits) : MostWaiting;
        int seed = (int)Seeds.Mix(context.World.Seed, RandomStreams.UplinkPackets);
        _uplink = new SimulatedUplink(declared, _subcarriers, SchedulerOf, seed, mostWaiting);
        _offerRound = packets is null
            ? UplinkTraffic.Varying(declared, _uplink, random)
            : UplinkTraffic.Decoded(declared, _uplink, packets, _roundS, random);
        _tally = new UplinkTally(declared, _uplink, packets);
    }

    public async ValueTask PlayAsync(long round, CancellationToken cancellation)
    {
        double nowS = _uplink.NowS;
        for (int index = 0; index < _gains.Length; index++)
        {
            _uplink.Nodes[index].ChangeRate(_subcarriers[index] * SubcarrierBpsOf(index), nowS);
        }

        if (_controller is not null && (_reportedAtS is null || nowS - _reportedAtS >= ReportEveryS))
        {
            await ReportAsync(_controller, cancellation);
        }

        _offerRound();

        // Their own traffic waits for the first plan, as it could leave a backlog that outlasts the warm-up.
        if (_hasDevices || _subcarriers.Sum() > 0 || nowS > 0)
        {
            _uplink.AdvanceTo(nowS + _roundS);
        }
    }

    public void Apply(IMessage plan, long receivedUs)
    {
        if (plan is not UplinkOrders orders
            || _controller is null
            || !_nodeById.TryGetValue(orders.Aggregator, out int node))
        {
            return;
        }

        // An operator may have changed the classes during the run, but the world has only its own.
        List<string> names = [.. _declared.Traffic.Classes.Select(each => each.Name)];
        if (orders.Orders.Count > 0 && orders.Orders[0].Order.Order().SequenceEqual(names.Order()))
        {
            OrderShare ToShare(PriorityOrder part) =>
                new([.. part.Order.Select(name => names.IndexOf(name))], part.Share);
            _schedulers[node].Follow([.. orders.Orders.Select(ToShare)]);
        }

        if (node < _subcarriers.Length)
        {
            _subcarriers[node] = (int)orders.Subcarriers;
        }

        _oversubscribed += _subcarriers.Sum() > _declared.Subcarriers ? 1 : 0;
    }

    public void EndWarmUp() => _tally.EndWarmUp();

    public UplinkScore Score() => _tally.ToScore(_oversubscribed);

    // One each, and the rest in proportion. The running total is rounded, so that none is left over.
    private static int[] ByDeclaredTraffic(UplinkProblem declared)
    {
        double[] offeredBps = [.. declared.Aggregators.Select(each => declared.Traffic.OfferedBps(each.ArrivalsPerS))];
        double perBps = (declared.Subcarriers - offeredBps.Length) / Math.Max(1, offeredBps.Sum());
        int GivenToFirst(int aggregators) => aggregators + (int)Math.Round(perBps * offeredBps.Take(aggregators).Sum());
        return [.. offeredBps.Select((_, index) => GivenToFirst(index + 1) - GivenToFirst(index))];
    }

    private double SubcarrierBpsOf(int index) => AggregatorPopulation.SubcarrierBps(_gains[index].At(_uplink.NowS));

    private async Task ReportAsync(IController controller, CancellationToken cancellation)
    {
        if (_reportedAtS is null)
        {
            await controller.ReportAsync(new() { Arrivals = new() }, cancellation);
        }

        double? elapsedS = _uplink.NowS - _reportedAtS;
        _reportedAtS = _uplink.NowS;
        foreach ((int index, ArrivalEstimate estimate) in _estimates.Index())
        {
            if (elapsedS is not null)
            {
                estimate.Update(_uplink.Sources[index].Counts, elapsedS.Value);
            }

            double[] perS = estimate.ToCarryPerS(_schedulers[index].Count);
            var report = new Arrivals
            {
                Aggregator = _declared.Aggregators[index].Id,
                PerSecond = { AggregatorPopulation.ByName(_declared.Traffic, perS) },
                SubcarrierBps = SubcarrierBpsOf(index),
            };
            await controller.ReportAsync(new() { Arrivals = report }, cancellation);
        }
    }
}
