using System.Text.Json.Nodes;

namespace IoTRan.Tests.Cli;

/// <summary>Files that look like an activity log, and are something else or more.</summary>
public sealed class InspectGuessTests
{
    private const string Hop = "2026-03-14, 07:00:00, 868000000, 868400000, 100000, 4, -70,1, -71,4, -48,2, -70,9\n";

    [Theory]
    [InlineData(Hop)]
    [InlineData("2026-03-14, 07:00:00, 868000000, 868200000, 100000,00, 4, -71,4, -48,2, -48,2\n")]
    public async Task SweepWithDecimalCommas_IsRead(string text)
    {
        JsonNode json = (await InspectAsync(text)).Json;

        Assert.Equal(("sweep", "[-71.4,-48.2]"), ((string?)json["kind"], json["level_db"]!.ToJsonString()));
    }

    [Fact]
    public async Task SweepWhoseCommasCannotBeToldApart_IsRefusedForThem()
    {
        CommandRun run = await InspectAsync(Hop.Replace(" ", ""));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("Decimal commas", run.Error);
    }

    [Fact]
    public async Task GatewayThatWasRenamed_IsOneStation()
    {
        static string Uplink(int counter, string gateway) => $$$"""
            {"end_device_ids": {"device_id": "d"}, "uplink_message": {"f_cnt": {{{counter}}}, "rx_metadata": [
              {"gateway_ids": {"gateway_id": "{{{gateway}}}", "eui": "00AA000000000001"}, "rssi": -70}]}}
            """;

        JsonNode json = (await InspectAsync(Uplink(2, "roof") + Uplink(3, "mast"))).Json;

        Assert.Equal("""{"roof":2}""", json["uplinks_by_station"]!.ToJsonString());
    }

    [Fact]
    public async Task ReadingsWithADateAndACounter_AreDatedByTheDate()
    {
        JsonNode json = (await InspectAsync(
            "Date Time;Gateway;DevEUI;Timestamp;RSSI\n14/03/2026 07:00;roof;a;2400117;-101\n"
            + "14/03/2026 07:50;roof;a;3002400117;-103\n")).Json;

        Assert.Equal("2026-03-14T07:50:00", (string?)json["last_time"]);
        Assert.Equal("Date Time", (string?)json["read_as"]!["time_column"]);
    }

    [Theory]
    [InlineData("1773471600.25,rx01,tag07,-70\n1773471601.25,rx01,tag07,-76\n", "--header")]
    [InlineData("Time,Temperature\n2026-03-14 07:00,21\n", "not a kind of file")]
    [InlineData("{\"weather\": [1, 2]}", "JSON in another layout")]
    public async Task UnknownLayout_IsRefused(string text, string message)
    {
        CommandRun run = await InspectAsync(text);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    private static async Task<CommandRun> InspectAsync(string text)
    {
        using var file = new ScratchFile(text);
        return await CommandRun.OfAsync("inspect", file.Name, "--json");
    }
}
