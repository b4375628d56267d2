using System.Text.Json.Nodes;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan.Access;

/// <summary>How devices' channels are printed, by plan and by show alike. A device with none chooses at random.</summary>
internal static class DeviceChannels
{
    private const int MostListed = 60;

    public static JsonObject ToJson(IEnumerable<(string Id, int? Channel)> devices) =>
        devices.ToJsonObject(device => device.Id, device => device.Channel);

    public static IEnumerable<string> Listing((string Id, int? Channel)[] devices)
    {
        if (devices.All(device => device.Channel is null))
        {
            return [];
        }

        IEnumerable<string[]> rows = devices
            .GroupBy(device => device.Channel, device => device.Id)
            .OrderBy(channel => channel.Key)
            .Select(channel => new[] { Figures.Fixed(channel.Key, decimals: 0), string.Join(", ", channel) });
        return devices.Length > MostListed
            ? ["For each device's channel, give --json."]
            : Summaries.Columns(["channel", "devices"], rows);
    }

    public static string Headline(int devices, int channels, string method, double barring) =>
        $"{Words.Count(devices, "device")} on {Words.Count(channels, "channel")}, by {method}, "
        + (barring < 1 ? $"with a barring factor of {barring:G3}" : "with no barring");
}
