using System.Globalization;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.EndToEnd;

[Collection(LiveTests.Name)]
public sealed class RealInputTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    private readonly SiloProcess _silo = shared.Process;

    [SharedTheory]
    [InlineData("--incumbents", "nyc-wifi-hotspots.csv", 60)]
    [InlineData("--sites", "ttn-zurich-gateways.csv", 134)]
    public async Task ARealSiteList_RunsWithNoConflict(string option, string file, int stations)
    {
        string network = Path.GetFileNameWithoutExtension(file);
        string[] count = option == "--sites" ? [] : ["--stations", $"{stations}"];

        JsonNode board = await _silo.JsonAsync(
            ["emulate", option, Repository.Shared($"data/sites/{file}"), .. count, "--network", network, "--seconds", "8"]);

        Assert.Equal((stations, 0), ((int)board["stations"]!, (int)board["conflicts"]!));
        Assert.True((double)board["channels_held"]! > 0);
        await _silo.JsonAsync("network", "delete", network);
    }

    [Fact]
    public async Task ASweepOnItsOwnScale_IsJudgedAgainstItsNoiseFloor()
    {
        // Every level in the file is above the network's threshold.
        await _silo.ApplyAsync("""
            {"name": "floor", "threshold_dbm": -70, "stale_after_ms": 600000,
             "spectrum": {"start_hz": 5170e6, "channel_hz": 20e6, "channels": 8},
             "stations": [{"id": "a", "x": 0, "y": 0, "demand": 8}]}
            """);
        string sweep = Path.Combine(Repository.Root, "samples", "lab-sweep.csv");

        using RunningProgram feed =
            _silo.Iotran("feed", "floor", sweep, "--station", "a", "--speed", "max");

        Assert.Equal(0, await feed.ExitCodeAsync());
        JsonNode verdicts = await _silo.JsonAsync("show", "floor", "sense");
        Assert.Equal([1, 5], verdicts["busy"]!["a"].Numbers());
        Assert.Equal([0, 2, 3, 4, 6, 7], verdicts["free"]!["a"].Numbers());
        JsonNode why = await _silo.JsonAsync("explain", "floor", "--station", "a", "--channel", "1");
        Assert.Matches("above the noise floor.*watched for", (string?)why["reason"]);
        Assert.DoesNotContain("dBm", (string?)why["reason"]);
        Assert.Equal((null, 6), ((double?)why["level_dbm"], (double?)why["busy_above_floor_db"]));
    }

    [SharedFact]
    public async Task ARealSweep_EarnsItsStationQuietChannels_AndNoneThatWasOccupied()
    {
        const double StartHz = 24e6, ChannelHz = 1e6, ThresholdDb = -12;
        string sweep = Repository.Shared("data/sweeps/rtl_power-wideband-nan.csv");
        await _silo.ApplyAsync($$"""
            {"name": "sweep", "threshold_dbm": {{ThresholdDb}}, "stale_after_ms": 600000,
             "spectrum": {"start_hz": {{StartHz}}, "channel_hz": {{ChannelHz}}, "channels": 1100},
             "stations": [{"id": "roof", "x": 0, "y": 0, "demand": 1100}]}
            """);

        using RunningProgram feed = _silo.Iotran("feed", "sweep", sweep, "--station", "roof", "--speed", "max");
        Assert.Equal(0, await feed.ExitCodeAsync());

        // The file is read again here, in the plainest way, so that the check owes nothing to the product's reader.
        ILookup<int, double> powers = File.ReadLines(sweep).Select(line => line.Split(',')).SelectMany(row =>
        {
            double Number(int column) => double.Parse(row[column], CultureInfo.InvariantCulture);

            // In tenths of a bin, since a strong one may lie across two channels. Hz low is the first one's centre.
            int ChannelOf(int tenth) =>
                (int)Math.Floor((Number(2) + ((tenth - 4.5) / 10 * Number(4)) - StartHz) / ChannelHz);

            return Enumerable.Range(0, 320)
                .Select(tenth => (Channel: ChannelOf(tenth), Power: Math.Pow(10, Number(6 + (tenth / 10)) / 10)));
        }).Where(part => part.Channel >= 0).ToLookup(part => part.Channel, part => part.Power);
        double MeanDb(int channel) => 10 * Math.Log10(powers[channel].Average());
        int[] occupied = [.. powers.Select(bins => bins.Key).Where(channel => MeanDb(channel) is double.NaN or > ThresholdDb)];
        int[] quiet = [.. powers.Select(bins => bins.Key).Where(channel => MeanDb(channel) < ThresholdDb - 5)];
        int[] granted = (await _silo.JsonAsync("show", "sweep", "channels"))["channels"]!["roof"].Numbers();

        Assert.Contains(occupied, channel => double.IsNaN(MeanDb(channel)));
        Assert.Empty(granted.Intersect(occupied));
        Assert.All(granted, channel => Assert.True(powers.Contains(channel)));
        Assert.InRange(granted.Intersect(quiet).Count(), 0.95 * quiet.Length, quiet.Length);
    }
}
