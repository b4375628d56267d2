using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>What a list of heard stations must be like. The feed and the silo both check it.</summary>
public static class NeighbourRules
{
    public const int MostStations = 1024;

    /// <summary>The first thing that is wrong, or null.</summary>
    public static string? FaultOf(NeighbourLevels neighbours)
    {
        if (neighbours.Stations.Count > MostStations)
        {
            return $"neighbours: {neighbours.Stations.Count} stations are too many. List the strongest {MostStations}.";
        }

        var listed = new HashSet<string>(neighbours.Stations.Count);
        foreach ((int index, NeighbourLevel entry) in neighbours.Stations.Index())
        {
            if (DeviceIds.FaultOf(entry.Station) is { } badId)
            {
                return $"neighbours[{index}].station: {badId}";
            }

            if (!listed.Add(entry.Station))
            {
                return $"neighbours[{index}].station: {UserText.Quote(entry.Station)} is listed twice. Give one level for it.";
            }

            if (!entry.HasDbm || entry.Dbm is not (>= Limits.LowestLevelDbm and <= Limits.HighestLevelDbm))
            {
                string problem = entry.HasDbm ? $"{entry.Dbm} is out of range" : "missing";
                return $"neighbours[{index}].dbm: {problem}. "
                    + $"Give a level from {Limits.LowestLevelDbm} to +{Limits.HighestLevelDbm} dBm.";
            }
        }

        return null;
    }
}
