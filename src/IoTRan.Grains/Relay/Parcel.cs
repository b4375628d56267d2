using IoTRan.Grains.Stations;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Relay;

/// <summary>A message and the station that it is for.</summary>
public readonly record struct Mail(StationKey To, NeighbourMessage Message);

/// <summary>
/// Mail for the stations of one silo. A station tells all its neighbours the same news and state, which can take tens of
/// kilobytes, so each is in here once.
/// </summary>
/// <param name="Entries">The mail, without its news and states.</param>
/// <param name="News">What the entries refer to.</param>
/// <param name="States">Likewise.</param>
public sealed record Parcel(Parcel.Entry[] Entries, SensingNews[] News, StampedState[] States)
{
    /// <summary>Of one station's states for one neighbour, only the newest is kept.</summary>
    public static Parcel Of(IReadOnlyList<Mail> mail)
    {
        Dictionary<(StationKey, int), StampedState> newest = [];
        foreach ((StationKey to, NeighbourMessage message) in mail.Where(each => each.Message.Allocation is not null))
        {
            newest[(to, message.From)] = message.Allocation!;
        }

        var news = new OrderedDictionary<SensingNews, int>(ReferenceEqualityComparer.Instance);
        var states = new OrderedDictionary<StampedState, int>(ReferenceEqualityComparer.Instance);
        Entry EntryOf(Mail each)
        {
            (StationKey to, NeighbourMessage message) = each;
            bool isNewest = message.Allocation is { } state && ReferenceEquals(state, newest[(to, message.From)]);
            return new Entry(
                to.ToString(),
                message with { Sensing = [], Allocation = null },
                [.. message.Sensing.Select(item => PlaceOf(item, news))],
                isNewest ? PlaceOf(message.Allocation!, states) : null);
        }

        Entry[] entries = [.. mail.Select(EntryOf)];
        return new Parcel(entries, [.. news.Keys], [.. states.Keys]);
    }

    public IEnumerable<Mail> Unpack() => Entries.Select(entry => new Mail(StationKey.Parse(entry.To), entry.Rest with
    {
        Sensing = Array.ConvertAll(entry.News, place => News[place]),
        Allocation = entry.State is { } place ? States[place] : null,
    }));

    private static int PlaceOf<T>(T item, OrderedDictionary<T, int> places)
        where T : notnull
    {
        places.TryAdd(item, places.Count, out int place);
        return place;
    }

    public sealed record Entry(string To, NeighbourMessage Rest, int[] News, int? State);
}
