using IoTRan.Api.V1;
using IoTRan.Cli;
using IoTRan.Control.LoRaWan;
using IoTRan.Formats;
using IoTRan.Tests.Formats;
using IoTRan.Tests.Support;
using Microsoft.Extensions.Time.Testing;
using static IoTRan.Tests.Formats.Signals.Uplinks;
using Frame = IoTRan.Control.LoRaWan.Frame;
using Messages = IoTRan.Tests.Formats.Signals.Uplinks;

namespace IoTRan.Tests.LoRaWan;

public sealed class FrameLogTests
{
    private static readonly DateTime Now = new(2027, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    [Theory]
    [InlineData(
        """{"modulation": {"lora": {"bandwidth": 250000, "spreadingFactor": 9, "codeRate": "CR_4_7"}}}""", 9, 250, 7)]
    [InlineData(
        """{"modulation": "LORA", "loRaModulationInfo": {"bandwidth": 125, "spreadingFactor": 11}}""", 11, 125, 5)]
    [InlineData("""{"frequency": 868100000, "dr": 2}""", 10, 125, 5)]
    [InlineData("""{"frequency": 868300000, "dr": 6}""", 7, 250, 5)]
    [InlineData("""{"frequency": 903900000, "dr": 2}""", 8, 125, 5)]
    [InlineData("""{"frequency": 868800000, "dr": 7}""", 0, 0, 0)]
    [InlineData("""{"frequency": 917500000, "dr": 6}""", 0, 0, 0)]
    [InlineData("""{"dr": 2}""", 0, 0, 0)]
    public void Rate_IsReadInEachOfChirpStacksLayouts(string sent, byte factor, ushort bandwidthKhz, byte codedBits) =>
        Assert.Equal(
            factor == 0 ? null : new DataRate(factor, bandwidthKhz, codedBits),
            Assert.Single(Read($$"""{"txInfo": {{sent}}, {{Event()[1..]}}""")).Rate);

    [Theory]
    [InlineData("\"deviceInfo\": {\"devEui\": \"01\"}", 12)]
    [InlineData("\"deviceInfo\": {\"devEui\": \"01\"}, \"data\": \"AAAAAAAA\"", 19)]
    [InlineData("\"devEUI\": \"01\", \"data\": \"AQI=\"", 15)]
    [InlineData("\"devEUI\": \"01\", \"data\": \"0a0b0c0d\"", 17)]
    public void Bytes_AreThePayloadsAndTheHeaders(string fields, int bytes) =>
        Assert.Equal(bytes, Assert.Single(Read($$"""{{{fields}}, "rxInfo": [{{HeardAt("g", -80)}}]}""")).Bytes);

    [Fact]
    public void MissingSnr_IsZeroAmongOthers_AndUnknownIfTheExportHasNone()
    {
        string without = Event(rssi: -110);

        Assert.Equal([0.0, -3], Read(without, Event(counter: 2, rssi: -110, snr: -3)).Select(frame => frame.SnrDb));
        Assert.All(Read(without, Event(counter: 2, rssi: -110)), frame => Assert.Equal(double.NaN, frame.SnrDb));
    }

    [Fact]
    public void FramesAndTheirEvent_AreOneFrame_AndEarlierFramesGetTheDevicesName()
    {
        IReadOnlyList<Frame> frames = Read(
            Messages.Frame(Gateway, -80, counter: 4), Messages.Frame(OtherGateway, -90, counter: 6, seconds: 60),
            Event(counter: 65_542, seconds: 60));

        Assert.Equal(
            [(Device, 4u, 1), (Device, 65_542u, 2)],
            frames.Select(each => (each.Device, each.Counter, each.Receptions.Length)));
        Assert.Equal(3ul, Frames.Health(frames).FramesExpected);
    }

    [Fact]
    public void LongFile_IsParsedAhead_InOrder_WithItsLinesNumbered()
    {
        string[] lines = [.. Enumerable.Range(0, 12_000).Select(counter => Event(counter: counter, seconds: counter))];

        Assert.Equal(Enumerable.Range(0, 12_000), Read(lines).Select(frame => (int)frame.Counter));
        Assert.Equal(12_000ul, Frames.Health(Read([.. lines, .. lines])).FramesReceived);
        lines[7000] = lines[7000].Replace("-80", "80");
        Assert.Contains("line 7001: field rxInfo[0].rssi", Record.Exception(() => Read(lines)).Message);
    }

    [Fact]
    public void Live_KeepsADay_AndNoMoreFramesThanItsLimit()
    {
        var merger = new LoRaMerger(new(), mostUplinks: 100, mostReceptions: 100);
        var log = new FrameLog(new(), merger, mostFrames: 3);
        void Add(int counter, int hours) =>
            log.Add(merger.Add(Parsed(Event(counter: counter))).Transmission, Now.AddHours(hours));
        uint[] Counters(int hours) => [.. log.ToFrames(Now.AddHours(hours)).Select(frame => frame.Counter)];

        Array.ForEach([2, 3, 4, 5, 2], counter => Add(counter, hours: counter));

        Assert.Equal([3u, 4, 5], Counters(hours: 6));
        Assert.Equal([5u], Counters(hours: 29));
    }

    [Fact]
    public async Task LiveHealth_IsRepeatedUnasked_AndShowsNoPassword()
    {
        var time = new FakeTimeProvider();
        var reporter = new LoRaReporter(new(), TimeSpan.FromSeconds(1), TimeSpan.FromHours(1));
        var live = new LiveHealth("mqtt://ada:secret@broker:1883", time);
        List<Report> reports = [];
        bool HasSent(int count)
        {
            reports.AddRange(live.TakeReports(reporter.Frames, Now, hasEnded: false));
            return reports.Count == count;
        }

        for (int device = 0; device <= LiveHealth.MostListed; device++)
        {
            reporter.Add(1, Parsed(Event(device)), Now);
        }

        await Patience.UntilAsync(() => HasSent(1));
        time.Advance(TimeSpan.FromSeconds(15));
        await Patience.UntilAsync(() => HasSent(2));

        Assert.Equal(reports[0], reports[1]);
        Assert.Equal("broker:1883", reports[0].Lorawan.Input);
        LorawanHealth health = reports[0].Lorawan.Health;
        Assert.Equal(
            (LiveHealth.MostListed, LiveHealth.MostListed + 1), (health.Devices.Count, (int)health.DeviceCount));
    }

    [SharedFact]
    public void Airtime_OfRealUplinks_IsWhatTheThingsStackWorkedOut()
    {
        using var input = TextInput.Open(Repository.Shared("data/lorawan/tts-v3-campus-nlos.ndjson"));
        IReadOnlyList<Frame> frames = FrameLog.Read(input.Name, [input], new(), input.Skipped).Rows;

        double[] shortfallsS =
            [.. frames.Select(frame => Math.Round(frame.AirtimeS - frame.Rate!.Value.AirtimeS(frame.Bytes), 5))];

        // One frame is longer than its payload shows, as with MAC commands.
        Assert.Equal((117, 1), (shortfallsS.Count(each => each == 0), shortfallsS.Count(each => each > 0)));
    }

    private static LoRaUplink Parsed(string message) => LoRaParser.Parse(new InputLine(1, message))[0].Uplink!;

    private static IReadOnlyList<Frame> Read(params string[] messages) =>
        FrameLog.Read("uplinks", [Inputs.Of(string.Join('\n', messages))], new(), new()).Rows;
}
