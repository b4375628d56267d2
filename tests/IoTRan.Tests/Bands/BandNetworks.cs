using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Formats;

namespace IoTRan.Tests.Bands;

/// <summary>Small networks in the standard bands, read as a user's file is.</summary>
internal static class BandNetworks
{
    public const string Zigbee = """ "preset": "802.15.4" """;
    public const string Wifi24 = """ "preset": "wifi-2.4" """;
    public const string Wifi5 = """ "preset": "wifi-5" """;
    public const string Grid = """ "start_hz": 1e9, "channel_hz": 1e6, "channels": 8 """;
    public const string Exclusive = """ "sharing": "exclusive", """;
    public const string Shared = """ "sharing": "shared", """;
    public const string Pair = """{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 10, "y": 0}""";

    public static string FileOf(string spectrum, string more = "", string stations = Pair) =>
        $$"""{"name": "floor", {{more}} "spectrum": {{{spectrum}}}, "stations": [{{stations}}]}""";

    public static Network NetworkOf(string spectrum, string more = "", string stations = Pair) =>
        NetworkFileReader.Parse(FileOf(spectrum, more, stations), "floor.json");

    public static NetworkSpec SpecOf(string spectrum, string more = "", string stations = Pair) =>
        NetworkTranslation.ToSpec(NetworkOf(spectrum, more, stations));
}
