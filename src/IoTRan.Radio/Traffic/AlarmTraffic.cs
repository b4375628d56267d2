namespace IoTRan.Radio.Traffic;

/// <summary>Each slot has one alarm somewhere in a disc, and the nearer a device is, the likelier it wakes.</summary>
/// <param name="Positions">With the disc centred on the origin.</param>
/// <param name="ReachM">The paper's lambda: the distance over which the chance of waking falls by a factor e.</param>
public sealed record AlarmTraffic(Position[] Positions, double ReachM = AlarmTraffic.PaperReachM) : ITrafficSource
{
    public const double PaperReachM = 3;

    private const double DevicesPerM2 = 0.2;

    public int Devices => Positions.Length;

    public static AlarmTraffic Scatter(int devices, Random random, double reachM = PaperReachM) =>
        new AlarmTraffic(new Position[devices], reachM).Relocate(Enumerable.Range(0, devices), random);

    /// <summary>The same traffic after these devices have each been put somewhere else.</summary>
    public AlarmTraffic Relocate(IEnumerable<int> devices, Random random)
    {
        Position[] positions = [.. Positions];
        foreach (int device in devices)
        {
            positions[device] = DrawPoint(random);
        }

        return this with { Positions = positions };
    }

    public int[] DrawSlot(Random random)
    {
        Position alarm = DrawPoint(random);
        List<int> active = [];
        for (int device = 0; device < Positions.Length; device++)
        {
            // Since exp(x) > x^2/2, most devices are ruled out with no root and no exponential.
            double draw = random.NextDouble();
            bool isNear = draw * Positions[device].SquaredDistanceM2(alarm) < 2 * ReachM * ReachM;
            if (isNear && draw < WakeChance(Positions[device], alarm))
            {
                active.Add(device);
            }
        }

        return [.. active];
    }

    public double WakeChance(Position device, Position alarm) => Math.Exp(-device.DistanceM(alarm) / ReachM);

    /// <summary>The point at this angle, on the circle that encloses this share of the disc.</summary>
    public Position PointAt(double areaShare, double angle)
    {
        double fromCentreM = Math.Sqrt(areaShare * Devices / (DevicesPerM2 * Math.PI));
        return new Position(fromCentreM * Math.Cos(angle), fromCentreM * Math.Sin(angle));
    }

    private Position DrawPoint(Random random) => PointAt(random.NextDouble(), Math.Tau * random.NextDouble());
}
