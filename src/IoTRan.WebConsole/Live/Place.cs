using System.Globalization;
using Microsoft.AspNetCore.WebUtilities;

namespace IoTRan.WebConsole.Live;

/// <summary>What a page shows. All of it is in the address, so every page can be bookmarked.</summary>
/// <param name="Network">Empty on a page that is of no network.</param>
/// <param name="View">Such as "map".</param>
public sealed record Place(string Network, string View)
{
    public const string AllFloors = "all";
    public const int UsualSpanS = 300;

    public string? Station { get; init; }

    public uint? Channel { get; init; }

    /// <summary>A floor's number, or <see cref="AllFloors"/>.</summary>
    public string? Floor { get; init; }

    /// <summary>What the map's marks stand for.</summary>
    public string? Look { get; init; }

    /// <summary>How far back the curves go.</summary>
    public int SpanS { get; init; } = UsualSpanS;

    /// <summary>What the view's list is filtered by.</summary>
    public string? Text { get; init; }

    public string Href
    {
        get
        {
            Dictionary<string, string?> choices = new()
            {
                ["station"] = Station,
                ["channel"] = Channel?.ToString(CultureInfo.InvariantCulture),
                ["floor"] = Floor,
                ["look"] = Look,
                ["span_s"] = SpanS == UsualSpanS ? null : $"{SpanS}",
                ["text"] = Text,
            };
            return QueryHelpers.AddQueryString($"networks/{Uri.EscapeDataString(Network)}/{View}", choices);
        }
    }

    /// <param name="address">Without the silo's part, as in "networks/lab/map?channel=3".</param>
    public static Place Of(string address)
    {
        string[] parts = address.Split('#')[0].Split('?', 2);
        var query = QueryHelpers.ParseQuery(parts.ElementAtOrDefault(1));
        string? Choice(string name) => query.GetValueOrDefault(name) is [{ Length: > 0 } first, ..] ? first : null;

        Place place = parts[0].Split('/', StringSplitOptions.RemoveEmptyEntries) switch
        {
            [_, var network, var view] => new(Uri.UnescapeDataString(network), view),
            [_, var network] => new(Uri.UnescapeDataString(network), "overview"),
            _ => new("", parts[0].TrimEnd('/')),
        };
        return place with
        {
            Station = Choice("station"),
            Channel = uint.TryParse(Choice("channel"), out uint channel) ? channel : null,
            Floor = Choice("floor"),
            Look = Choice("look"),
            SpanS = int.TryParse(Choice("span_s"), out int spanS) && spanS > 0 ? spanS : UsualSpanS,
            Text = Choice("text"),
        };
    }

    /// <summary>Another view, with the same station and channel.</summary>
    public Place In(string view) => this with { View = view, Text = null };

    /// <summary>With another station, to whose floor a map of one floor then goes.</summary>
    public Place With(string? station) => this with { Station = station, Floor = Floor == AllFloors ? Floor : null };

    public Place AtStation(string station) => In("station").With(station);

    public Place AtDevice(string device) => In("devices") with { Text = device, Station = null };

    public Place AtAggregator(string aggregator) => In("uplink") with { Text = aggregator };

    public Place AtChannel(uint channel) => In("map") with { Channel = channel, Look = "use" };
}
