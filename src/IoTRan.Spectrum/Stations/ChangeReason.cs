using IoTRan.Radio;

namespace IoTRan.Spectrum.Stations;

/// <summary>Puts into words why a station's channels changed, such as "channel 3 busy; channels 2, 5 granted".</summary>
internal static class ChangeReason
{
    public static string Describe(ChannelSet before, ChannelSet after, Func<int, string> whyLost)
    {
        var groups = before.Except(after).GroupBy(whyLost).Concat(after.Except(before).GroupBy(_ => "granted"));
        return string.Join("; ", groups.Select(group => $"{Name([.. group], mostNamed: 6)} {group.Key}"));
    }

    public static string Name(IReadOnlyCollection<int> channels, int mostNamed)
    {
        string rest = channels.Count > mostNamed ? $" and {channels.Count - mostNamed} more" : "";
        return $"{(channels.Count == 1 ? "channel" : "channels")} {string.Join(", ", channels.Take(mostNamed))}{rest}";
    }
}
