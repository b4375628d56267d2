using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Formats;
using IoTRan.Radio;
using static IoTRan.Tests.Formats.Signals.Uplinks;

namespace IoTRan.Tests.Formats.Signals;

public sealed class LoRaLogTests
{
    private static readonly string[] Two = [Event(rssi: -80), Event(counter: 2, seconds: 60, rssi: -90)];

    public static TheoryData<string> Layouts =>
    [
        string.Join('\n', Two),
        string.Concat(Two),
        $"[{string.Join(',', Two)}]",
        string.Join("\r\n", Two.Select(Indented)),
        Indented($"[{string.Join(',', Two)}]"),
        string.Join('\n', Two.Select(each => $"application/7/device/{Device}/event/up {each}")),
        string.Join("\n\n", Two.Select(each => $$"""{"result": {{each}}}""")),
        $$"""{"events": [{{string.Join(',', Two)}}]}""",
        string.Join('\n', Two).Replace("rxInfo", "rx_info").Replace("devEui", "dev_eui").Replace("-80", "\"-80\""),
        string.Join('\n', [Two[1], Two[0], Two[1].Replace("00bb", "00BB").Replace(Gateway, "AKoAAAAAAAE=")]),
    ];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Read_AnyLayout_GivesTheSameMeanGain(string text)
    {
        Assert.True(LoRaFiles.Recognises(Inputs.Of(text)));
        LoRaLog log = Read(text);

        Assert.Equal(2, log.Transmissions.Count);
        Assert.Equal([new GainRow(Device, Gateway, -99)], Heard(log));
    }

    [Fact]
    public void Read_ChirpStackV3_DecodesIdsAndKeepsAGatewaysStrongest()
    {
        LoRaLog log = Read("""
            {"devEUI": "ALsAAAAAAAE=", "rxInfo": [
              {"gatewayID": "AKoAAAAAAAE=", "time": null, "rssi": -101, "loRaSNR": -3},
              {"gatewayID": "00AA000000000001", "rssi": -94}]}
            """);

        Assert.Equal([new GainRow(Device, Gateway, -108)], Heard(log));
    }

    [Theory]
    [InlineData("""{"forwarder_gateway_id": "ROOF"}""")]
    [InlineData("""{"forwarder_gateway_eui": "00aa000000000001"}""")]
    [InlineData("{}")]
    public void Read_GatewayAgainThroughPacketBroker_CountsOnce(string broker)
    {
        string text = ThingsStack($$"""
            {"gateway_ids": {"gateway_id": "packetbroker"}, "packet_broker": {{broker}}, "rssi": -70},
            {"gateway_ids": {"gateway_id": "roof", "eui": "00AA000000000001"}, "channel_rssi": -70}
            """);

        Assert.Equal([new GainRow(Device, "roof", -84)], Heard(Read(text)));
    }

    [Fact]
    public void Read_GatewayOptions_NameAndChooseStations()
    {
        string text = ThingsStack("""
            {"gateway_ids": {"gateway_id": "roof", "eui": "00AA000000000001"}, "rssi": -70},
            {"gateway_ids": {"gateway_id": "yard"}, "rssi": -75}
            """);
        string[] Stations(LoRaSettings settings) => [.. Heard(Read(text, settings)).Select(row => row.Station!).Order()];

        Assert.Equal([Gateway, "yard"], Stations(new() { NamesGatewaysByEui = true }));
        Assert.Equal(["a", "yard"], Stations(new() { StationOfGateway = new Dictionary<string, string> { [Gateway] = "a" } }));
        Assert.Equal(["yard"], Stations(new() { Stations = new IdPatterns(["Y*"]) }));
    }

    [Fact]
    public void Read_FramesOfTwoGatewaysAndTheirEvent_AreOneUplink()
    {
        string frames = $"{Frame(Gateway, -80)}\n{Frame(OtherGateway, -90)}\n{Frame(Gateway, -60, header: 0x60)}";
        LoRaLog alone = Read(frames);
        LoRaLog withEvent = Read($"{frames}\n{Event()}\n{Frame(Gateway, -82, counter: 2)}");

        Assert.Equal("00000001", alone.DeviceOf(Assert.Single(alone.Transmissions)));
        Assert.Equal(2, withEvent.Transmissions.Count);
        Assert.Equal([new GainRow(Device, Gateway, -95), new GainRow(Device, OtherGateway, -104)], Heard(withEvent));
    }

    [Fact]
    public void Read_CounterUsedAgainLater_IsAnotherUplink() =>
        Assert.Equal(2, Read($"{Event()}\n{Event(seconds: 30)}").Transmissions.Count);

    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    public void Read_MissingRssi_GivesActivityButNoGain(double? rssi)
    {
        LoRaLog log = Read($"{Event(rssi: -80)}\n{Event(counter: 2, rssi: rssi)}\n{Event(device: 2, rssi: rssi)}");

        Assert.Equal([new GainRow(Device, Gateway, -94)], Heard(log));
        Assert.Equal((2, 3), (log.ToReadings().Devices.Count, log.ToEvents().Events.Count));
    }

    [Fact]
    public void Read_RssiAsPythonWritesAMissingOne_GivesNoGain() => Assert.Empty(Heard(Read(Event().Replace("-80", "NaN"))));

