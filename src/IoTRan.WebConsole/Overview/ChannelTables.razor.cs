namespace IoTRan.WebConsole.Overview;

/// <summary>In a shared network: who is on each channel, and who loses most.</summary>
public sealed partial class ChannelTables
{
    private const int MostWorst = 10;

    protected override async Task<Reading> ReadAsync(Place place, Reading? before)
    {
        ValueList<StationView> stations = await Silo.ReadStationsAsync(place.Network);
        GetLayoutResponse layout = await Silo.GetLayoutAsync(new() { Network = place.Network });
        SortedDictionary<uint, List<StationView>> groups = stations.ByChannel(layout.Allowed);
        double most = groups.Values.Select(on => on.Count).Append(1).Max();

        Row ChannelRow(uint channel, List<StationView> on)
        {
            string name = layout.Allowed.Contains(channel) ? $"{channel}" : $"{channel}, not allowed";
            Place map = place.AtChannel(channel) with { Floor = Place.AllFloors };
            string worst = Loss(on.Max(each => (double?)each.ExpectedLoss));
            return new($"{channel}", [Cell.Link(name, map.Href), Cell.Bar(Number(on.Count), on.Count / most), worst]);
        }

        Row StationRow(StationView station) => new(
            station.Id,
            [
                Cell.Link(station.Id, place.AtStation(station.Id).Href),
                Ranges(station.Channels),
                Loss(Given(station.HasExpectedLoss, station.ExpectedLoss)),
                Loss(Given(station.HasCountedLoss, station.CountedLoss)),
            ]);

        IEnumerable<StationView> worst =
            stations.Where(each => each.Channels.Count > 0)
                .OrderByDescending(each => each.ExpectedLoss)
                .Take(MostWorst);
        return new Reading([.. groups.Select(each => ChannelRow(each.Key, each.Value))], [.. worst.Select(StationRow)]);
    }

    public sealed record Reading(ValueList<Row> Channels, ValueList<Row> Worst);
}
