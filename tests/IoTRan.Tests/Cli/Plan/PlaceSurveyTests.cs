using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cli.Plan;

/// <summary>plan share on what iw and ot-ctl print. All of it is invented.</summary>
public sealed class PlaceSurveyTests : IDisposable
{
    private const string Discovered =
        "| Network Name     | Extended PAN     | PAN  | MAC Address      | Ch | dBm | LQI |\n";
    private const string Home =
        $"{Discovered}| Home | 00cc000000000001 | 4a21 | 02cc000000000011 | 15 | -50 | 200 |\nDone\n";
    private const string Bonded =
        "\tHT operation:\n\t\t * secondary channel offset: SIDE\n\t\t * STA channel width: any\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("1 6", "25")]
    [InlineData("6 11", "15")]
    [InlineData("1 11 13", "20 15")]
    [InlineData("1 6 11", "15 20 25")]
    [InlineData("3 8 12", "26")]
    public async Task OneWifiScan_GivesAZigbeeChannelClearOfIt(string wifi, string good)
    {
        JsonNode json =
            await PlanAsync(string.Concat(wifi.Split(' ').Select(each => AccessPoint(int.Parse(each, null)))));

        Assert.Contains($"{ChannelOf(json)}", good.Split(' '));
        Assert.Equal((16, ChannelOf(json)),
            (json["ranked_channels"]!.AsArray().Count, (int)json["ranked_channels"]![0]!["channel"]!));
    }

    [Fact]
    public async Task Summary_AnswersInASentence_AndSaysWhatIsOnEachChannel()
    {
        CommandRun run = await RunAsync(AccessPoint(1, name: @"Caf\xc3\xa9") + AccessPoint(6));

        Assert.Contains("At \"here\", use channel 25.", run.Output);
        Assert.Matches("\n12 .* 1 Wi-Fi network, loudest \"Café\" at -50 dBm", run.Output);
    }

    [Theory]
    [InlineData("above", 6, 20, 15)]
    [InlineData("below", 6, 15, 20)]
    public async Task BondedChannel_CoversItsSecondHalfToo(string side, int wifi, int covered, int clear)
    {
        JsonNode json = await PlanAsync(AccessPoint(wifi) + Bonded.Replace("SIDE", side));

        Assert.True(LossOn(json, covered) > 3 * LossOn(json, clear));
    }

    [Fact]
    public async Task At5Gigahertz_AWideChannelCoversAllFour()
    {
        string wide =
            AccessPoint(36) + "\tVHT operation:\n\t\t * channel width: 1 (80 MHz)\n\t\t * center freq segment 1: 42\n";

        JsonNode json = await PlanAsync(wide + AccessPoint(149, dbm: -80), "--preset wifi-5 --allowed 48,149");

        Assert.Equal(149, ChannelOf(json));
    }

    [Fact]
    public async Task LoadAndLevelCount_ButNotTheSsidsOfOneRadio_NorARepeatedScan()
    {
        static string Load(int load) => $"\tBSS Load:\n\t\t * channel utilisation: {load}/255\n";
        string one = AccessPoint(1);

        JsonNode loads =
            await PlanAsync(one + Load(200) + AccessPoint(6) + Load(20) + AccessPoint(11, dbm: -85) + Load(20));

        Assert.True(LossOn(loads, 12) > LossOn(loads, 17) && LossOn(loads, 17) > LossOn(loads, 22));
        Assert.Equal(
            LossOn(await PlanAsync(one), 12), LossOn(await PlanAsync(one + one + one.Replace("BSS 02", "BSS 06")), 12));
    }

    [Fact]
    public async Task SurveyDump_FindsTheBusyChannel_AndDoesNotBlameThoseBesideIt()
    {
        int[] busy = [60, 45, 30, 15, 2, 2, 2, 15, 30, 45, 60, 45, 30];

        JsonNode json =
            await PlanAsync(string.Concat(busy.Select((ms, place) => BusyTime(place + 1, ms))), "--allowed 12,17,22");

        Assert.Equal(17, ChannelOf(json));
    }

