using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;
using Microsoft.Extensions.Time.Testing;
using static IoTRan.Tests.Api.FakeSilo;

namespace IoTRan.Tests.Api;

public sealed class LeaseTableTests
{
    // It starts before the system's clock, on which the fake silo dates its decisions.
    private readonly FakeTimeProvider _clock = new(DateTimeOffset.MinValue);
    private readonly ReportQueue _queue;

    public LeaseTableTests()
    {
        _queue = new ReportQueue(_clock);
        _queue.SetStream(EightChannels);
    }

    [Fact]
    public void Obey_Renewal_IsConfirmedButNotAnnounced()
    {
        var listener = new RecordingListener();
        using LeaseTable leases = Leases(listener);
        leases.Obey(Decide(1, 2, 5));
        leases.Obey(new Decision(Decide(2, 2, 5)) { ValidUntilMs = _clock.MonotonicMs + 5000 });

        Assert.Equal(["[2, 5]"], listener.Channels);
        Confirmation confirmation = Assert.Single(Waiting()).Confirmation;
        Assert.Equal((Store, 1UL, 2UL), (confirmation.StoreId, confirmation.Term, confirmation.Seq));
        Assert.Equal([2u, 5u], confirmation.Channels);
        Assert.Equal(5000u, confirmation.RemainingMs);
    }

    [Fact]
    public void Obey_OldDecision_ConfirmsTheOneInForce()
    {
        var listener = new RecordingListener();
        using LeaseTable leases = Leases(listener);
        leases.Obey(Decide(5, 1));
        Waiting();
        leases.Obey(Decide(4, 2));

        Assert.Equal(["[1]"], listener.Channels);
        Confirmation confirmation = Assert.Single(Waiting()).Confirmation;
        Assert.Equal(5UL, confirmation.Seq);
        Assert.Equal([1u], confirmation.Channels);
    }

    [Fact]
    public void Obey_WhileTheListenerRuns_NothingIsConfirmed()
    {
        List<Report>? waitingMeanwhile = null;
        using LeaseTable leases = Leases(new RecordingListener { WhileChanging = () => waitingMeanwhile = Waiting() });
        leases.Obey(Decide(1, 3));

        Assert.Equal([], waitingMeanwhile);
        Assert.Single(Waiting());
    }

    [Fact]
    public void Obey_ListenerThrows_NeverConfirmsAgain()
    {
        var gate = new ListenerGate(new RecordingListener { WhileChanging = () => throw new IOException() });
        using var leases = new LeaseTable(_clock, gate, _queue);
        leases.Obey(Decide(1, 3));
        leases.Obey(Decide(2, 3));
        leases.Reconfirm("a");

        Assert.Empty(Waiting());
        Assert.IsType<IOException>(gate.Failure.Exception?.InnerException);
    }

    [Fact]
    public async Task Obey_KeepInANewTerm_ConfirmsTheChannelsAndRepeatsTheDemand()
    {
        var listener = new RecordingListener();
        using LeaseTable leases = Leases(listener);
        await _queue.AddAsync(new Report { Station = "a", Demand = 3 }, default);
        leases.Obey(Decide(9, 4));
        Waiting();
        leases.Obey(new Decision { Station = "a", StoreId = Store, Term = 2, Seq = 1, Keep = true });

        Assert.Equal(["[4]"], listener.Channels);
        List<Report> reports = Waiting();
        Assert.Equal(3u, reports[0].Demand);
        Assert.Equal(2UL, reports[1].Confirmation.Term);
        Assert.Equal([4u], reports[1].Confirmation.Channels);
    }

    [Fact]
    public void Obey_NewStore_DropsTheOldChannelsAndForgetsTheTerm()
    {
        var listener = new RecordingListener();
        using LeaseTable leases = Leases(listener);
        Decision fromNewStore = Decide(1, 6);
        fromNewStore.StoreId = "new";
        leases.Obey(Decide(9, 4));
        leases.Obey(fromNewStore);

        Assert.Equal(["[4]", "[]", "[6]"], listener.Channels);
    }

