using IoTRan.Api.V1;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Watching;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace IoTRan.Tests.Controls;

public sealed class NetworkJournalTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly NetworkJournal _journal;

    public NetworkJournalTests() => _journal = new NetworkJournal("lab", _time, NullLogger.Instance);

    [Fact]
    public void EachSecondsSample_HasThatSecondsLatencies_HoweverLongTheirTail()
    {
        _journal.Note(new LatencyCounts(new() { [1500] = 98 }, Late: 0));
        _journal.Note(new LatencyCounts(new() { [20_000_000] = 2 }, Late: 2));
        for (int tick = 0; tick < 15; tick++)
        {
            _journal.SampleIfDue(() => new(_journal.StatusOf([])) { Stations = 3, ExpectedLoss = 0.25 });
            _time.Advance(TimeSpan.FromMilliseconds(100));
        }

        HistorySample[] samples = [.. _journal.History(afterUnixMs: 0).Samples];
        Assert.Equal([true, false], samples.Select(sample => sample.HasLatencyP99Ms));
        Assert.Equal(1.5, samples[0].LatencyP50Ms, tolerance: 0.02);
        Assert.Equal(20_000, samples[0].LatencyP99Ms, tolerance: 200.0);
        Assert.Equal((3u, 0.25, false), (samples[1].Stations, samples[1].ExpectedLoss, samples[1].HasCountedLoss));
        Assert.Equal(2u, _journal.StatusOf([]).LateDecisions);
    }

    [Fact]
    public void StreamsLosses_AddUp()
    {
        _journal.Note(new ReportLosses(new() { ["unknown_station"] = 2 }, Dropped: 1));
        _journal.Note(new ReportLosses(new() { ["unknown_station"] = 1, ["bad_energy"] = 4 }, Dropped: 5));

        GetStatusResponse status = _journal.StatusOf([]);

        Assert.Equal((7ul, 6ul), (status.RefusedReports, status.DroppedReports));
        Assert.Equal(3u, status.RefusedByReason["unknown_station"]);
    }
}