    [Fact]
    public async Task SurveyDump_OfOneChannel_TakesTheOthersForUsual_AndSaysSo()
    {
        CommandRun run = await RunAsync(BusyTime(6, 60) + "Survey data from wlan0\n\tfrequency: 2412 MHz\n", "--json");

        Assert.True(LossOn(run.Json, 17) > LossOn(run.Json, 12) && LossOn(run.Json, 12) > LossOn(run.Json, 25));
        Assert.Contains("usual traffic is assumed", run.Error);
    }

    [Theory]
    [InlineData(18, -60, 18)]
    [InlineData(18, -97, 15, 20, 25)]
    public async Task EnergyScan_GivesTheQuietChannel_AndAmongQuietOnesOneBetweenWifi(
        int quiet, int othersDbm, params int[] good) =>
        Assert.Contains(ChannelOf(await PlanAsync(Energy(channel => channel == quiet ? -98 : othersDbm))), good);

    [Theory]
    [InlineData(Home)]
    [InlineData("| J | Network Name | Extended PAN | PAN | MAC Address | Ch | dBm | LQI |\n"
        + "| 0 | a|b | 01 | 02 | 03 | 15 | -50 | 9 |")]
    [InlineData(
        "> scan\r\r\n| PAN  | MAC Address | Ch | dBm | LQI |\r\r\n+---+\r\r\n| ffff | 03 | 15 | -50 | 0 |\r\r\nDone")]
    public async Task ThreadNetwork_InAnyVersionsTable_IsKeptClearOf(string table) =>
        Assert.Equal(20, ChannelOf(await PlanAsync(table, "--allowed 15,20")));

    [Fact]
    public async Task OwnNetwork_MustBeNamed_AndThenMovesNobody()
    {
        string survey = Energy(channel => channel == 15 ? -49 : -97) + Home;
        string current = $"--current {_folder.Write("today.csv", "station,channel\nhere,15")}";

        Assert.Contains("finds \"Home\" on the channel that it uses", (await RunAsync(survey, current)).Error);
        Assert.Contains("stay on channel 15", (await RunAsync(survey, $"{current} --own home")).Output);
        Assert.Contains("stay on channel 15", (await RunAsync(survey, $"{current} --own 0x4a21")).Output);
        Assert.Equal(1, (int)(await PlanAsync(survey, $"{current} --own none"))["moves"]!);
        Assert.Contains("no survey has found \"Hoem\"", (await RunAsync(survey, $"{current} --own Hoem")).Error);
    }

    [Fact]
    public async Task Places_ThatHearOneAccessPoint_GetChannelsApart_UnlessLinksSayOtherwise()
    {
        string scan = AccessPoint(1) + AccessPoint(6);
        string[] places = [_folder.Write("a.txt", scan), $"b={_folder.Write("scan2.txt", scan)}"];
        async Task<int> DistinctAsync(params string[] more)
        {
            JsonNode json = (await CommandRun.OfAsync(
                ["plan", "share", "--preset", "802.15.4", "--json", "--survey", .. places, .. more])).Json;
            return new[] { ChannelOf(json, "a"), ChannelOf(json, "b") }.Distinct().Count();
        }

        Assert.Equal(2, await DistinctAsync());
        Assert.Equal(1, await DistinctAsync("--links", _folder.Write("links.csv", "station,neighbour,dbm\na,,\nb,,")));
    }

    [Fact]
    public async Task OneNameInTwoFolders_IsRefused()
    {
        Directory.CreateDirectory(Path.Combine(_folder.Path, "upstairs"));
        _folder.Write("upstairs/scan.txt", AccessPoint(1));
        _folder.Write("scan.txt", AccessPoint(6));

        CommandRun run = await CommandRun.OfAsync("plan", "share", "--preset", "802.15.4", "--survey", _folder.Path);

        Assert.Contains("one name in several folders", run.Error);
    }

    [Fact]
    public async Task PastedSession_ReadsAsTheBareOutput_AndItsKeyIsNeverShown()
    {
        string bare = AccessPoint(1) + Energy(channel => -100 + channel);
        string pasted = $"```\n$ sudo iw dev wlan0 scan\n{bare.Replace("\t", "").Replace("\n", "\r\n")}"
            + "$ ot-ctl networkkey\n00112233secret\nDone\n| ID | RLOC16 |\n| 1 | 0x0400 |\n```";

        Assert.Equal(await RunAsync(bare), await RunAsync(pasted));
        Assert.DoesNotContain("secret", (await RunAsync("$ ot-ctl networkkey\n00112233secret\nDone")).Error);
    }

