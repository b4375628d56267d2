using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Radio.Traffic;
using MathNet.Numerics.Distributions;

namespace IoTRan.Emulator.Access;

/// <summary>Makes up which of one station's devices wake in each slot, and why.</summary>
internal sealed class CellTraffic
{
    // For each device and slot. In the city, these make the uncontrolled baseline lose about a fifth of its packets.
    private const double MixedAlarms = 0.0029;
    private const double MixedReports = 0.025;

    // One in every slot for 200 devices, as in the paper.
    private const double AlarmsAlone = 0.005;
    private const int GroupSize = 10;
    private const int SampleSlots = 2000;

    private readonly ITrafficSource _together;
    private readonly Random _random;
    private readonly double? _alarmsPerSlot;
    private readonly double _reportChance;
    private readonly bool[] _isAwake;
    private readonly List<(int Place, PacketKind Class)> _awake = [];

    public CellTraffic(EventPopulation population, int devices, Random random)
    {
        double load = population.Load;
        var storms = new StormTraffic(devices);
        _random = random;
        _isAwake = new bool[devices];
        _together = population.Traffic switch
        {
            TrafficKind.Group => new GroupTraffic(devices, GroupSize, Math.Min(1, load * population.GroupChance)),
            TrafficKind.Storm =>
                storms with { StormShare = load * storms.StormShare, InCalm = Math.Min(1, load * storms.InCalm) },
            _ => AlarmTraffic.Scatter(devices, random),
        };
        (_alarmsPerSlot, _reportChance) = population.Traffic switch
        {
            TrafficKind.Mixed => (load * MixedAlarms * devices, Math.Min(1, load * MixedReports)),
            TrafficKind.Alarm => (load * AlarmsAlone * devices, 0),
            _ => ((double?)null, 0.0),
        };
    }

    /// <summary>Packets of each class at a load of 1, as a sample of a cell of the mean size shows.</summary>
    public static (double Alarms, double Reports) UsualPerDeviceSlot(EventPopulation population, int stations, int seed)
    {
        int devices = Math.Max(1, population.Devices / stations);
        var traffic = new CellTraffic(population with { Load = 1 }, devices, Seeds.Stream(seed, RandomStreams.TrafficSample));
        Dictionary<PacketKind, int> sample = Enumerable.Range(0, SampleSlots)
            .SelectMany(_ => traffic.DrawSlot(alarmSurge: 1))
            .CountBy(packet => packet.Class)
            .ToDictionary();
        double RateOf(PacketKind kind) => (double)sample.GetValueOrDefault(kind) / devices / SampleSlots;
        return (RateOf(PacketKind.Alarm), RateOf(PacketKind.Report));
    }

    /// <summary>The list is used again for the next slot. A device sends one packet, however many reasons it has.</summary>
    public List<(int Place, PacketKind Class)> DrawSlot(double alarmSurge)
    {
        _awake.ForEach(each => _isAwake[each.Place] = false);
        _awake.Clear();

        // Groups and storms are drawn once a slot, and have their load in their own chances.
        int draws = _alarmsPerSlot is { } mean ? Poisson.Sample(_random, alarmSurge * mean) : 1;
        for (int draw = 0; draw < draws; draw++)
        {
            Wake(_together.DrawSlot(_random), PacketKind.Alarm);
        }

        Wake(BernoulliTrials.Draw(_isAwake.Length, _reportChance, _random), PacketKind.Report);
        return _awake;
    }

    private void Wake(IEnumerable<int> places, PacketKind kind)
    {
        foreach (int place in places)
        {
            if (!_isAwake[place])
            {
                _isAwake[place] = true;
                _awake.Add((place, kind));
            }
        }
    }
}
