using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Health;
using IoTRan.Cli.Results;
using IoTRan.Control.LoRaWan;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran show NETWORK health: each feed's latest report, in the shape that "report" gives it.</summary>
internal static class ShowHealth
{
    public static async Task RunAsync(
        ParseResult parsed, ResultOutput output, string network, string? station, CancellationToken cancellation)
    {
        BadInputException.ThrowIf(station is not null, "The health is of all gateways together. Leave out --station.");
        var request = new GetLorawanHealthRequest { Network = network };
        var response =
            await parsed.CallAsync((silo, options) => silo.GetLorawanHealthAsync(request, options), cancellation);
        if (response.Feeds.Count == 0)
        {
            throw new ControllerException(
                $"No feed has reported LoRaWAN uplinks for {network}. Give some to: iotran feed {network} FILE");
        }

        output.Deliver(
            HealthJson.Table(response.Feeds.SelectMany(feed => feed.Health.Devices)),
            () => new JsonObject { ["feeds"] = new JsonArray([.. response.Feeds.Select(ToJson)]) },
            response.Feeds.SelectMany(feed => HealthSummary.Lines(new(NameOf(feed), feed.Health)).Prepend("")).Skip(1));
    }

    private static string NameOf(FeedHealth feed) =>
        $"{UserText.Quote(feed.Input)}, {(feed.Ended ? "ended" : "reported")} {HealthWords.Duration(feed.AgeMs)} ago";

    private static JsonObject ToJson(FeedHealth feed)
    {
        JsonObject json = HealthJson.Of(feed.Health);
        (json["input"], json["ended"], json["age_ms"]) = (feed.Input, feed.Ended, feed.AgeMs);
        return json;
    }
}