    [Theory]
    [InlineData(-120, -10.0, true, -144.4139)]
    [InlineData(-120, -10.0, false, -134)]
    [InlineData(-100, null, true, -117.0103)]
    [InlineData(-60, null, true, -74)]
    public void Read_Rssi_HasTheNoiseTakenOutByItsSnr(double rssi, double? snr, bool byDefault, double gainDb)
    {
        LoRaLog log = Read(Event(rssi: rssi, snr: snr), byDefault ? new() : new() { SubtractsNoise = false });

        Assert.Equal(gainDb, Heard(log).Single().GainDb, precision: 4);
    }

    [Fact]
    public void Read_StatusEventWithRssiInItsPayload_IsCountedButNotMalformed()
    {
        LoRaLog log = Read($$$"""{"deviceInfo": {"devEui": "{{{Device}}}"}, "object": {"rssi": -5}}{{{Event()}}}""");

        Assert.Equal("1 not an uplink", log.Skipped.Summary);
    }

    [Fact]
    public void Read_MessageCutAnywhere_CostsOnlyItself()
    {
        string whole = Event(counter: 9);
        for (int length = 1; length < whole.Length; length++)
        {
            string text = $"{whole[..length]}\n{Two[0]}\n{Two[1]}";
            LoRaLog log = LoRaLog.Read(Inputs.Of(text, skipBad: true), new LoRaSettings());

            Assert.Equal((2, 1L), (log.Transmissions.Count, log.Skipped.Count));
            Assert.StartsWith(
                "f, line 1: the JSON object breaks off", Assert.Throws<BadInputException>(() => Read(text)).Message);
        }
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Read_FromAPipeThatTrickles_GivesTheSameUplinks(string text) => Assert.Equal(
        2, LoRaLog.Read(Inputs.Trickled(System.Text.Encoding.UTF8.GetBytes(text)), new()).Transmissions.Count);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Read_InvalidMessageInAnArray_CostsOnlyItself(bool isIndented)
    {
        string list = $"[{Two[0]},{Event(counter: 9, rssi: -77)},{Two[1]}]";
        string text = (isIndented ? Indented(list) : list).Replace("-77", "oops");

        LoRaLog log = LoRaLog.Read(Inputs.Of(text, skipBad: true), new LoRaSettings());

        Assert.Equal((2, "1 malformed"), (log.Transmissions.Count, log.Skipped.Summary));
    }

    [Theory]
    [InlineData(2, 9, "more than 2 messages")]
    [InlineData(9, 2, "more than 2 receptions")]
    public void Recording_FilePastALimit_IsRefusedBeforeItsFirstMessage(int messages, int receptions, string limit)
    {
        string path = Path.GetTempFileName();
        File.WriteAllBytes(path, Inputs.Zipped(System.Text.Encoding.UTF8.GetBytes($"[{Two[0]},{Two[1]},{Two[0]}]")));
        using var input = new TextInput(File.Open(path, new FileStreamOptions { Options = FileOptions.DeleteOnClose }), "f");
        var recording = new LoRaRecording("f", messages, receptions);

        Assert.Contains(limit, Assert.Throws<BadInputException>(() => recording.Read(input).First()).Message);
        Assert.Equal(3, new LoRaRecording("f", 3, 3).Read(input).Count());
    }

    [Theory]
    [InlineData("-80", "\"loud\"", "line 1: field rxInfo[0].rssi: the text \"loud\" is not a number.")]
    [InlineData("-80", "80", "field rxInfo[0].rssi: 80 is no RSSI")]
    [InlineData("2026-03", "2026-13", "field time:")]
    [InlineData("rxInfo", "margin", "no uplink can be used. Skipped: 1 not an uplink.")]
    public void Read_BadValue_IsNamed(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Read(Event().Replace(good, bad))).Message);

    [Theory]
    [InlineData("")]
    [InlineData("eu868/gateway/00aa000000000001/event/up ")]
    public void Read_ProtobufFrame_SaysWhatToSwitch(string topic)
    {
        byte[] frame = [0x0a, 14, 0x40, 1, 0, 0, 1, 0, 5, 0, 1, 7, 0x9c, 9, 9, 9, 0x22, 6, 0x08, 0xa0, 0xcf, 0xf8, 0x9d, 3];
        using TextInput input = Inputs.Of([.. System.Text.Encoding.UTF8.GetBytes(topic), .. frame]);

        Assert.True(LoRaFiles.Recognises(input));
        Assert.Contains("marshaler=\"json\"", Assert.Throws<BadInputException>(() => LoRaLog.Read(input, new())).Message);
    }

    [Fact]
    public void Read_NestingPastTheLimit_IsRefusedEvenWithSkipBad()
    {
        using TextInput input = Inputs.Of($"{Event()}\n{{\"rxInfo\": {new string('[', 100)}", skipBad: true);

        Assert.Contains("line 2: nested more", Assert.Throws<BadInputException>(() => LoRaLog.Read(input, new())).Message);
    }

    private static string Indented(string json) =>
        JsonNode.Parse(json)!.ToJsonString(new JsonSerializerOptions { WriteIndented = true });

    private static LoRaLog Read(string text, LoRaSettings? settings = null) => LoRaLog.Read(Inputs.Of(text), settings ?? new());

    private static GainRow[] Heard(LoRaLog log) =>
        [.. log.ToReadings().ToGains().Where(row => row.Station is not null)
            .Select(row => row with { Statistics = null })];
}
