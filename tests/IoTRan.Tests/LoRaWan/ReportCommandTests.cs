using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Formats.Signals;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.LoRaWan;

public sealed class ReportCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static string Sample { get; } = Path.Combine(Repository.Root, "samples", "lorawan", "two-days.ndjson");

    public void Dispose() => _folder.Dispose();

    [SharedTheory]
    [InlineData("chirpstack-v3-saint-eynard-indoor.ndjson", "d1d1e80000000032", 696, 490, "weak_link")]
    [InlineData("chirpstack-v3-saint-eynard-outdoor.ndjson", "d1d1e80000000033", 324, 324, null)]
    [InlineData("tts-v3-campus-nlos.ndjson", "008000000000ab75", 127, 118, null)]
    public async Task RealCaptures_LackTheFramesThatTheirCountersShow(
        string file, string device, int expected, int received, string? finding)
    {
        JsonNode json = (await CommandRun.OfAsync("report", Repository.Shared($"data/lorawan/{file}"), "--json")).Json;

        Assert.All(
            [json, json["devices"]![device]!],
            each => Assert.Equal((expected, received), ((int)each["frames_expected"]!, (int)each["frames_received"]!)));
        Assert.Equal(finding, (string?)json["findings"]!.AsArray().SingleOrDefault()?["kind"]);
    }

    [Fact]
    public async Task Summary_SaysWhatWasLost_AndWhatToLookAtFirst()
    {
        string devices = Path.Combine(_folder.Path, "devices.csv");

        CommandRun run = await CommandRun.OfAsync("report", Sample, "--out", devices);

        Assert.Contains("374 of 406 frames arrived, and 32 were lost", run.Output);
        Assert.Matches(@"(?s)1\. 1 device fell silent.*2\. 1 device losing.*SF12; SF7 would save 96%", run.Output);
        Assert.StartsWith("00bb000000000002,", File.ReadAllLines(devices)[1]);
    }

    [Fact]
    public async Task TwoFiles_OrOneSplit_GiveOneComparison()
    {
        ILookup<bool, string> days = File.ReadLines(Sample).ToLookup(line => line.Contains("2026-03-15"));
        string before = _folder.Write("before.ndjson", string.Join('\n', days[false]));
        string after = _folder.Write("after.ndjson", string.Join('\n', days[true].Reverse()));

        CommandRun split = await CommandRun.OfAsync("report", Sample, "--split", "2026-03-15T01:00+01:00", "--json");
        CommandRun two = await CommandRun.OfAsync("report", after, "--before", before, "--json");

        Assert.Equal(split.Output, two.Output);
        JsonNode delivery = split.Json["comparison"]!["devices"]!["00bb000000000002"]!;
        Assert.Equal("higher", (string)delivery["trend"]!);
        Assert.InRange(0.4, (double)delivery["change"]!["low"]!, (double)delivery["change"]!["high"]!);
    }

    [Fact]
    public async Task Page_HasItsPlotsInIt_LoadsNothing_AndTakesNoIdForMarkup()
    {
        string uplinks =
            _folder.Write("up.ndjson", File.ReadAllText(Sample).Replace("00bb000000000002", "<script>x</script>"));
        string page = Path.Combine(_folder.Path, "health.html");

        await CommandRun.OfAsync("report", uplinks, "--split", "2026-03-15", "--page", page);

        string html = File.ReadAllText(page);
        string[] loaded = [.. Regex.Matches(html, "(?:src|href)=\"([^\"]*)").Select(match => match.Groups[1].Value)];
        Assert.Equal(7, loaded.Distinct().Count());
        Assert.All(loaded, address => Assert.StartsWith("data:image/png;base64,iVBOR", address));
        Assert.DoesNotContain("<script", html);
        Assert.Contains("&lt;script&gt;x", html);
    }

    [Fact]
    public async Task BareUplink_StillGetsAPage_ThatSaysWhatIsNotKnown()
    {
        string page = Path.Combine(_folder.Path, "health.html");

        await CommandRun.OfAsync("report", _folder.Write("up.json", Uplinks.Event(seconds: null)), "--page", page);

        Assert.Contains("1 frame had no LoRa data rate", File.ReadAllText(page));
    }

    [Theory]
    [InlineData("--split 15/03/26", "is not a time")]
    [InlineData("--split 2026-04-01", "no uplink from 2026-04-01 00:00:00Z. Give a time between 2026-03-14")]
    [InlineData("--from 2026-03-15 --to 2026-03-14", "no uplink from")]
    [InlineData("--split 2026-03-15 --before x.json", "Give one of them")]
    [InlineData("--region mars", "Give EU868, US915")]
    [InlineData("--page health.pdf", "ends in .html")]
    [InlineData("--only-stations nowhere", "no uplink can be used")]
    public async Task BadArguments_AreRefused(string arguments, string error)
    {
        CommandRun run = await CommandRun.OfAsync(["report", Sample, .. arguments.Split(' ')]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(error, run.Error);
    }

    [Fact]
    public async Task DamagedMessage_WouldPassForALostFrame_SoItIsRefusedUnlessSkipped()
    {
        string uplinks = _folder.Write("up.ndjson", $"{Uplinks.Event()}\n{Uplinks.Event(counter: 2)[..50]}");

        Assert.Contains("line 2: the JSON object breaks off", (await CommandRun.OfAsync("report", uplinks)).Error);
        Assert.Equal(1, (int)(await CommandRun.OfAsync("report", uplinks, "--skip-bad", "--json")).Json["skipped"]!);
    }

    [Fact]
    public async Task OtherFileOrOtherNetwork_IsRefused()
    {
        string other = _folder.Write("other.json", Uplinks.Event(device: 99));

        Assert.Contains(
            "no LoRaWAN messages", (await CommandRun.OfAsync("report", _folder.Write("a.csv", "id,x\n1,2"))).Error);
        Assert.Contains(
            "no device was heard in both", (await CommandRun.OfAsync("report", Sample, "--before", other)).Error);
    }
}
