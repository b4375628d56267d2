using IoTRan.Control.Slots;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;
using IoTRan.Silo.Radios;
using IoTRan.Slots.Model;

namespace IoTRan.Tests.Slots;

/// <summary>What becomes of a silent station's periodic devices, in virtual time.</summary>
public sealed class HandoverTests
{
    private readonly StationPresence _presence = new();
    private long _nowMs;

    [Fact]
    public void ASilentStation_KeepsOnlyTheDevicesThatReachNoOther()
    {
        HeardList[] lists =
        [
            new("a", ["alone", "both", "far"], [-100, -100, -100], AtUnixMs: 0) { IsSilent = true },
            new("b", ["both", "far"], [-135, -160], AtUnixMs: 0),
        ];
        var settings = new SlotLoopSettings { Parameters = SlotParameters.For(BandPhysics.Eu868) };

        SlotProblem problem = new SlotSnapshot(Changes: 0, lists, settings).ToProblem();

        Assert.Equal(["a", "b", "a"],
            Enumerable.Range(0, 3).Select(each => problem.StationIds[problem.StationOf(each)]));
        Assert.InRange(problem.PowerDbm(1), 8, 9);
    }

    [Fact]
    public void AStation_IsSilentThenGoneThenBack_WhileAnotherIsThere()
    {
        Run(seconds: 1, "a", "b");

        Assert.Equal(Presence.Present, Run(seconds: 5, "b"));
        Assert.Equal(Presence.Silent, Run(seconds: 2, "b"));
        Assert.Equal(Presence.Silent, Run(seconds: 1000));
        Assert.Equal(Presence.Gone, Run(seconds: 600, "b"));
        Assert.Equal(Presence.Present, Run(seconds: 1, "a"));
    }

    [Fact]
    public void AnOutageOfAll_SilencesNobody()
    {
        Run(seconds: 1, "a", "b");

        Assert.Equal(Presence.Present, Run(seconds: 1000));
        Assert.Equal(Presence.Present, Run(seconds: 1, "b"));
        Assert.Equal(Presence.Present, Run(seconds: 1, "a", "b"));
    }

    [Fact]
    public void OnlyARadioThatReportedRegularly_IsEverOverdue()
    {
        ReportPace regular = new ReportPace(0, 0).After(1000).After(2000);
        ReportPace burst = new ReportPace(0, 0).After(1).After(2);

        Assert.Equal((false, true, false),
            (regular.IsOverdue(7000), regular.IsOverdue(7001), burst.IsOverdue(1_000_000)));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(31, true)]
    public void ARadioThatFallsQuiet_HasStoppedOnlyAfterALongHabit(int reports, bool hasStopped)
    {
        ReportPace pace = Enumerable.Range(1, reports - 1)
            .Aggregate(new ReportPace(0, 0), (before, second) => before.After(1000 * second));

        Assert.Equal(hasStopped, pace.HasStopped(nowMs: 1_000_000));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AStationThatKnowsOfOneFrameOrNone_DoesNotShutOutOneThatHearsMost(bool isMeasured)
    {
        var one = new LinkStatistics(SpreadDb: 3, FramesSent: 1, FramesReceived: 1, TxPowerDbm: 14);
        LinkStatistics most = one with { FramesSent = 256, FramesReceived = 180 };
        var table = GainTable.Of([("d", "a", isMeasured ? -90 : -135, isMeasured ? one : null), ("d", "b", -100, most)]);

        Gain? chosen = Assert.Single(ServingStations.Choose(table, SlotParameters.For(BandPhysics.Eu868)));

        Assert.Equal("b", table.StationIds[chosen!.Value.Station]);
    }

    [Fact]
    public void OrdersFromEarlierSettings_AreSentOnlyIfTheirPowerIsInRange()
    {
        var stored = new StationSlots("a", [new("loud", 0, 42.7), new("fit", 1, 16), new("faint", 2, -54)]);

        Assert.Equal("fit", Assert.Single(stored.Within(SlotParameters.For(BandPhysics.Eu868)).Devices).Id);
    }

    /// <summary>Gives the presence of station "a" at the end.</summary>
    private Presence Run(int seconds, params string[] present)
    {
        for (int second = 0; second < seconds; second++)
        {
            _nowMs += 1000;
            Array.ForEach(present, station => _presence.Note(station, _nowMs));
            _presence.Review(_nowMs, staleAfterMs: 5000);
        }

        return _presence.Of("a");
    }
}
