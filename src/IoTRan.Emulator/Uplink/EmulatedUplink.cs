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
/// channel's rate, and the arrivals that it has counted. The baseline serves the most urgent class first, as a
/// node can do alone, and has subcarriers by the declared traffic.
/// </summary>
internal sealed class EmulatedUplink : IDevices
{
    private const double GainAmplitude = 0.3;
    private const double ReportEveryS = 1;

    // A class's queue holds so many packets of the aggregators' own. Of the devices' it holds what a mean aggregator
    // sends in this share of their deadline, so that those it lets in are seldom late.
    private const int MostWaiting = 10_000;
    private const double QueuedShareOfDeadline = 0.25;

    private readonly UplinkProblem _declared;
    private readonly IReportSink? _controller;
    private readonly Admission _admission;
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
        _controller = context.PlannerOf(Loop.Uplink);
        _admission = context.Admission;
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
        double meanBps = declared.Subcarriers * AggregatorPopulation.SubcarrierBps(gain: 1) / aggregators.Length;
        double slotS = _roundS / (packets?.Decoded.Length ?? 1);
        int MostWaitingOf(TrafficClass each, int kind) => _hasDevices
            ? (int)Math.Ceiling(
                QueuedShareOfDeadline * PacketKinds.All[kind].DeadlineSlots() * slotS * meanBps / each.PacketBits)
            : MostWaiting;
        int[] mostWaiting = [.. declared.Traffic.Classes.Select(MostWaitingOf)];
        int seed = (int)Seeds.Mix(context.World.Seed, RandomStreams.UplinkPackets);
        _uplink = new SimulatedUplink(declared, _subcarriers, node => _schedulers[node], seed, mostWaiting);
        _tally = new UplinkTally(declared, _uplink, packets, slotS);
        _offerRound = packets is null
            ? UplinkTraffic.Varying(declared, _uplink, random)
            : UplinkTraffic.Decoded(declared, _uplink, packets, _tally, slotS, random);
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
        foreach ((int index, ArrivalEstimate estimate) in _estimates.Index())
        {
            estimate.Count(_uplink.Sources[index].Counts, _hasDevices ? _admission.AtAggregator(index) : null);
        }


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
            double[] shares =
                [.. names.Select(name => orders.Admitted.TryGetValue(name, out double share) ? share : 1)];
            shares.CopyTo(_admission.AtAggregator(node), 0);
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

    private async Task ReportAsync(IReportSink controller, CancellationToken cancellation)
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
                estimate.Update(elapsedS.Value);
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
