using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;
using IoTRan.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace IoTRan.Tests.Api;

public sealed class ReportQueueTests
{
    private const int LevelsPerReport = 10_000;
    private const int ReportsThatOverflow = 2 * ReportQueue.CapacityBytes / (LevelsPerReport * sizeof(float));

    private readonly FakeTimeProvider _clock = new();
    private readonly ReportQueue _queue;

    public ReportQueueTests() => _queue = new ReportQueue(_clock);

    [Fact]
    public async Task TakeBatch_Backlog_PutsConfirmationsFirstAndStaysSmall()
    {
        _queue.SetStream(FakeSilo.EightChannels);
        for (int id = 0; id < 100; id++)
        {
            await _queue.AddAsync(Measurement(id), default);
        }

        _queue.AddUrgent(new Report { Station = "a", Confirmation = new Confirmation() });

        List<Report> batch = TakeWaiting(_queue);
        Assert.NotNull(batch[0].Confirmation);
        Assert.InRange(new ConnectRequest { Reports = { batch } }.CalculateSize(), 100_000, 1_000_000);
    }

    [Fact]
    public async Task Add_FullWithNoStream_DropsTheOldestMeasurementsButKeepsDemands()
    {
        await _queue.AddAsync(new Report { Station = "a", Demand = 4 }, default);
        for (int id = 1; id <= ReportsThatOverflow; id++)
        {
            await _queue.AddAsync(Measurement(id), default).AsTask().WaitAsync(Patience.Limit);
        }

        Assert.Empty(TakeWaiting(_queue));
        _queue.SetStream(FakeSilo.EightChannels);

        List<Report> batch = TakeWaiting(_queue);
        Assert.Equal(4u, batch[0].Demand);
        Assert.InRange(_queue.DroppedReports, 1, ReportsThatOverflow - 1);
        Assert.Equal((ulong)_queue.DroppedReports + 1, batch[1].Id);
    }

    [Fact]
    public async Task Add_FullWithAStream_WaitsForRoom()
    {
        _queue.SetStream(FakeSilo.EightChannels);
        Task? blocked = Enumerable.Range(0, ReportsThatOverflow)
            .Select(id => _queue.AddAsync(Measurement(id), default).AsTask())
            .FirstOrDefault(adding => !adding.IsCompleted);

        Assert.NotNull(blocked);
        TakeWaiting(_queue);
        await blocked.WaitAsync(Patience.Limit);
        Assert.Equal(0, _queue.DroppedReports);
    }

    [Fact]
    public async Task TakeBatch_StaleMeasurement_IsDroppedAndCounted()
    {
        await _queue.AddAsync(Measurement(1), default);
        await _queue.AddAsync(new Report { Station = "a", Demand = 2 }, default);
        _clock.Advance(TimeSpan.FromMilliseconds(20));
        _queue.SetStream(new Welcome { StaleAfterMs = 10 });

        Assert.Equal(2u, Assert.Single(TakeWaiting(_queue)).Demand);
        Assert.Equal(1, _queue.DroppedReports);
    }

    [Fact]
    public async Task TakeBatch_OldScanOfASharedNetwork_IsStillSent()
    {
        await _queue.AddAsync(Measurement(1), default);
        _clock.Advance(TimeSpan.FromMilliseconds(20));
        _queue.SetStream(new Welcome { StaleAfterMs = 10, Shared = true });

        Assert.Equal(1UL, Assert.Single(TakeWaiting(_queue)).Id);
    }

    [Fact]
    public async Task Add_FullSoonAfterASharedNetworkWasLost_WaitsForTheNextStream()
    {
        _queue.SetStream(new Welcome { Shared = true });
        _queue.SetStream(null);
        Task? blocked = Enumerable.Range(0, ReportsThatOverflow)
            .Select(id => _queue.AddAsync(Measurement(id), default).AsTask())
            .FirstOrDefault(adding => !adding.IsCompleted);

        Assert.NotNull(blocked);
        _queue.SetStream(new Welcome { Shared = true });
        Assert.Equal(0UL, TakeWaiting(_queue)[0].Id);
        await blocked.WaitAsync(Patience.Limit);
        Assert.Equal(0, _queue.DroppedReports);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Flush_BacklogOfDemands_IsAwaitedOnlyInASharedNetwork(bool isShared)
    {
        _queue.SetStream(new Welcome { Shared = isShared });
        await _queue.AddAsync(new Report { Station = "a", Demand = 1 }, default);

        Task flushing = _queue.FlushAsync(default);

        Assert.Equal(isShared, !flushing.IsCompleted);
        TakeWaiting(_queue);
        await flushing.WaitAsync(Patience.Limit);
    }

    [Fact]
    public async Task RepeatState_NewerOneWaiting_LeavesTheNewerOneLast()
    {
        _queue.SetStream(FakeSilo.EightChannels);
        await _queue.AddAsync(new Report { Station = "a", Demand = 1 }, default);
        TakeWaiting(_queue);
        await _queue.AddAsync(new Report { Station = "a", Demand = 2 }, default);
        _queue.RepeatState("a");

        Assert.Equal([1u, 2u], TakeWaiting(_queue).Select(report => report.Demand));
    }

    [Fact]
    public async Task RepeatState_AfterReportsThatWillBeRefused_SendsTheLastGoodOnes()
    {
        Report[] good = [new() { Using = new() { Channels = { 15 } } }, new() { Airtime = 0.1 }];
        Report[] bad = [new() { Using = new() { Channels = { 5 } } }, new() { Airtime = 2 }, new() { Want = new() }];
        _queue.SetPlan(new SpectrumSettings { Preset = "802.15.4" }.ToBandPlan());
        _queue.SetStream(new Welcome { Shared = true });
        foreach (Report report in good.Concat(bad))
        {
            await _queue.AddAsync(report, default);
        }

        TakeWaiting(_queue);
        _queue.RepeatState("");

        Assert.Equal(good.Select(Timeless), TakeWaiting(_queue).Select(Timeless));
    }

    [Fact]
    public void ForgetState_OfARadioThatWasMoved_KeepsWhereItIs_UntilTheBandChanges()
    {
        _queue.SetStream(new Welcome { Shared = true });
        _queue.NoteMove("a", ChannelSet.Of(15));

        _queue.ForgetState("a");
        _queue.RepeatState("a");
        Assert.Equal([15u], Assert.Single(TakeWaiting(_queue)).Using.Channels);

        _queue.SetPlan(new SpectrumSettings { Preset = "wifi-5" }.ToBandPlan());
        _queue.RepeatState("a");
        Assert.Empty(TakeWaiting(_queue));
    }

    /// <summary>The next batch, or nothing if that would have to wait.</summary>
    internal static List<Report> TakeWaiting(ReportQueue queue)
    {
        Task<List<Report>> taking = queue.TakeBatchAsync(new CancellationToken(canceled: true));
        return taking.IsCompletedSuccessfully ? taking.Result : [];
    }

    private static Report Timeless(Report report) => new(report) { ClockMs = 0 };

    private static Report Measurement(int id) =>
        new() { Station = "a", Id = (ulong)id, Energy = new Energy { Dbm = { new float[LevelsPerReport] } } };
}
