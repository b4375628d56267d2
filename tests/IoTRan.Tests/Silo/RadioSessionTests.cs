using System.Collections.Concurrent;
using System.Reflection;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Loops;
using IoTRan.Grains.Relay;
using IoTRan.Grains.Stations;
using IoTRan.Silo.Observability;
using IoTRan.Silo.Radios;
using IoTRan.Silo.Security;
using IoTRan.Tests.Api;
using IoTRan.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace IoTRan.Tests.Silo;

/// <summary>One stream, before stations that answer at once, and planners that answer only when they are let.</summary>
public sealed class RadioSessionTests : IAsyncLifetime, IDisposable
{
    private readonly CancellationTokenSource _ended = new();
    private readonly TaskCompletionSource _plannersAreFree = new();
    private readonly ConcurrentQueue<ReportBatch> _atStations = [];
    private readonly ConnectResponse _answers = new();
    private readonly RadioSession _session;

    public RadioSessionTests()
    {
        var guard = new StreamGuard(Credential.Anonymous, int.MaxValue);
        var hello = new Hello { Network = "stalled", AgentId = "agent" };
        var grains = (IGrainFactory)Fake.Of(typeof(IGrainFactory), Answer);
        var tap = new StreamTap(new NetworkProbes(grains, TimeProvider.System));
        var route = (IReportRoute)Fake.Of(typeof(IReportRoute), Answer);
        var copies = new NetworkCopies(store: null!, TimeProvider.System);
        _session = new RadioSession(
            hello, guard, grains, route, copies, "store", tap, TimeProvider.System, NullLogger.Instance, _ended.Token);
    }

    public Task InitializeAsync() => _session.SynchroniseAsync();

    public Task DisposeAsync() => _ended.CancelAsync();

    public void Dispose()
    {
        _session.Dispose();
        _ended.Dispose();
    }

    [Fact]
    public async Task ABacklogOfActivity_HoldsUpNoConfirmation_ShowsInItsQueue_AndIsRefusedBeyondItsLimit()
    {
        var devices = new ActiveSlot { Devices = { Enumerable.Range(0, 1000).Select(id => $"{id:D100}") } };
        var window =
            new Report { Station = "0", Activity = new() { Slots = 1, Active = { devices } }, CreditBytes = 1 };
        int held = (ReportSizes.MostWaitingStationBytes / ReportSizes.CostOf(window)) + 1;

        await SendAsync([.. Enumerable.Repeat(window, 100), new Report(window) { Station = "1" }]);
        await SendAsync([new Report { Station = "1", Confirmation = new() { StoreId = "store", Seq = 1 } }]);

        await Patience.UntilAsync(
            () => _atStations.Any(batch => batch.Reports.Any(each => each.Confirmation is not null)));
        Assert.Equal(held + 1, _session.WaitingIn("activity"));
        _plannersAreFree.SetResult();
        await Patience.UntilAsync(() => _session.WaitingIn("activity") == 0);
        await ReadUntilAsync(() => _answers.Credits.Sum(credit => (long)credit.Bytes) == 101);
        Assert.Equal(100 - held, _answers.Refusals.Count);
        Assert.All(_answers.Refusals, refusal => Assert.StartsWith("8 MB of this station's", refusal.Reason));
    }

    [Fact]
    public async Task ConfirmationsOfUnknownAggregators_AreKeptOnlyForAFew()
    {
        await SendAsync(
            Enumerable.Range(0, 5000).Select(id => new Report { UplinkConfirmation = new() { Aggregator = $"{id}" } }));

        Assert.Equal(StreamTables.MostUnknownNodes, _session.WaitingIn("uplink"));
        await ReadUntilAsync(() => _answers.Refusals.Count == 5000 - StreamTables.MostUnknownNodes);
        Assert.Contains("256 removed ones at most", _answers.Refusals[0].Reason);
    }

    [Fact]
    public async Task LongIdsAndPadding_AreRefused_AndNotSentBack()
    {
        string padding = new('x', 2 << 20);
        await SendAsync(
        [
            new() { Station = padding[..1000], AskProgress = true },
            new() { UplinkConfirmation = new() { Aggregator = padding[..1000] } },
            new() { Station = "0", Confirmation = new() { StoreId = padding } },
            new() { Station = "0", Energy = new() { Dbm = { -90 }, Busy = { new float[10_000] } } },
        ]);

        await ReadUntilAsync(() => _answers.Refusals.Count == 4);
        Assert.InRange(_answers.CalculateSize(), 0, 1000);
        Assert.Empty(_atStations);
    }

    [Fact]
    public void ListsOfHeardDevices_AreBoundedTogether_AndAShorterOneMakesRoom()
    {
        var tables = new StreamTables();
        var full = new Heard { Devices = { Enumerable.Repeat(new HeardDevice(), HeardRules.MostDevices) } };
        ReportFault? Enter(int station, Heard heard) =>
            tables.TryEnter(new() { Station = $"{station}", Heard = heard }, _session.Network);

        Assert.All(Enumerable.Range(0, 200), turn => Assert.Null(Enter(turn % 100, full)));
        Assert.Contains("2000000", Enter(100, full)!.Reason);
        Assert.Null(Enter(0, new Heard()) ?? Enter(100, full));
    }

    private static NetworkDirectory Directory()
    {
        NetworkSpec spec = NetworkTranslation.ToSpec(new Network
        {
            Name = "stalled",
            Spectrum = FakeSilo.EightChannels.Spectrum,
            Stations = { new Station { Id = "0", X = 0, Y = 0 }, new Station { Id = "1", X = 9, Y = 0 } },
        });
        return new(1, spec.Settings, ["0", "1"], IsChanging: false) { StationNumbers = [0, 1] };
    }

    private Task SendAsync(IEnumerable<Report> reports) =>
        _session.AcceptAsync(new ConnectRequest { Reports = { reports } }).WaitAsync(Patience.Limit);

    private async Task ReadUntilAsync(Func<bool> isComplete)
    {
        using var patience = new CancellationTokenSource(Patience.Limit);
        await foreach (ConnectResponse response in _session.Outbox.ReadAllAsync(patience.Token))
        {
            _answers.MergeFrom(response);
            if (isComplete())
            {
                return;
            }
        }
    }

    private object? Answer(MethodInfo method, object?[] arguments) => (method.Name, arguments) switch
    {
        ("GetGrain", _) => Fake.Of(method.ReturnType, Answer),
        ("CreateObjectReference" or "DeleteObjectReference", _) => null,
        ("ReadDirectory", _) => Task.FromResult<NetworkDirectory?>(Directory()),
        (_, [_, _, ReportBatch batch, _]) => Task.FromResult(Take(batch)),
        (_, [LoopBatch, _]) => TakeAsync(),
        _ when method.ReturnType == typeof(Task) => _plannersAreFree.Task,
        _ => throw new TimeoutException(),
    };

    private ReportReceipt Take(ReportBatch batch)
    {
        _atStations.Enqueue(batch);
        return new ReportReceipt(IsReplaced: false, IsSettled: true);
    }

    private async Task<LoopReceipt> TakeAsync()
    {
        await _plannersAreFree.Task;
        return LoopReceipt.Settled;
    }

#pragma warning disable CA1852 // DispatchProxy derives from it.
    private class Fake : DispatchProxy
#pragma warning restore CA1852
    {
        private Func<MethodInfo, object?[], object?>? _answer;

        public static Fake Of(Type type, Func<MethodInfo, object?[], object?> answer)
        {
            var fake = (Fake)Create(type, typeof(Fake));
            fake._answer = answer;
            return fake;
        }

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => _answer!(targetMethod!, args!);
    }
}
