using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>Finds the faults in a network's list of stations.</summary>
public static class StationValidator
{
    public const int MostStations = 20_000;
    public const int LongestId = 128;
    public const double LargestHeightM = 10_000;
    public const int HighestFloor = 1000;

    private const double LargestOffsetDb = 200;

    // These two ranges are the control characters. Every device in every slot of a report is checked, so this must be quick.
    public static bool IsUsableId(string id) => id.Length is > 0 and <= LongestId
        && !id.ContainsAnyInRange('\u0000', '\u001F') && !id.ContainsAnyInRange('\u007F', '\u009F');

    public static IEnumerable<NetworkFault> Check(IReadOnlyList<Station> stations, bool isShared)
    {
        if (stations.Count is 0 or > MostStations)
        {
            yield return new("stations", $"there are {stations.Count}. Give from 1 to {MostStations} stations.");
            yield break;
        }

        bool networkInDegrees = stations.FirstOrDefault(station => InMetres(station) != InDegrees(station)) is { } first
            && InDegrees(first);
        bool needsNoPositions = stations.Any(station => station.Neighbours.Count > 0)
            && !stations.Any(station => InMetres(station) || InDegrees(station));
        HashSet<string> ids = [.. stations.Select(station => station.Id)];
        var indexById = new Dictionary<string, int>();
        for (int index = 0; index < stations.Count; index++)
        {
            Station station = stations[index];
            string path = $"stations[{index}]";
            bool goesWithout = needsNoPositions || (isShared && !InMetres(station) && !InDegrees(station));
            NetworkFault?[] faults =
            [
                CheckId(station.Id, index, indexById),
                .. goesWithout ? [] : CheckPosition(path, station, networkInDegrees),
                FieldRules.Within($"{path}.z", station.HasZ, station.Z, -LargestHeightM, LargestHeightM),
                FieldRules.Within($"{path}.floor", station.HasFloor, station.Floor, -HighestFloor, HighestFloor),
                FieldRules.Within($"{path}.demand", station.HasDemand, station.Demand, 0, BandPlan.MostChannels),
                FieldRules.Within(
                    $"{path}.threshold_dbm", station.HasThresholdDbm, station.ThresholdDbm, Limits.LowestLevelDbm,
                    Limits.HighestLevelDbm),
                FieldRules.Within($"{path}.offset_db", station.HasOffsetDb, station.OffsetDb, -LargestOffsetDb, LargestOffsetDb),
                .. station.Neighbours.Where(id => !ids.Contains(id)).Select(id => new NetworkFault(
                    $"{path}.neighbours",
                    $"{UserText.Quote(id)} is no station of this network. Add it, or take it off the list.")),
            ];
            foreach (NetworkFault fault in faults.OfType<NetworkFault>())
            {
                yield return IsUsableId(station.Id) ? fault with { OwnerId = station.Id } : fault;
            }
        }
    }

    private static NetworkFault? CheckId(string id, int index, Dictionary<string, int> indexById)
    {
        string path = $"stations[{index}].id";
        if (DeviceIds.FaultOf(id) is { } problem)
        {
            return new(path, problem);
        }

        return indexById.TryAdd(id, index)
            ? null
            : new(path, $"duplicate of stations[{indexById[id]}]. Give each station its own id.");
    }

    private static NetworkFault?[] CheckPosition(string path, Station station, bool networkInDegrees)
    {
        if (InMetres(station) == InDegrees(station))
        {
            string problem = InMetres(station) ? "two kinds of position." : "no position.";
            return [new(path, $"{problem} Give either x and y in metres, or latitude and longitude.")];
        }

        NetworkFault? mixed = InDegrees(station) == networkInDegrees
            ? null
            : new(path, $"metres and degrees are mixed. Give {(networkInDegrees ? "latitude and longitude" : "x and y")}, "
                + "as the first station does.");
        if (InMetres(station))
        {
            return
            [
                mixed,
                FieldRules.Required($"{path}.x", station.HasX, "x as well as y"),
                FieldRules.Required($"{path}.y", station.HasY, "y as well as x"),
                FieldRules.Finite($"{path}.x", station.HasX, station.X),
                FieldRules.Finite($"{path}.y", station.HasY, station.Y),
            ];
        }

        return
        [
            mixed,
            FieldRules.Required($"{path}.latitude", station.HasLatitude, "latitude as well as longitude"),
            FieldRules.Required($"{path}.longitude", station.HasLongitude, "longitude as well as latitude"),
            FieldRules.Within($"{path}.latitude", station.HasLatitude, station.Latitude, -90, 90),
            FieldRules.Within($"{path}.longitude", station.HasLongitude, station.Longitude, -180, 180),
        ];
    }

    private static bool InMetres(Station station) => station.HasX || station.HasY;

    private static bool InDegrees(Station station) => station.HasLatitude || station.HasLongitude;
}
