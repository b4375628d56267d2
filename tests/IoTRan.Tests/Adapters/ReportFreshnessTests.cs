using IoTRan.Adapters.Mqtt;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Radio;
using Microsoft.Extensions.Time.Testing;

namespace IoTRan.Tests.Adapters;

public sealed class ReportFreshnessTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly ReportFreshness _freshness;

    public ReportFreshnessTests() => _freshness = new ReportFreshness(_time);

    [Fact]
    public void TheSameLevelsWithNoStamp_AreNew_ExceptOnceAfterTheBrokerWasLost()
    {
        Assert.Null(Check(Energy(), connection: 1));
        Assert.Null(Check(Energy(), connection: 1));
        Assert.Equal("it has come before.", Check(Energy(), connection: 2));
        Assert.Null(Check(Energy(), connection: 2));
    }

    [Fact]
    public void AStampedLine_CountsOnce_AndNeverAfterALaterOne()
    {
        Assert.Null(Check(Energy(ageMs: 100)));
        Assert.Null(Check(Energy(ageMs: 200, firstChannel: 4)));
        Assert.Equal("it has come before.", Check(Energy(ageMs: 100)));
        Assert.StartsWith("a later report", Check(Energy(ageMs: 300)));
    }

    [Fact]
    public void AnOldMeasurement_IsRefused_UnlessTheNetworkIsShared()
    {
        Assert.StartsWith("it is older", Check(Energy(ageMs: 6000)));
        Assert.StartsWith("it is older", Check(Energy(), waitedMs: 6000));
        Assert.Null(Check(Energy(ageMs: 6000), isShared: true));
    }

    [Fact]
    public void AStampFromTheFuture_IsRefused_AndHoldsUpNoLaterLine()
    {
        Assert.Contains("in the future", Check(Energy(ageMs: -3_600_000), isShared: true));
        Assert.Null(Check(Energy(ageMs: 0), isShared: true));
    }

    [Fact]
    public void AnExpiry_IsStatedOnTheClockOfARadioThatIsBehind()
    {
        Check(Energy(ageMs: 3000));

        Assert.Equal(_time.UnixMs + 7000, _freshness.ToRadioUnixMs("a", _time.MonotonicMs + 10_000));
        Assert.Equal(_time.UnixMs + 10_000, _freshness.ToRadioUnixMs("b", _time.MonotonicMs + 10_000));
    }

    [Fact]
    public async Task AFullQueue_DropsTheOldest_AndCountsThem()
    {
        var queue = new MessageQueue(capacityBytes: 3000);

        Array.ForEach(["1", "2", "3"], topic => queue.Add(new BrokerMessage(topic, new byte[1000])));

        Assert.Equal((1, "2"), (queue.Dropped, (await queue.TakeAsync(default))!.Topic));
    }

    private string Energy(long? ageMs = null, int firstChannel = 0) => $$"""
        {"station": "a", "unix_ms": {{(_time.UnixMs - ageMs)?.ToString() ?? "null"}},
         "energy": {"first_channel": {{firstChannel}}, "dbm": [-95]} }
        """;

    private string? Check(string text, int connection = 1, long waitedMs = 0, bool isShared = false)
    {
        var message = new BrokerMessage("", [])
        {
            MayBeRepeat = true,
            Connection = connection,
            ReceivedMs = _time.MonotonicMs - waitedMs,
        };
        var network = new Welcome { StaleAfterMs = 5000, Shared = isShared };
        return _freshness.Check(FeedLineParser.Parse(text), text, message, network);
    }
}
