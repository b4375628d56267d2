using System.Numerics.Tensors;
using IoTRan.Access.Model;
using IoTRan.Radio;
using IoTRan.Radio.Traffic;

namespace IoTRan.Access.Traffic;

/// <summary>Turns generated traffic into what the planners take.</summary>
public static class TrafficModels
{
    private const int AlarmPoints = 8000;

    private static readonly double GoldenAngle = Math.PI * (3 - Math.Sqrt(5));

    public static ActivityTrace DrawTrace(this ITrafficSource source, int slots, Random random) =>
        ActivityTrace.Of(source.Devices, [.. Enumerable.Range(0, slots).Select(_ => source.DrawSlot(random))]);

    /// <summary>Averaged over alarms on a sunflower spiral, which covers the disc evenly and has no sampling noise.</summary>
    public static DenseWeights ToPairWeights(this AlarmTraffic traffic)
    {
        double[][] chances = [.. WakeChances(traffic)];
        return DenseWeights.FromFunction(
            traffic.Devices, (first, second) => TensorPrimitives.Dot<double>(chances[first], chances[second]) / AlarmPoints);
    }

    public static DenseWeights ToPairWeights(this GroupTraffic traffic) => DenseWeights.FromFunction(
        traffic.Devices,
        (first, second) => traffic.WakeChance * (traffic.GroupOf(first) == traffic.GroupOf(second) ? 1 : traffic.WakeChance));

    public static DenseWeights ToPairWeights(this StormTraffic traffic) =>
        DenseWeights.FromFunction(traffic.Devices, (_, _) => AllWake(traffic, devices: 2));

    /// <summary>By device: the chance of being active in a slot.</summary>
    public static double[] ActiveChances(this AlarmTraffic traffic) => [.. WakeChances(traffic).Select(each => each.Average())];

    public static double[] ActiveChances(this GroupTraffic traffic) =>
        [.. Enumerable.Repeat(traffic.WakeChance, traffic.Devices)];

    public static double[] ActiveChances(this StormTraffic traffic) =>
        [.. Enumerable.Repeat(AllWake(traffic, devices: 1), traffic.Devices)];

    private static double AllWake(StormTraffic traffic, int devices) =>
        double.Lerp(Math.Pow(traffic.InCalm, devices), Math.Pow(traffic.InStorm, devices), traffic.StormShare);

    // By device and alarm.
    private static IEnumerable<double[]> WakeChances(AlarmTraffic traffic)
    {
        Position AlarmAt(int point) => traffic.PointAt((point + 0.5) / AlarmPoints, (point + 0.5) * GoldenAngle);

        Position[] alarms = [.. Enumerable.Range(0, AlarmPoints).Select(AlarmAt)];
        return traffic.Positions.Select(device => Array.ConvertAll(alarms, alarm => traffic.WakeChance(device, alarm)));
    }
}
