using IoTRan.Api.V1;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Storage;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using IoTRan.Silo.Storage;
using IoTRan.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace IoTRan.Tests.Controls;

/// <summary>Events and curves from one coordinator to the next, on a fake clock that starts at a full minute.</summary>
public sealed class StoredJournalTests : IAsyncLifetime, IDisposable
{
    private const long Version = 1;

    private readonly FakeTimeProvider _time = new();
    private readonly ScratchFolder _folder = new();
    private readonly SqliteStore _sqlite;
    private readonly FailingStore _store;
    private NetworkJournal _journal = null!;
    private JournalKeeper _keeper = null!;
    private long _changes;

    public StoredJournalTests() => _store = new FailingStore(_sqlite = SqliteStore.Open(_folder.Path));

    public async Task InitializeAsync()
    {
        await _store.TryWriteNetworkAsync("lab", new(Version, "{}"));
        await StartAsync();
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _sqlite.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task AfterAnOrderlyStop_NothingIsLost_AndAChangeThatIsToldAgainCountsOnce()
    {
        StationSummary repeated = Change("a", "channel 3 busy");
        _journal.Note(repeated);
        Sample(seconds: 3);
        (GetHistoryResponse curves, ListEventsResponse events) = (_journal.History(0), _journal.Events(null, 10));

        await RestartAsync();
        _journal.Note(repeated);

        Assert.Equal(3, curves.Samples.Count);
        Assert.Equal(curves, _journal.History(0));
        Assert.Equal(events, _journal.Events(null, 10));
    }

    [Fact]
    public async Task SecondsBecomeMinutes_WhichLastAWeek()
    {
        _journal.Note(Change("a", "granted"));
        _journal.Note(new LatencyCounts(new() { [9000] = 1 }, Late: 0));
        Sample(seconds: 90);
        await _keeper.FlushAsync(Version);
        _time.Advance(TimeSpan.FromDays(1));
        await StartAsync();
        Sample(seconds: 2);

        HistorySample[] samples = [.. _journal.History(0).Samples];
        Assert.Equal([60u, 30u, 1u, 1u], samples.Select(sample => sample.Seconds));
        Assert.Equal((1u, 3u), (samples[0].Changes, samples[0].Stations));
        Assert.Equal(9, samples[0].LatencyP99Ms, tolerance: 0.1);
        Assert.Equal(samples[1..], _journal.History(samples[0].UnixMs).Samples);

        await RestartAsync();
        Assert.Equal(samples, _journal.History(0).Samples);

        _time.Advance(NetworkJournal.MinutesKept);
        Sample(seconds: 61);
        await _keeper.FlushAsync(Version);
        Assert.All(_journal.History(0).Samples, sample => Assert.Equal(1u, sample.Seconds));
        Assert.Single(await _store.ReadJournalAsync("lab", JournalSeries.Minutes));
        Assert.Single(await _store.ReadJournalAsync("lab", JournalSeries.Seconds));
    }

    [Fact]
    public void TheMinutes_EndWhereTheLastHoursSecondsBegin()
    {
        Sample(seconds: 3600 + 120);

        HistorySample[] samples = [.. _journal.History(0).Samples];

        Assert.Equal([60u, 60u, .. Enumerable.Repeat(1u, 3600)], samples.Select(sample => sample.Seconds));
        Assert.Equal(samples.OrderBy(sample => sample.UnixMs), samples);
    }

    [Fact]
    public async Task OnlyTheLatestEvents_AreKept_InTheStoreToo()
    {
        for (int batch = 0; batch < 4; batch++)
        {
            _time.Advance(TimeSpan.FromSeconds(1));
            for (int count = 0; count < NetworkJournal.MostEvents / 2; count++)
            {
                _journal.Note(Change("a", $"batch {batch}, change {count}"));
            }

            await _keeper.FlushAsync(Version);
        }

        await StartAsync();

        Assert.Equal(2, (await _store.ReadJournalAsync("lab", JournalSeries.Events)).Count);
        Assert.Equal(NetworkJournal.MostEvents, _journal.Events(null, int.MaxValue).Events.Count);
        Assert.Equal("batch 2, change 0", _journal.Events("a", int.MaxValue, "BATCH 2").Events[^1].Reason);
    }

    [Fact]
    public async Task WhileTheStoreIsAway_TheJournalGoesOn_AndIsStoredWholeOnceItIsBack()
    {
        _journal.Note(Change("a", "before"));
        await _keeper.FlushAsync(Version);
        (_store.IsAway, _store.IsFull) = (true, true);
        await StartAsync();
        _journal.Note(Change("a", "unread"));
        Assert.Equal(["unread"], Reasons());

        _store.IsAway = false;
        _time.Advance(NetworkJournal.StoredEvery);
        _keeper.Step(Version);
        await _keeper.FlushAsync(Version);
        _journal.Note(Change("a", "unwritten"));
        _store.IsFull = false;
        await RestartAsync();

        Assert.Equal(["unwritten", "unread", "before"], Reasons());
    }

    [Theory]
    [InlineData("""{"format": 1, "entries": [{"unix""")]
    [InlineData("""{"format": 999}""")]
    public async Task ABatchThatCannotBeRead_CostsOnlyItself(string json)
    {
        _journal.Note(Change("a", "kept"));
        await _store.TryAppendJournalAsync("lab", Version, new(JournalSeries.Events, json, _time.UnixMs, 0));

        await RestartAsync();

        Assert.Equal(["kept"], Reasons());
    }

    private async Task StartAsync()
    {
        _journal = new NetworkJournal("lab", _time, NullLogger.Instance);
        _keeper = new JournalKeeper("lab", _journal, _store, _time, NullLogger.Instance);
        await _keeper.WaitUntilRestoredAsync(Version);
    }

    private async Task RestartAsync()
    {
        await _keeper.FlushAsync(Version);
        await StartAsync();
    }

    private IEnumerable<string> Reasons() => _journal.Events(null, 10).Events.Select(each => each.Reason);

    private void Sample(int seconds)
    {
        for (int second = 0; second < seconds; second++)
        {
            _journal.SampleIfDue(() => new(_journal.StatusOf([])) { Stations = 3 });
            _time.Advance(TimeSpan.FromSeconds(1));
        }
    }

    private StationSummary Change(string station, string reason) =>
        new(station, 0, Term: 1, 0, null, true, true, false, ChannelsHeld: 1, Demand: 1, 0, 0, 0, 0)
        {
            Recent = [new ChannelEvent(++_changes, _time.UnixMs, reason, Held: 1)],
        };
}
