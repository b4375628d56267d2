using System.Runtime.InteropServices;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Slots.Model;

/// <summary>The path gain between a device and a station, each given by its place in a <see cref="GainTable"/>.</summary>
public readonly record struct Gain(int Device, int Station, double Db, LinkStatistics? Statistics = null)
{
    /// <summary>
    /// The mean power, which is what interferes. It lies above the mean in decibels, by ln(10) / 20 of the variance.
    /// Past two deviations that would rest on peaks that were never seen.
    /// </summary>
    public double InterferingDb =>
        Statistics is { SpreadDb: var spreadDb } ? Db + (spreadDb * Math.Min(spreadDb * Math.Log(10) / 20, 2)) : Db;

    /// <summary>Null for a gain that is given as exact.</summary>
    public MeasuredLink? Measured(SlotParameters parameters) =>
        Statistics is null ? null : new MeasuredLink(Db, Statistics, parameters);
}

/// <summary>What the stations hear. Ids are in the order that breaks ties, and no pair comes twice.</summary>
public sealed record GainTable(IReadOnlyList<string> DeviceIds, IReadOnlyList<string> StationIds, Gain[] Gains)
{
    /// <summary>These serve only the devices that can reach no other station.</summary>
    public IReadOnlySet<string> SilentStations { get; init; } = new HashSet<string>();

    /// <summary>Of gains that are exact.</summary>
    public static GainTable Of(
        IEnumerable<(string Device, string Station, double GainDb)> rows, IEnumerable<string>? knownDevices = null) =>
        Of(rows.Select(row => (row.Device, row.Station, row.GainDb, (LinkStatistics?)null)), knownDevices);

    /// <summary>Numbers the ids. The order of the rows makes no difference to any schedule.</summary>
    /// <param name="rows">What is heard.</param>
    /// <param name="knownDevices">Devices to list even if no row names them.</param>
    public static GainTable Of(
        IEnumerable<(string Device, string Station, double GainDb, LinkStatistics? Statistics)> rows,
        IEnumerable<string>? knownDevices = null)
    {
        var devices = new Dictionary<string, int>();
        var stations = new Dictionary<string, int>();
        var gains = new List<Gain>();
        foreach ((string device, string station, double gainDb, LinkStatistics? statistics) in rows)
        {
            gains.Add(new Gain(NumberOf(device, devices), NumberOf(station, stations), gainDb, statistics));
        }

        foreach (string device in knownDevices ?? [])
        {
            NumberOf(device, devices);
        }

        (string[] deviceIds, int[] deviceRanks) = Rank(devices);
        (string[] stationIds, int[] stationRanks) = Rank(stations);
        var ranked = new Gain[gains.Count];
        for (int row = 0; row < ranked.Length; row++)
        {
            Gain gain = gains[row];
            ranked[row] = gain with { Device = deviceRanks[gain.Device], Station = stationRanks[gain.Station] };
        }

        return new GainTable(deviceIds, stationIds, ranked);
    }

    private static int NumberOf(string id, Dictionary<string, int> numbers)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, id, out bool isKnown);
        if (!isKnown)
        {
            number = numbers.Count - 1;
        }

        return number;
    }

    private static (string[] Ids, int[] Ranks) Rank(Dictionary<string, int> numbers)
    {
        string[] ids = Ids.Sorted(numbers.Keys);
        var ranks = new int[ids.Length];
        for (int rank = 0; rank < ids.Length; rank++)
        {
            ranks[numbers[ids[rank]]] = rank;
        }

        return (ids, ranks);
    }
}
