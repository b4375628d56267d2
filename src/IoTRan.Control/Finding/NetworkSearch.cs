using System.Globalization;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Radio;

namespace IoTRan.Control.Finding;

/// <summary>One search through a network's stations, aggregators, channels and devices.</summary>
public sealed class NetworkSearch(string text)
{
    public const int MostMatches = 20;

    private const string ChannelWord = "channel";

    private readonly string _text = text.Trim();

    /// <summary>Enough to tell whether there are more than are shown, even if each device is listed twice.</summary>
    public ListDevicesRequest DevicesWanted => new() { Text = _text, Limit = (2 * MostMatches) + 1 };

    public ListMatchesResponse Among(
        IEnumerable<string> stations, IEnumerable<string> aggregators, BandPlan plan, IEnumerable<DeviceView> devices)
    {
        IEnumerable<Match> Named(Subject kind, IEnumerable<string> ids) =>
            Ids.Sorted(ids.Where(id => id.Contains(_text, StringComparison.OrdinalIgnoreCase)))
                .Select(id => new Match { Kind = kind.ApiName(), Id = id });

        IEnumerable<Match> ofDevices = devices
            .DistinctBy(device => device.Id)
            .Select(device => new Match { Kind = Subject.Device.ApiName(), Id = device.Id, Station = device.Station });
        ILookup<bool, Match> byExactness = Named(Subject.Station, stations)
            .Concat(Named(Subject.Aggregator, aggregators))
            .Concat(ofDevices)
            .ToLookup(match => match.Id.Equals(_text, StringComparison.OrdinalIgnoreCase));
        Match[] all = [.. byExactness[true], .. ChannelIn(plan), .. byExactness[false]];
        return new ListMatchesResponse { Matches = { all.Take(MostMatches) }, More = all.Length > MostMatches };
    }

    private Match[] ChannelIn(BandPlan plan)
    {
        bool hasWord = _text.StartsWith(ChannelWord, StringComparison.OrdinalIgnoreCase);
        string number = hasWord ? _text[ChannelWord.Length..].TrimStart() : _text;
        bool isChannel = uint.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out uint channel)
            && FieldRules.Channel(ChannelWord, true, channel, plan) is null;
        return isChannel ? [new Match { Kind = Subject.Channel.ApiName(), Id = $"{channel}" }] : [];
    }
}
