using IoTRan.Api.V1;

namespace IoTRan.Control.Finding;

/// <summary>The part of a station's summary that can be a problem.</summary>
public readonly record struct StationCondition(
    string Id, int ChannelsHeld, int ChannelsWanted, bool HasFallenSilent, bool IsUnconfirmed);

/// <summary>Names the stations that a status only counts.</summary>
public static class StationProblems
{
    /// <param name="stations">Those that are running.</param>
    /// <param name="drained">These are meant to have no channels.</param>
    public static ListProblemsResponse Of(StationCondition[] stations, IEnumerable<string> drained)
    {
        HashSet<string> meantToBeEmpty = [.. drained];
        IEnumerable<StationCondition> shortOfChannels = stations
            .Where(station => station.ChannelsHeld < station.ChannelsWanted && !meantToBeEmpty.Contains(station.Id))
            .OrderBy(station => (double)station.ChannelsHeld / station.ChannelsWanted);

        var problems = new ProblemList();
        problems.Add(
            ProblemKind.ShortOfChannels, [.. shortOfChannels], station => (Subject.Station, station.Id, Lack(station)));
        problems.Add(
            ProblemKind.Silent,
            Array.FindAll(stations, station => station.HasFallenSilent),
            station => (Subject.Station, station.Id, "Its radio has stopped reporting."));
        problems.Add(
            ProblemKind.Unconfirmed,
            Array.FindAll(stations, station => station.IsUnconfirmed),
            station => (Subject.Station, station.Id, "Its radio has yet to confirm its last decision."));
        return problems.ToResponse();
    }

    private static string Lack(StationCondition station) => station.ChannelsHeld == 0
        ? $"It has no channel, and wants {station.ChannelsWanted}."
        : $"It has {station.ChannelsHeld} of the {station.ChannelsWanted} channels that it wants.";
}
