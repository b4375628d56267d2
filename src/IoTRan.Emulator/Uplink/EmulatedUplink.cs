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
/// One contender's aggregators and server, which queue every packet under the plan in force. An aggregator reports its channel's
/// rate, and the arrivals that it has counted. The baseline has FIFO queues, and subcarriers by the declared traffic.
/// </summary>
internal sealed class EmulatedUplink : IDevices
{
    private const double GainSwing = 0.3;
    private const double ReportEveryS = 1;

    // A queue holds so many packets of the aggregators' own, or what a mean one sends of the devices' in this time.
    private const int MostWaiting = 10_000;
    private const double QueueS = 2;

    private readonly UplinkProblem _declared;
    private readonly IController? _controller;
    private readonly double _roundS;
    private readonly SimulatedUplink _uplink;
    private readonly OrdersInbox _inbox;
    private readonly PlanScheduler<Packet>[] _schedulers;
    private readonly int[] _subcarriers;
    private readonly IUplinkTraffic _traffic;
    private readonly Swing[] _gains;
    private readonly ArrivalEstimate[] _estimates;
    private readonly UplinkTally _tally;
    private double? _reportedAtS;

    /// <summary>With no ledger there are no devices, and the aggregators have traffic of their own.</summary>
    public EmulatedUplink(UplinkProblem declared, TimeSpan round, DeviceSurroundings surroundings, PacketLedger? ledger)
    {
        (_declared, _controller, _roundS) = (declared, surroundings.ControllerOf(Loop.Uplink), round.TotalSeconds);
        (int seed, Aggregator[] aggregators) = (surroundings.World.Seed, declared.Aggregators);
        Random random = Seeds.Stream(seed, RandomStreams.Meters);
        _gains = Array.ConvertAll(aggregators, _ => new Swing(GainSwing, random));
        _estimates = Array.ConvertAll(aggregators, each => new ArrivalEstimate(each.ArrivalsPerS));
        _inbox = new OrdersInbox(declared.Subcarriers);
        _subcarriers = _controller is null ? ByDeclaredTraffic(declared) : new int[aggregators.Length];
        OrderShare[] untold = Mixes.Only(declared.Traffic.ByUrgency());
        _schedulers =
            [.. Enumerable.Range(0, aggregators.Length + 1).Select(node => new PlanScheduler<Packet>(untold, random.Next()))];
        IPacketScheduler<Packet> SchedulerOf(int node) =>
            _controller is null ? BaselineSchedulers.Fifo<Packet>(declared.Traffic.Count) : _schedulers[node];
        double meanBps = declared.Subcarriers * AggregatorPopulation.SubcarrierBps(gain: 1) / aggregators.Length;
        int mostWaiting = ledger is null ? MostWaiting : (int)(QueueS * meanBps / declared.Traffic.Classes[0].PacketBits);
        _uplink = new SimulatedUplink(
            declared, _subcarriers, SchedulerOf, (int)Seeds.Mix(seed, RandomStreams.UplinkPackets), mostWaiting);
        _traffic = ledger is null
            ? new SwingingTraffic(declared, _uplink, random)
            : new StationTraffic(declared, _uplink, ledger, random);
        _tally = new UplinkTally(declared, _uplink, _traffic, ledger);
    }

    public async ValueTask PlayAsync(long round, CancellationToken cancellation)
    {
        double nowS = _uplink.NowS;
        FollowOrders();
        for (int index = 0; index < _gains.Length; index++)
        {
            _uplink.Nodes[index].ChangeRate(_subcarriers[index] * SubcarrierBpsOf(index), nowS);
        }

        if (_controller is not null && (_reportedAtS is null || nowS - _reportedAtS >= ReportEveryS))
        {
            await ReportAsync(_controller, cancellation);
        }

        _traffic.Offer(_roundS);

        // Their own traffic waits for the first plan, as it could leave a backlog that outlasts the warm-up.
        if (_traffic is StationTraffic || _subcarriers.Sum() > 0 || nowS > 0)
        {
            _uplink.AdvanceTo(nowS + _roundS);
        }
    }

    public void Obey(IMessage plan)
    {
        if (plan is UplinkOrders orders && _controller is not null)
        {
            _inbox.Receive(orders);
        }
    }

    public void EndWarmUp() => _tally.EndWarmUp();

    public UplinkScore Score() => _tally.ToScore(_inbox.Oversubscribed);

    // One each, and the rest in proportion. The running total is rounded, so that none is left over.
    private static int[] ByDeclaredTraffic(UplinkProblem declared)
    {
        double[] offeredBps = Array.ConvertAll(declared.Aggregators, each => declared.Traffic.OfferedBps(each.ArrivalsPerS));
        double perBps = (declared.Subcarriers - offeredBps.Length) / Math.Max(1, offeredBps.Sum());
        int GivenToFirst(int aggregators) => aggregators + (int)Math.Round(perBps * offeredBps.Take(aggregators).Sum());
        return [.. offeredBps.Select((_, index) => GivenToFirst(index + 1) - GivenToFirst(index))];
    }

    private double SubcarrierBpsOf(int index) => AggregatorPopulation.SubcarrierBps(_gains[index].At(_uplink.NowS));

    private void FollowOrders()
    {
        IReadOnlyDictionary<string, UplinkOrders> received = _inbox.Take();
        List<string> names = [.. _declared.Traffic.Classes.Select(each => each.Name)];
        OrderShare ToShare(PriorityOrder part) => new([.. part.Order.Select(name => names.IndexOf(name))], part.Share);
        foreach ((int node, string id) in _declared.Aggregators.Select(each => each.Id).Append("").Index())
        {
            if (!received.TryGetValue(id, out UplinkOrders? orders))
            {
                continue;
            }

            // An operator may have changed the classes during the run, but the world has only its own.
            if (orders.Orders.Count > 0 && orders.Orders[0].Order.Order().SequenceEqual(names.Order()))
            {
                _schedulers[node].Follow([.. orders.Orders.Select(ToShare)]);
            }

            if (node < _subcarriers.Length)
            {
                _subcarriers[node] = (int)orders.Subcarriers;
            }
        }
    }

    private async Task ReportAsync(IController controller, CancellationToken cancellation)
    {
        if (_reportedAtS is null)
        {
            await controller.ReportArrivalsAsync(new Arrivals(), cancellation);
        }

        double? elapsedS = _uplink.NowS - _reportedAtS;
        _reportedAtS = _uplink.NowS;
        foreach ((int index, ArrivalEstimate estimate) in _estimates.Index())
        {
            if (elapsedS is not null)
            {
                estimate.Update(_traffic.CountsAt(index), elapsedS.Value);
            }

            var report = new Arrivals
            {
                Aggregator = _declared.Aggregators[index].Id,
                PerSecond = { AggregatorPopulation.ByName(_declared.Traffic, estimate.ToCarryPerS(_schedulers[index].Count)) },
                SubcarrierBps = SubcarrierBpsOf(index),
            };
            await controller.ReportArrivalsAsync(report, cancellation);
        }
    }
}