    [Fact]
    public async Task AccessPointWithNoDbm_IsTakenToBeLoud_WithAWarning()
    {
        CommandRun run = await RunAsync(AccessPoint(1).Replace("-50.00 dBm", "54/100"), "--json");

        Assert.True(LossOn(run.Json, 12) > 3 * LossOn(run.Json, 25));
        Assert.Contains("no dBm for 1 of the access points", run.Error);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("station,channel,dbm\na,11,-80", "no survey. Give the output of iw")]
    [InlineData(
        "command failed: Operation not permitted (-1)", "line 1: the command failed with \"Operation not permitted")]
    [InlineData("| Ch | RSSI |\nError 13: InvalidState", "line 2: the command failed")]
    [InlineData("| Ch | RSSI |\n| 11 | -90 |\n| 12 | -8", "line 3: the row does not have the 2 columns")]
    [InlineData("| Ch | RSSI |\n| 11 | -90 |\n| 6 | -80 |", "line 3: field \"Ch\": \"6\" is no channel of 802.15.4")]
    [InlineData("| Ch | RSSI |\n| 11 | 127 |", "could not read a level")]
    [InlineData("BSS 02:00:00:00:00:01(on wlan0)\n\tfreq: 2412\n\tsignal: -5", "line 1: field signal below this line")]
    [InlineData("BSS 02:00:00:00:00:01(on wlan0)\n\tsignal: -50.00 dBm", "line 1: no field freq")]
    [InlineData(
        "BSS 02:00:00:00:00:01(on wlan0)\n\tfreq: 5180\n\tsignal: -50.00 dBm", "nothing in it is on the frequencies")]
    [InlineData("Survey data from wlan0\n\tfrequency: 2412 MHz\n\tnoise: -92 dBm", "the driver gives no busy time")]
    public async Task UselessSurvey_IsRefusedWithItsCause(string text, string error)
    {
        CommandRun run = await RunAsync(text);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(error, run.Error);
    }

    [Fact]
    public async Task SurveyUnderAnotherOption_IsSentToTheRightOne() =>
        Assert.Contains(
            "Give it as --survey", (await RunAsync(Home, $"--energy {_folder.Write("e.txt", Home)}")).Error);

    private static string AccessPoint(int channel, int dbm = -50, string name = "Net") =>
        $"BSS 02:{channel:x2}:{channel:x2}:{channel:x2}:00:01(on wlan0)\n"
        + $"\tfreq: {(channel > 14 ? 5000 : 2407) + (5 * channel)}\n"
        + $"\tsignal: {dbm}.00 dBm\n\tSSID: {name}\n";

    private static string BusyTime(int channel, int busyMs) =>
        $"Survey data from wlan0\n\tfrequency:\t\t\t{2407 + (5 * channel)} MHz\n"
        + $"\tchannel active time:\t\t100 ms\n\tchannel busy time:\t\t{busyMs} ms\n";

    private static string Energy(Func<int, int> dbmOn) =>
        "| Ch | RSSI |\n+----+------+\n"
        + string.Concat(Enumerable.Range(11, 16).Select(each => $"| {each} | {dbmOn(each)} |\n")) + "Done\n";

    private static int ChannelOf(JsonNode json, string place = "here") => (int)json["channels"]![place]![0]!;

    private static double LossOn(JsonNode json, int channel) =>
        (double)json["ranked_channels"]!.AsArray().Single(each => (int)each!["channel"]! == channel)!["expected_loss"]!;

    private async Task<JsonNode> PlanAsync(string survey, string options = "") =>
        (await RunAsync(survey, $"{options} --json")).Json;

    private Task<CommandRun> RunAsync(string survey, string options = "") => CommandRun.OfAsync([
        "plan", "share", "--survey", _folder.Write("here.txt", survey),
        .. (options.Contains("--preset") ? options : $"--preset 802.15.4 {options}").Split(
            ' ', StringSplitOptions.RemoveEmptyEntries)]);
}
