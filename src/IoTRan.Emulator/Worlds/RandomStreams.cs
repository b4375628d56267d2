namespace IoTRan.Emulator.Worlds;

/// <summary>Each use of chance has its own stream of the seed, so that none disturbs another.</summary>
public static class RandomStreams
{
    public const int Places = 1;
    public const int IncumbentBands = 2;
    public const int Toggles = 3;
    public const int Fading = 4;
    public const int UncontrolledChoices = 5;
    public const int Terrain = 6;
    public const int Downlinks = 7;
    public const int Walks = 20;
    public const int PeriodicPackets = 21;
    public const int Aggregators = 30;
    public const int UplinkPackets = 31;
    public const int EventPlaces = 40;
    public const int LinksToStations = 41;
    public const int EventFading = 43;
    public const int TrafficSample = 44;

    /// <summary>Incumbent n's links use this stream plus n.</summary>
    public const int FirstLinks = 1000;

    /// <summary>
    /// Plus a station's place. Traffic has streams of its own, so that every contender faces the same.
    /// </summary>
    public const int FirstTraffic = 100_000_000;

    /// <summary>Likewise, for what its devices choose.</summary>
    public const int FirstChoices = 200_000_000;
}
