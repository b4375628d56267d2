using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Radio.Traffic;
using MathNet.Numerics.Distributions;

namespace IoTRan.Emulator.Access;

/// <summary>Makes up which of one station's devices wake in each slot, and why.</summary>
internal sealed class CellTraffic
{
    // For each device and slot, at a load of 1. A cell of 200 then has about five of each class in a slot.
    private const double MixedAlarms = 0.0029;
    private const double MixedReports = 0.025;

    // One in every slot for 200 devices, as in the paper.
    private const double AlarmsAlone = 0.005;
    private const int GroupSize = 10;
    private const int SampleSlots = 2000;

    private const double RelocatedShare = 0.2;

    private readonly EventPopulation _population;
    private readonly AlarmTraffic _alarms;
    private readonly Random _random;
    private readonly bool[] _isAwake;
    private readonly List<(int Device, PacketKind Class)> _awake = [];

    // The device at each of the traffic's places. Devices that wake together stand near each other in the city too.
    private readonly int[] _deviceAt;

    public CellTraffic(EventPopulation population, Position[] devices, Random random)
    {
        _population = population;
        _random = random;
        _isAwake = new bool[devices.Length];
        Position[] places = AlarmTraffic.Scatter(devices.Length, random).Positions;
        _alarms = new AlarmTraffic([.. InStrips(places).Select(place => places[place])]);
        _deviceAt = InStrips(devices);
    }

    /// <summary>Packets of each class at a load of 1, as a sample of a cell of the mean size shows.</summary>
    public static (double Alarms, double Reports) UsualPerDeviceSlot(EventPopulation population, int stations, int seed)
    {
        int devices = Math.Max(1, population.Devices / stations);
        var traffic = new CellTraffic(
            population with { Load = 1 }, new Position[devices], Seeds.Stream(seed, RandomStreams.TrafficSample));
        Dictionary<PacketKind, int> sample = Enumerable.Range(0, SampleSlots)
            .SelectMany(_ => traffic.DrawSlot(loadFactor: 1, alarmSurge: 1))
            .CountBy(packet => packet.Class)
            .ToDictionary();
        double RateOf(PacketKind kind) => (double)sample.GetValueOrDefault(kind) / devices / SampleSlots;
        return (RateOf(PacketKind.Alarm), RateOf(PacketKind.Report));
    }

    /// <summary>The list is used again for the next slot. A device sends one packet, however many reasons it has.</summary>
    public List<(int Device, PacketKind Class)> DrawSlot(double loadFactor, double alarmSurge)
    {
        _awake.ForEach(each => _isAwake[each.Device] = false);
        _awake.Clear();
        double load = loadFactor * _population.Load;
        int devices = _deviceAt.Length;
        switch (_population.Traffic)
        {
            case TrafficKind.Group:
                WakeTogether(new GroupTraffic(devices, GroupSize, Math.Min(1, load * _population.GroupChance)));
                break;
            case TrafficKind.Storm:
                var usual = new StormTraffic(devices);
                WakeTogether(
                    usual with { StormShare = load * usual.StormShare, InCalm = Math.Min(1, load * usual.InCalm) });
                break;
            case TrafficKind.Alarm:
                RaiseAlarms(alarmSurge * load * AlarmsAlone * devices);
                break;
            default:
                RaiseAlarms(alarmSurge * load * MixedAlarms * devices);
                Wake(BernoulliTrials.Draw(devices, Math.Min(1, load * MixedReports), _random), PacketKind.Report);
                break;
        }

        return _awake;
    }

    /// <summary>A fifth of the devices each take the place of another of them.</summary>
    public void Relocate()
    {
        int[] places = [.. Enumerable.Range(0, _deviceAt.Length)];
        _random.Shuffle(places);
        for (int step = 1; step < RelocatedShare * places.Length; step++)
        {
            (int from, int to) = (places[step - 1], places[step]);
            (_deviceAt[from], _deviceAt[to]) = (_deviceAt[to], _deviceAt[from]);
        }
    }

    // Strip by strip, and along each. Two sets of points in this order match up, with neighbours on neighbours.
    private static int[] InStrips(Position[] points)
    {
        Func<Position, double>[] axes = [point => point.X, point => point.Y, point => point.Z];
        axes = [.. axes.OrderByDescending(axis => points.Max(axis) - points.Min(axis))];
        return
        [
            .. Enumerable.Range(0, points.Length).OrderBy(point => axes[0](points[point]))
                .Chunk((int)Math.Ceiling(Math.Sqrt(points.Length)))
                .SelectMany(strip => strip.OrderBy(point => axes[1](points[point]))),
        ];
    }

    private void RaiseAlarms(double meanCount)
    {
        for (int left = Poisson.Sample(_random, meanCount); left > 0; left--)
        {
            WakeTogether(_alarms);
        }
    }

    private void WakeTogether(ITrafficSource source) => Wake(source.DrawSlot(_random), PacketKind.Alarm);

    private void Wake(IEnumerable<int> places, PacketKind kind)
    {
        foreach (int place in places)
        {
            int device = _deviceAt[place];
            if (!_isAwake[device])
            {
                _isAwake[device] = true;
                _awake.Add((device, kind));
            }
        }
    }
}
