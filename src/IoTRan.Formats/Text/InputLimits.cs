using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>What no input may exceed, so that a wrong or hostile file costs little time and memory.</summary>
internal static class InputLimits
{
    public const int LineBytes = 4 << 20;

    /// <summary>How much of its start tells what an input is. A table's header lies within it.</summary>
    public const int StartBytes = 512 << 10;

    /// <summary>For a JSON file, which is held whole.</summary>
    public const int DocumentBytes = 64 << 20;

    /// <summary>The JSON parser's own.</summary>
    public const int JsonDepth = 64;

    /// <summary>In one list or object of a network or uplink file.</summary>
    public const int JsonItems = 65_536;

    /// <summary>In a network, uplink or GeoJSON file. The largest request that a silo takes holds fewer.</summary>
    public const int JsonValues = 4_000_000;

    public const int GzipRatio = 200;
    public const int GzipStretchBytes = 8 << 20;
    public const int LinesAboveHeader = 100;
    public const int Columns = 25_000;
    public const int Rows = 20_000_000;
    public const int HopsPerSweep = 100_000;
    public const int Sites = 200_000;
    public const int FilesInFolder = 200_000;

    /// <summary>From the origin of a plane. No projection of the Earth goes so far.</summary>
    public const double FurthestM = 1e8;

    public static BadInputException Passed(string name, string limit) =>
        new($"{name}: more than {limit}. Cut out a part.");
}
