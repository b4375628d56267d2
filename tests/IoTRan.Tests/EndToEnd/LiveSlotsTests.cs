using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Tests.Slots;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.EndToEnd;

[Collection(LiveTests.Name)]
public sealed class LiveSlotsTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    private const string Stations =
        """{"id": "0", "x": 0, "y": 0}, {"id": "1", "x": 20, "y": 0}, {"id": "2", "x": 40, "y": 0}""";

    private static readonly double[][] Example = SlotCases.ExampleGainsDb;

    private SiloProcess Silo => shared.Process;

    [Theory]
    [InlineData("tuned")]
    [InlineData("paper")]
    public async Task Devices_AppearChangeStationAndVanish(string profile)
    {
        string network = $"slots-{profile}";
        await Silo.ApplyAsync(SharedSilo.Network(network, Stations, $""" "profile": "{profile}", """));
        using RunningProgram feed = Silo.Iotran("feed", network, "-");
        double[][] moved = [.. Example[..4], [-83, -100, -91]];
        double[][] crowded = [.. moved, [-70, -110, -110], [-71, -110, -110]];

        var versions = new List<JsonNode>();
        foreach (double[][] gainsDb in new[] { Example, moved, crowded, Example, [] })
        {
            Report(feed, gainsDb);
            await Patience.UntilAsync(() => IsBestScheduleFor(gainsDb, Latest(feed)));
            versions.Add(Latest(feed)[0]);
        }

        Assert.Equal([2, 3, 5, 2, 0], versions.Select(schedule => (int)schedule["slots"]!));
        AssertEachStartsWhereAPeriodEnds([.. Schedules(feed).Where(line => line.Station == "0").Select(line => line.Schedule)]);
    }

    [Fact]
    public async Task TheSameLists_ChangeNothing_AndALateRadioGetsTheSchedule()
    {
        await Silo.ApplyAsync(SharedSilo.Network("still", Stations));
        JsonNode[] first = await FeedAsync(Silo, "still", Example);

        JsonNode[] second = await FeedAsync(Silo, "still", Example);
        using RunningProgram late = Silo.Iotran("feed", "still", "-", "--station", "1");
        await Patience.UntilAsync(() => Schedules(late).Any());
        JsonNode shown = await Silo.JsonAsync("show", "still", "slots");

        Assert.True(IsBestScheduleFor(Example, first));
        Assert.Equal(first, second, JsonNode.DeepEquals);
        Assert.True(JsonNode.DeepEquals(first[1], Latest(late).Single()));
        Assert.Equal((2, 2, true), ((int)shown["slots"]!, (int)shown["lower_bound"]!, (bool)shown["valid"]!));
        Assert.Equal(
            ("2", 1.679682), ((string?)shown["devices"]!["3"]!["station"], Rounded(shown["devices"]!["3"]!["power_dbm"])));
    }

    [Fact]
    public async Task Settings_ApplyWhileItRuns_AndDeletingStopsTheDevices()
    {
        await Silo.ApplyAsync(SharedSilo.Network("capped", Stations));
        using RunningProgram feed = Silo.Iotran("feed", "capped", "-");
        Report(feed, Example);
        await Patience.UntilAsync(() => IsBestScheduleFor(Example, Latest(feed)));

        await Silo.ApplyAsync(SharedSilo.Network("capped", Stations, """ "slots": {"max_power_dbm": 0, "spare": 2}, """));
        await Patience.UntilAsync(() => Latest(feed).All(schedule => (int)schedule["slots"]! == 4));
        JsonNode plan = await Silo.GetAsync("/v1/networks/capped/slots");
        Assert.Equal("3", (string?)plan["out_of_reach"]!.AsArray().Single()!["device"]);

        await Silo.JsonAsync("network", "delete", "capped");
        await Patience.UntilAsync(() => Latest(feed).All(schedule => schedule["devices"]!.AsObject().Count == 0));
    }

    [Fact]
    public async Task AList_IsForgottenWhenTheOperatorSaysSo()
    {
        await Silo.ApplyAsync(SharedSilo.Network("brief", Stations, """ "slots": {"forget_after_ms": 3000}, """));
        using RunningProgram feed = Silo.Iotran("feed", "brief", "-");

        Report(feed, Example);

        await Patience.UntilAsync(
            () => Latest(feed) is [var first, ..] && (int)first["version"]! > 1 && (int)first["slots"]! == 0);
    }

    [Fact]
    public async Task ABadList_IsRefusedAndTheRestGoOn()
    {
        await Silo.ApplyAsync(SharedSilo.Network("faulty", Stations));
        using RunningProgram feed = Silo.Iotran("feed", "faulty", "-");

        Report(feed, Example);
        feed.WriteLine("""{"station": "0", "heard": [{"device": "0", "gain_db": 80}]}""");
        feed.WriteLine("""{"station": "0", "heard": [{"device": "0"}]}""");
        feed.WriteLine("""{"station": "1", "heard": [{"device": "x", "gain_db": -1}, {"device": "x", "gain_db": -2}]}""");
        feed.WriteLine("""{"station": "nobody", "heard": [{"device": "x", "gain_db": -1}]}""");
        feed.EndInput();

        Assert.Equal(0, await feed.ExitCodeAsync());
        Assert.True(IsBestScheduleFor(Example, Latest(feed)));
        Assert.All(["line 4", "line 5", "line 6", "line 7"], line => Assert.Contains(line, feed.Errors));
    }

    [Fact]
    public async Task AKilledSilo_ComesBackWithItsScheduleAndCountsOn()
    {
        using var silo = new SiloProcess();
        await silo.StartAsync();
        await silo.ApplyAsync(SharedSilo.Network("kept", Stations));
        using RunningProgram feed = silo.Iotran("feed", "kept", "-");
        Report(feed, Example);
        await Patience.UntilAsync(() => IsBestScheduleFor(Example, Latest(feed)));
        JsonNode[] before = Latest(feed);
        int linesBefore = Schedules(feed).Count();

        await silo.StartAsync();
        await Patience.UntilAsync(() => Schedules(feed).Count() >= linesBefore + 3);
        Assert.Equal(before, Latest(feed), JsonNode.DeepEquals);

        // Only one station reports, so the agent must have sent the others' lists again by itself.
        feed.WriteLine(HeardLine([.. Example, [-70, -110, -110]], station: 0));
        await Patience.UntilAsync(() => IsBestScheduleFor([.. Example, [-70, -110, -110]], Latest(feed)));
        AssertEachStartsWhereAPeriodEnds([before[0], Latest(feed)[0]]);
    }

    private static double Rounded(JsonNode? number) => Math.Round((double)number!, 6);

    private static string HeardLine(double[][] gainsDb, int station) => JsonSerializer.Serialize(new
    {
        station = $"{station}",
        heard = gainsDb.Select((row, device) => new { device = $"{device}", gain_db = row[station] }),
    });

    private static void Report(RunningProgram feed, double[][] gainsDb) =>
        feed.WriteLine(string.Join('\n', Enumerable.Range(0, 3).Select(station => HeardLine(gainsDb, station))));

    private static async Task<JsonNode[]> FeedAsync(SiloProcess silo, string network, double[][] gainsDb)
    {
        using RunningProgram feed = silo.Iotran("feed", network, "-");
        Report(feed, gainsDb);
        feed.EndInput();
        Assert.Equal(0, await feed.ExitCodeAsync());
        return Latest(feed);
    }

    private static IEnumerable<(string Station, JsonNode Schedule)> Schedules(RunningProgram feed) => feed.Lines
        .Select(line => JsonNode.Parse(line)!)
        .Where(line => line["schedule"] is not null)
        .Select(line => ((string)line["station"]!, line["schedule"]!));

    private static JsonNode[] Latest(RunningProgram feed) =>
        [.. Schedules(feed).GroupBy(line => line.Station).OrderBy(lines => lines.Key).Select(lines => lines.Last().Schedule)];

    private static bool IsBestScheduleFor(double[][] gainsDb, JsonNode[] byStation)
    {
        if (byStation.Length < 3
            || byStation.DistinctBy(each => (each["version"]!.ToString(), each["from_unix_us"]!.ToString())).Count() > 1
            || byStation.Sum(schedule => schedule["devices"]!.AsObject().Count) != gainsDb.Length)
        {
            return false;
        }

        int[] slots = [.. gainsDb.Select((row, device) =>
            (int?)byStation[Array.IndexOf(row, row.Max())]["devices"]![$"{device}"]?["slot"] ?? -1)];
        int fewest = gainsDb.Length == 0 ? 0 : SlotCases.FewestSlotsByExhaustion(gainsDb);
        return !slots.Contains(-1) && SlotCases.IsValidByDefinition(gainsDb, slots) && (int)byStation[0]["slots"]! == fewest;
    }

    // A slow reader may miss a version, and the periods in between are then unknown.
    private static void AssertEachStartsWhereAPeriodEnds(JsonNode[] schedules)
    {
        foreach ((JsonNode earlier, JsonNode later) in schedules.Zip(schedules[1..]))
        {
            long Rise(string field) => (long)later[field]! - (long)earlier[field]!;

            Assert.True(Rise("version") > 0);
            Assert.True(Rise("version") > 1 || Rise("from_unix_us") == Rise("from_period") * (long)earlier["slots"]! * 125);
        }
    }
}
