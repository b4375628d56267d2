using Microsoft.AspNetCore.Components;

namespace IoTRan.WebConsole.Stations;

/// <summary>A station of a shared network: what it would meet on each channel, and whom it hears.</summary>
public sealed partial class SharingDetails
{
    private const int MostSharers = 6;

    // Against this, losses that are all small look small.
    private const double LeastFullLoss = 0.1;

    [Parameter]
    [EditorRequired]
    public StationReading Reading { get; set; }

    [Parameter]
    [EditorRequired]
    public Place Place { get; set; }

    private GetStationResponse Station => Reading.Station;

    private Tile[] TilesOf(GetStationResponse station, SharedStation shared)
    {
        bool hasChannel = station.Channels.Count > 0;
        string planned =
            shared.Planned.Equals(station.Channels) ? "no move is planned" : $"planned: {Ranges(shared.Planned)}";
        string counted = shared.HasCountedLoss ? $"{Loss(shared.CountedLoss)} counted" : "none counted here";
        return
        [
            Reading.StateTile($"for a demand of {station.Demand}"),
            new("Channel", Ranges(station.Channels), planned, Reading.ToneOfChannels),
            new("Expected loss", Loss(Given(hasChannel, shared.ExpectedLoss)), counted),
            new("Airtime", Percent(Given(hasChannel, shared.Airtime)), "reported, or assumed"),
            shared.StayLeftMs > 0
                ? new("Stay left", Age(shared.StayLeftMs), "before another move")
                : new("Stay left", "none"),
            new("Last scan", Reading.ReportAge),
        ];
    }

    private Row RowOf(ChannelProspect prospect)
    {
        uint channel = prospect.Channel;
        bool isHeld = Station.Channels.Contains(channel);
        string standing = Listed(
            isHeld ? "on it" : Station.Shared.Planned.Contains(channel) ? "planned" : null,
            Station.Pinned.Contains(channel) ? "pinned" : null,
            Station.Blocked.Contains(channel) ? "blocked" : null,
            Reading.Layout.Allowed.Contains(channel) ? null : "not allowed");
        double fullLoss = Math.Max(LeastFullLoss, Station.Shared.Prospects.Max(each => each.ExpectedLoss));
        return new Row(
            $"{channel}",
            [
                Cell.Link($"{channel}", (Place with { Channel = channel }).Href),
                standing,
                Cell.Bar(Loss(prospect.ExpectedLoss), prospect.ExpectedLoss / fullLoss),
                Dbm(Given(prospect.HasLevelDbm, prospect.LevelDbm)),
                SharersOf(prospect),
            ])
        { Tone = isHeld ? Tone.Good : Tone.Plain };
    }

    private string SharersOf(ChannelProspect prospect)
    {
        IEnumerable<string> named = prospect.Sharers.Take(MostSharers)
            .Select(id => Station.Neighbours.Contains(id) ? id : $"{id} (hidden)");
        string rest = prospect.Sharers.Count > MostSharers ? $" and {prospect.Sharers.Count - MostSharers} more" : "";
        return string.Join(", ", named.DefaultIfEmpty("nobody")) + rest;
    }

    private ValueList<Row> NeighbourRows()
    {
        HashSet<string> sharers =
        [
            .. Station.Shared.Prospects
                .Where(each => Station.Channels.Contains(each.Channel))
                .SelectMany(each => each.Sharers),
        ];
        return
        [
            .. Station.Neighbours.Zip(
                Station.Shared.NeighboursDbm,
                (id, dbm) => new Row(
                    id, [Cell.Link(id, Place.AtStation(id).Href), Dbm(dbm), sharers.Contains(id) ? "yes" : "no"])),
        ];
    }
}