    [Fact]
    public void Obey_DecisionThatCameTooLate_GrantsNothing()
    {
        var listener = new RecordingListener();
        using LeaseTable leases = Leases(listener);
        Decision late = Decide(1, 6);
        late.ValidUntilMs = 0;
        leases.Obey(late);

        Assert.Equal(["[]"], listener.Channels);
        Assert.Empty(Assert.Single(Waiting()).Confirmation.Channels);
    }

    [Fact]
    public void Decision_NotRenewed_IsWithdrawnByTheTimer()
    {
        var listener = new RecordingListener();
        using LeaseTable leases = Leases(listener);
        leases.Obey(Decide(1, 6));
        Decision last = Decide(2, 6);
        last.ValidUntilMs = _clock.MonotonicMs + 200;
        leases.Obey(last);

        _clock.Advance(TimeSpan.FromMilliseconds(199));
        Assert.Equal(["[6]"], listener.Channels);
        _clock.Advance(TimeSpan.FromMilliseconds(1));
        Assert.Equal(["[6]", "[]"], listener.Channels);
        Assert.Equal("decision expired", listener.Changes.Last().Reason);
        Assert.True(listener.Changes.Last().ReceivedClockMs >= last.ValidUntilMs);
        Assert.Empty(leases.ChannelsOf("a"));
    }

    [Fact]
    public async Task Obey_NewStoreAfterADecisionForGood_KeepsTheChannelsAndRepeatsWhatStands()
    {
        var listener = new RecordingListener();
        using LeaseTable leases = Leases(listener);
        await _queue.AddAsync(new Report { Station = "a", Neighbours = new NeighbourLevels() }, default);
        await _queue.AddAsync(new Report { Station = "a", Airtime = 0.1 }, default);
        leases.Obey(DecideForGood(9, 4));
        Waiting();
        leases.Obey(new Decision(DecideForGood(1, 4)) { StoreId = "new" });

        Assert.Equal(["[4]"], listener.Channels);
        Assert.Equal(["Using", "Neighbours", "Airtime", "Confirmation"], Waiting().Select(report => $"{report.ContentCase}"));
    }

    [Fact]
    public async Task Obey_Move_OutdatesEveryEarlierReportOfTheChannelsInUse()
    {
        using LeaseTable leases = Leases(new RecordingListener());
        await _queue.AddAsync(Using(1), default);
        Waiting();
        _queue.RepeatState("a");
        await _queue.AddAsync(Using(2), default);

        leases.Obey(DecideForGood(1, 5));
        Assert.Equal([5u], SaidToBeInUse());

        await _queue.AddAsync(Using(6), default);
        Assert.Equal([6u], SaidToBeInUse());
        _queue.RepeatState("a");
        Assert.Equal([6u], SaidToBeInUse());
    }

    [Fact]
    public async Task Obey_SameChannelsAfterTheRadioWentElsewhere_IsAnnouncedAgain()
    {
        var listener = new RecordingListener();
        using LeaseTable leases = Leases(listener);
        leases.Obey(DecideForGood(1, 5));
        leases.Obey(DecideForGood(2, 5));
        await _queue.AddAsync(Using(6), default);
        Waiting();
        leases.Obey(DecideForGood(3, 5));

        Assert.Equal([1, 3], listener.Changes.Select(change => change.Stamp.Seq));
    }

    private static Report Using(uint channel) => new() { Station = "a", Using = new ChannelsInUse { Channels = { channel } } };

    private List<uint> SaidToBeInUse() => [.. Waiting().SelectMany(report => report.Using?.Channels ?? [])];

    private LeaseTable Leases(RecordingListener listener) => new(_clock, new ListenerGate(listener), _queue);

    private List<Report> Waiting() => ReportQueueTests.TakeWaiting(_queue);
}
