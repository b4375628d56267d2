using System.Text.Json.Serialization;

namespace IoTRan.Radio;

/// <summary>A named place as a user gave it: in metres, or with X the longitude and Y the latitude.</summary>
public sealed record Site(string Id, double X, double Y, bool InDegrees = false)
{
    private const double MetresPerFloor = 3;

    /// <summary>Above the ground. Stored records keep it and the floor with the station.</summary>
    [JsonIgnore]
    public double? HeightM { get; init; }

    [JsonIgnore]
    public int? Floor { get; init; }

    /// <summary>Its height, or else that of its floor. Null if it has neither.</summary>
    [JsonIgnore]
    public double? ElevationM => HeightM ?? Floor * MetresPerFloor;

    public Position ToPosition() => ToGroundPosition() with { HeightM = ElevationM };

    public Position ToGroundPosition() =>
        InDegrees ? Position.FromDegrees(latitude: Y, longitude: X) : new Position(X, Y);
}
