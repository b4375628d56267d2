using IoTRan.Api.V1;
using IoTRan.Formats;
using static IoTRan.Tests.Formats.Signals.Uplinks;

namespace IoTRan.Tests.Formats.Signals;

public sealed class LoRaReporterTests
{
    private static readonly DateTime Now = new(2026, 4, 1);

    private readonly LoRaReporter _reporter =
        new(new LoRaSettings(), TimeSpan.FromSeconds(10), TimeSpan.FromDays(1), mostLinks: 50);

    [Fact]
    public void Heard_GainMoves_IsReportedAgainOnlyAfterADecibel()
    {
        string[] steady = [.. Enumerable.Range(1, 40).Select(counter => Event(counter: counter, rssi: -80))];

        Assert.Equal([$"{Device} -94"], HeardAfter(steady));
        Assert.Null(HeardAfter(Event(counter: 41, rssi: -81)));
        Assert.NotNull(HeardAfter(Event(counter: 42, rssi: -90)));
    }

    [Fact]
    public void Heard_StationThatCaughtOneFrame_IsReportedAgainWithThoseItMissed()
    {
        Add(Event(rssi: -90).With(HeardAt(OtherGateway, -70)));
        Take(Now);
        Add([.. Enumerable.Range(1, 10).Select(step => Event(counter: 1 + (2 * step), rssi: -90))]);

        Assert.Equal(
            [$"{Gateway} 11/21", $"{OtherGateway} 1/21"],
            Take(Now).Where(report => report.Heard is not null)
                .Select(report => (report.Station, report.Heard!.Devices[0].Measured))
                .Select(each => $"{each.Station} {each.Measured.FramesReceived}/{each.Measured.FramesSent}"));
    }

    [Fact]
    public void Heard_LinkThatHasRecovered_ForgetsItsLosses()
    {
        Measured? latest = null;
        foreach (int counter in Enumerable.Range(1, 1000).Where(counter => counter > 200 || counter % 2 == 1))
        {
            Add(Event(counter: counter, seconds: 20 * counter));
            latest =
                Take(Now).SingleOrDefault(report => report.Heard is not null)?.Heard!.Devices[0].Measured ?? latest;
        }

        Assert.InRange(latest!.FramesReceived / latest.FramesSent, 0.985, 1);
    }

    [Fact]
    public void Add_LinkPastTheLimit_IsRefusedByNameUntilOthersAreForgotten()
    {
        HeardAfter([.. Enumerable.Range(1, 50).Select(device => Event(device))]);
        Take(Now.AddMinutes(1));

        Assert.StartsWith("more than 50 links", Assert.Throws<BadLineException>(() => Add(Event(device: 51))).Message);
        Assert.Single(
            HeardAfter([.. Enumerable.Range(2, 3).Select(counter => Event(1, counter, seconds: 1e6 + counter))])!);
        Assert.Equal(2, HeardAfter(Event(device: 51, counter: 2, seconds: 1e6 + 9))!.Count);
    }

    [Fact]
    public void Add_ReceptionsPastTheLimitInOneSlot_AreRefusedByName()
    {
        Add([.. Enumerable.Range(1, 50).Select(counter => Event(counter: counter))]);

        Assert.Contains("--slot-seconds", Assert.Throws<BadLineException>(() => Add(Event(counter: 51))).Message);
    }

    [Fact]
    public void Heard_EventAfterItsFrame_ReplacesTheAddressByTheDevice()
    {
        Assert.Equal(["00000001 -94"], HeardAfter(Frame(Gateway, -80)));
        Assert.Equal([$"{Device} -94"], HeardAfter(Event()));
        Assert.Equal([$"0: {Device}"], Slots(Take(Now, hasEnded: true).Single().Activity!));
    }

    [Fact]
    public void Heard_DeviceSilentForLong_IsDroppedButNotByOneWrongClock()
    {
        HeardAfter(Event(device: 1), Event(device: 2));

        Assert.Equal(2, HeardAfter(Event(device: 2, counter: 2, seconds: 1e6))!.Count);
        Assert.Equal(["00bb000000000002 -94"], HeardAfter(Event(2, counter: 3, 1e6 + 5), Event(2, counter: 4, 1e6 + 9)));
    }

    [Fact]
    public void Activity_SlotsEndByLaterMessagesOrByTheClock_KeepTheirGaps()
    {
        Add(Event(device: 1, seconds: 1), Event(device: 2, seconds: 35), Event(device: 3, seconds: 9), Event(1, 2, seconds: 71));
        Activity first = Take(Now).Single(report => report.Activity is not null).Activity!;
        Activity second = Take(Now.AddSeconds(13)).Single().Activity!;

        Assert.Equal([$"0: {Device} 00bb000000000003", "3: 00bb000000000002"], Slots(first));
        Assert.Equal([$"3: {Device}"], Slots(second));
        Assert.Equal((4u, 4u, true), (first.Slots, second.Slots, first.Censored));
    }

    [Fact]
    public void Activity_RecordedUplinkWithNoTime_IsLeftOut()
    {
        _reporter.Add(1, Uplink(Event(seconds: null)), now: null);

        Assert.NotNull(Assert.Single(_reporter.TakeReports(now: null, hasEnded: true)).Heard);
    }

    private static LoRaUplink Uplink(string text) => LoRaParser.Parse(new InputLine(1, text))[0].Uplink!;

    private static string[] Slots(Activity window) =>
        [.. window.Active.Select(each => $"{each.Slot}: {string.Join(' ', each.Devices)}")];

    private void Add(params string[] messages) =>
        Array.ForEach(messages, text => _reporter.Add(1, Uplink(text), Now));

    private List<Report> Take(DateTime now, bool hasEnded = false) => _reporter.TakeReports(now, hasEnded);

    private List<string>? HeardAfter(params string[] messages)
    {
        Add(messages);
        Heard? heard = Take(Now).SingleOrDefault(report => report.Heard is not null)?.Heard;
        return heard?.Devices.Select(each => $"{each.Device} {each.GainDb}").ToList();
    }
}
