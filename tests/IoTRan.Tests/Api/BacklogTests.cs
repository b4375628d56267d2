using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Tests.Support;
using static IoTRan.Tests.Api.ReportQueueTests;

namespace IoTRan.Tests.Api;

/// <summary>The agent's queue before a silo that takes counted reports more slowly than they come.</summary>
public sealed class BacklogTests
{
    private const int BacklogBytes = 12 << 20;

    private readonly ReportQueue _queue = new(TimeProvider.System, activityBytes: BacklogBytes);

    public BacklogTests() => _queue.SetStream(new Welcome(FakeSilo.EightChannels) { ReturnsCredit = true });

    [Fact]
    public async Task OneStationsActivity_FillsOnlyItsShare_AndHoldsUpNothingElse()
    {
        int windows = await FillAsync("loud");
        Assert.InRange(TakeAll().Sum(ReportSizes.CostOf), SendWindow.StationBytes, 2 * SendWindow.StationBytes);

        Assert.True(_queue.AddAsync(new Report { Station = "quiet", Energy = new() }, default).AsTask().IsCompleted);
        Assert.True(_queue.AddAsync(Window("quiet", 0), default).AsTask().IsCompleted);
        _queue.AddUrgent(new Report { Station = "loud", Confirmation = new() });

        Assert.Equal(
            ["loud Confirmation", "quiet Energy", "quiet Activity"],
            TakeAll().Select(report => $"{report.Station} {report.ContentCase}"));
        Assert.InRange(windows * ReportSizes.CostOf(Window("loud", 0)), 0.45 * BacklogBytes, 0.55 * BacklogBytes);
    }

    [Fact]
    public async Task AsCreditReturns_EveryWindowGoesWholeAndInOrder_AndOnlyThenIsItFlushed()
    {
        int windows = await FillAsync("loud");
        Task oneTooMany = _queue.AddAsync(Window("loud", windows), default).AsTask();
        Task flushing = _queue.FlushAsync(default);
        Assert.False(oneTooMany.IsCompleted);
        List<Report> sent = [];
        while (sent.Count <= windows)
        {
            List<Report> batch = await _queue.TakeBatchAsync(default).WaitAsync(Patience.Limit);
            await oneTooMany.WaitAsync(Patience.Limit);
            Assert.False(flushing.IsCompleted);
            batch.ForEach(report => _queue.Repay(new Credit { Station = "loud", Bytes = report.CreditBytes }));
            sent.AddRange(batch);
        }

        await flushing.WaitAsync(Patience.Limit);
        Assert.Equal(
            Enumerable.Range(0, windows + 1).Select(id => Window("", id).Activity), sent.Select(each => each.Activity));
        Assert.Equal(0, _queue.DroppedReports);
    }

    [Fact]
    public async Task ANewStream_OwesNothing_AndStartsWithTheWindowsThatHadNoCredit()
    {
        await FillAsync("loud");
        List<Report> first = TakeAll();
        _queue.Repay(new Credit { Station = "loud", Bytes = first[0].CreditBytes + first[1].CreditBytes });

        _queue.SetStream(null);
        _queue.SetStream(new Welcome { ReturnsCredit = true });

        List<Report> again = TakeAll();
        Assert.Equal(Enumerable.Range(2, first.Count), again.Select(report => (int)report.Id));
        Assert.Equal(Enumerable.Range(3, first.Count), again.Select(report => (int)report.Sequence));
    }

    [Fact]
    public async Task ASharedNetworksScans_WaitForCredit_AndConfirmationsDoNot()
    {
        _queue.SetStream(new Welcome { Shared = true, ReturnsCredit = true });
        for (int scan = 0; scan < 3000; scan++)
        {
            await _queue.AddAsync(new Report { Station = "a", Energy = new() }, default);
        }

        Assert.InRange(TakeAll().Count, 900, 1100);
        _queue.AddUrgent(new Report { Station = "a", Confirmation = new() });
        Assert.NotNull(Assert.Single(TakeAll()).Confirmation);
    }

    [Fact]
    public async Task ListsThatAreRepeated_ComeAfterEveryConfirmation()
    {
        await _queue.AddAsync(new Report { Station = "a", Heard = new() }, default);
        TakeAll();

        _queue.RepeatState("a");
        _queue.AddUrgent(new Report { Station = "b", Confirmation = new() });

        Assert.Equal(["b", "a"], TakeAll().Select(report => report.Station));
    }

    [Fact]
    public async Task WithNoSilo_MadeUpIdsFillOnlySoMuch()
    {
        _queue.SetStream(null);
        var heard = new Heard { Devices = { new HeardDevice { Device = new string('d', 1 << 20) } } };
        for (int station = 0; station < 200; station++)
        {
            await _queue.AddAsync(new Report { Station = $"{station}", Heard = heard }, default);
        }

        _queue.SetStream(FakeSilo.EightChannels);

        int kept = TakeAll().Count;
        Assert.InRange(kept, 60, (StateReports.CapacityBytes + ReportQueue.CapacityBytes) >> 20);
        Assert.Equal(200 - kept, _queue.DroppedReports);
    }

    private static Report Window(string station, int id) => new()
    {
        Station = station,
        Id = (ulong)id,
        Activity = new() { Slots = 1, Active = { new ActiveSlot { Devices = { $"{id}".PadLeft(50_000) } } } },
    };

    private async Task<int> FillAsync(string station)
    {
        int windows = 0;
        while (_queue.HasRoomForActivity(station))
        {
            await _queue.AddAsync(Window(station, windows++), default);
        }

        return windows;
    }

    private List<Report> TakeAll()
    {
        List<Report> all = [];
        while (TakeWaiting(_queue) is [_, ..] batch)
        {
            all.AddRange(batch);
        }

        return all;
    }
}
