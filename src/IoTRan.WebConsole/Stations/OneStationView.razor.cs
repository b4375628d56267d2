namespace IoTRan.WebConsole.Stations;

/// <summary>All that one station knows and has lately decided.</summary>
public sealed partial class OneStationView
{
    protected override async Task<StationReading> ReadAsync(Place place, StationReading? before)
    {
        GetLayoutResponse layout = await Silo.GetLayoutAsync(new() { Network = place.Network });
        string id = layout.StationOf(place);
        uint channel = await Viewer.ChannelOfAsync(layout, place);
        var request = new GetStationRequest { Network = place.Network, Station = id, Channel = channel };
        return new StationReading(layout, await Silo.GetStationAsync(request), channel);
    }

    private Row RowOf(SentDecision decision) => new(
        $"{decision.Term}.{decision.Seq}",
        [
            Viewer.DateAndTime(decision.UnixMs),
            $"{decision.Term}.{decision.Seq}",
            Ranges(decision.Channels),
            decision.Reason,
            decision.HasConfirmedAfterMs ? $"after {Age(decision.ConfirmedAfterMs)}" : "not yet",
        ]);
}
