using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Radio.Propagation;

namespace IoTRan.Control.Slots;

/// <summary>All the devices that one station hears, with the gain of each, and when the silo was told.</summary>
internal sealed record HeardList(string Station, string[] Devices, double[] GainsDb, long AtUnixMs)
{
    /// <summary>The station has gone silent since, so its devices go to others that hear them.</summary>
    public bool IsSilent { get; init; }

    /// <summary>By device, with null for a gain that is exact. Empty if all are.</summary>
    public LinkStatistics?[] Statistics { get; init; } = [];

    public static HeardList Of(TimedReport timed)
    {
        IList<HeardDevice> heard = timed.Report.Heard.Devices;
        string[] devices = [.. heard.Select(entry => entry.Device)];
        return new HeardList(timed.Report.Station, devices, [.. heard.Select(entry => entry.GainDb)], timed.AtUnixMs)
        {
            Statistics = heard.Any(entry => entry.Measured is not null)
                ? [.. heard.Select(entry => entry.Measured?.ToStatistics())]
                : [],
        };
    }

    public IEnumerable<(string Device, string Station, double GainDb, LinkStatistics? Statistics)> Rows() =>
        Devices.Select((device, index) => (device, Station, GainsDb[index], Statistics.ElementAtOrDefault(index)));

    public bool HearsTheSameAs(HeardList other) => GainsDb.AsSpan().SequenceEqual(other.GainsDb)
        && Devices.SequenceEqual(other.Devices)
        && Statistics.SequenceEqual(other.Statistics);
}
