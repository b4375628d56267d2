namespace IoTRan.Radio;

/// <summary>A point in metres: on a plane (Z = 0), or on the Earth's surface, measured from its centre.</summary>
public readonly record struct Position(double X, double Y, double Z = 0, bool IsOnEarth = false)
{
    // The WGS 84 ellipsoid.
    private const double EquatorRadiusM = 6_378_137;
    private const double EccentricitySquared = 6.69437999014e-3;

    // At 10 km, the straight line is 1 mm shorter than the way over the ground.
    private const double StraightBelowM2 = 1e8;

    /// <summary>Above the ground. It counts only between two points that both have one, so no gap is made up.</summary>
    public double? HeightM { get; init; }

    /// <summary>Earth-centred coordinates need no map projection, so they suit every continent at once.</summary>
    public static Position FromDegrees(double latitude, double longitude)
    {
        (double sinLatitude, double cosLatitude) = Math.SinCos(double.DegreesToRadians(latitude));
        (double sinLongitude, double cosLongitude) = Math.SinCos(double.DegreesToRadians(longitude));
        double normalM = EquatorRadiusM / Math.Sqrt(1 - (EccentricitySquared * sinLatitude * sinLatitude));
        return new Position(
            normalM * cosLatitude * cosLongitude,
            normalM * cosLatitude * sinLongitude,
            normalM * (1 - EccentricitySquared) * sinLatitude,
            IsOnEarth: true);
    }

    /// <summary>On the Earth, the way over the ground.</summary>
    public double DistanceM(Position other) => Math.Sqrt(SquaredDistanceM2(other));

    public double SquaredDistanceM2(Position other)
    {
        double dx = X - other.X;
        double dy = Y - other.Y;
        double dz = Z - other.Z;
        double straightM2 = (dx * dx) + (dy * dy) + (dz * dz);
        double upM = HeightM - other.HeightM ?? 0;
        bool isCurved = IsOnEarth && other.IsOnEarth && straightM2 > StraightBelowM2;
        return (isCurved ? SquaredArcM2(straightM2, other) : straightM2) + (upM * upM);
    }

    // The arc over the straight line, on a sphere as large as the Earth is at its ends.
    private double SquaredArcM2(double straightM2, Position other)
    {
        double diameterM = DistanceM(default) + other.DistanceM(default);
        double arcM = diameterM * Math.Asin(Math.Min(1, Math.Sqrt(straightM2) / diameterM));
        return arcM * arcM;
    }
}
