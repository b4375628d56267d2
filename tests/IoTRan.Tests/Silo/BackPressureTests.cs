using IoTRan.Api.V1;
using IoTRan.Grains.Stations;
using IoTRan.Radio;
using IoTRan.Silo.Radios;

namespace IoTRan.Tests.Silo;

public sealed class BackPressureTests
{
    [Fact]
    public async Task AFloodOfMeasurements_KeepsTheNewest_CountsTheRest_AndLosesNoDemand()
    {
        var stationIsFree = new TaskCompletionSource();
        List<Report> delivered = [];
        var losses = new LossCounter();
        var mailbox = new StationMailbox(
            async batch =>
            {
                await stationIsFree.Task;
                delivered.AddRange(batch);
                return true;
            },
            losses,
            CancellationToken.None);

        mailbox.Add(new Report { Demand = 3 });
        mailbox.Add(new Report { Energy = new Energy { FirstChannel = 9 } });
        for (ulong id = 1; id <= 10_000; id++)
        {
            mailbox.Add(new Report { Id = id, Energy = new Energy() });
        }

        stationIsFree.SetResult();
        await mailbox.Delivered;

        Assert.InRange(delivered.Count, 100, 600);
        Assert.Equal(10_002, delivered.Count + losses.Take()!.Dropped);
        Assert.Equal((3u, 9u, 10_000ul), (delivered[0].Demand, delivered[1].Energy.FirstChannel, delivered[^1].Id));
    }

    [Fact]
    public async Task AFailedDelivery_IsTriedAgain_WithoutItsMeasurements()
    {
        var allAdded = new TaskCompletionSource();
        List<Report> delivered = [];
        int tries = 0;
        var mailbox = new StationMailbox(
            async batch =>
            {
                await allAdded.Task;
                delivered.AddRange(++tries > 2 ? batch : []);
                return tries > 2;
            },
            new LossCounter(),
            CancellationToken.None);

        mailbox.Add(new Report { Demand = 3 });
        mailbox.Add(new Report { Energy = new Energy() });
        allAdded.SetResult();
        await mailbox.Delivered;

        Assert.Equal(3u, Assert.Single(delivered).Demand);
    }

    [Fact]
    public async Task ASharedNetworksScansAndCounts_AreAllKept_AndOutlastAFailedDelivery()
    {
        var stationIsFree = new TaskCompletionSource();
        List<Report> delivered = [];
        int tries = 0;
        async Task<bool> DeliverAsync(IReadOnlyList<Report> batch)
        {
            await stationIsFree.Task;
            delivered.AddRange(++tries > 2 ? batch : []);
            return tries > 2;
        }

        var losses = new LossCounter();
        var mailbox = new StationMailbox(DeliverAsync, losses, CancellationToken.None) { IsShared = () => true };
        int left = 0;
        for (ulong id = 0; id < 3000; id++)
        {
            Report report = id % 2 == 0 ? new() { Id = id, Energy = new() } : new() { Id = id, Delivery = new() };
            mailbox.Add(report, () => left++);
        }

        Assert.Equal((3000, 0), (mailbox.Waiting, left));
        stationIsFree.SetResult();
        await mailbox.Delivered;
        Assert.Equal((0, 3000), (mailbox.Waiting, left));
        Assert.Equal(Enumerable.Range(0, 3000), delivered.Select(report => (int)report.Id));
        Assert.Null(losses.Take());
    }

    [Fact]
    public async Task AFloodOfOtherReports_ForAStuckStation_LeavesTheNewestOfEachKind()
    {
        var stationIsFree = new TaskCompletionSource();
        List<Report> delivered = [];
        async Task<bool> DeliverAsync(IReadOnlyList<Report> batch)
        {
            await stationIsFree.Task;
            delivered.AddRange(batch);
            return true;
        }

        var mailbox = new StationMailbox(DeliverAsync, new LossCounter(), CancellationToken.None);
        mailbox.Add(new Report { Confirmation = new Confirmation { Seq = 7 } });
        for (uint turn = 1; turn <= 20_000; turn++)
        {
            mailbox.Add(new Report { Demand = turn });
        }

        Assert.InRange(mailbox.Waiting, 2, 2100);
        stationIsFree.SetResult();
        await mailbox.Delivered;
        Assert.Equal((7ul, 20_000u), (delivered[0].Confirmation.Seq, delivered[^1].Demand));
    }

    [Fact]
    public async Task ARenewal_OvertakesPlansThatWereWaiting_AndAnAnswerFollowsThem()
    {
        var outbox = new StreamOutbox("store");
        var schedule = new ConnectResponse { Schedules = { new Schedule { Station = new string('s', 1 << 20) } } };
        Enumerable.Range(0, 5).ToList().ForEach(key => outbox.AddPlan(key, () => schedule));
        outbox.Add(new ConnectResponse { Progress = { new Progress { Settled = true } } });
        await using IAsyncEnumerator<ConnectResponse> sent = outbox.ReadAllAsync(default).GetAsyncEnumerator();
        await sent.MoveNextAsync();

        var plan = new BandPlan(1000, 10, Channels: 8, ChannelsPerBand: 4);
        await outbox.Deliver(new([new("a", plan, new("agent", new Stamp(1, 1), ChannelSet.Of(1), 0, "granted"), null, null)]));
        Assert.Equal(6, outbox.Waiting);
        outbox.Complete();
        List<(int Decisions, int Schedules, int Answers)> rest = [];
        while (await sent.MoveNextAsync())
        {
            rest.Add((sent.Current.Decisions.Count, sent.Current.Schedules.Count, sent.Current.Progress.Count));
        }

        Assert.Equal([(1, 1, 0), (0, 1, 0), (0, 1, 0), (0, 1, 0), (0, 0, 1)], rest);
    }

    [Fact]
    public async Task TwoWelcomesThatWait_ArriveAsTheNewerAlone()
    {
        var outbox = new StreamOutbox("store");
        outbox.Add(new ConnectResponse { Welcome = new Welcome { RoundMs = 5, Stations = { "a" } } });
        outbox.Add(new ConnectResponse { Welcome = new Welcome { Stations = { "b" } } });
        outbox.Complete();

        ConnectResponse response = Assert.Single(await outbox.ReadAllAsync(CancellationToken.None).ToListAsync());

        Assert.Equal(new Welcome { Stations = { "b" } }, response.Welcome);
    }

    [Fact]
    public async Task ASlowReader_GetsOnlyEachStationsNewestDecision_WithTheOrderThatCameBefore()
    {
        var plan = new BandPlan(1000, 10, Channels: 8, ChannelsPerBand: 4);
        var outbox = new StreamOutbox("store");
        RadioUpdate Deciding(long seq) =>
            new("a", plan, new("agent", new Stamp(1, seq), ChannelSet.Of((int)seq), 0, "granted"), null, null);

        await outbox.Deliver(new([Deciding(1) with { SensingOrder = new([1, 0], AllAtOnce: false) }]));
        await outbox.Deliver(new([Deciding(3)]));
        await outbox.Deliver(new([Deciding(2)]));
        outbox.Complete();

        ConnectResponse response = Assert.Single(await outbox.ReadAllAsync(CancellationToken.None).ToListAsync());
        Assert.Equal([1035.0], Assert.Single(response.Decisions).CentresHz);
        Assert.Equal([1u, 0u], Assert.Single(response.SensingOrders).Bands);
    }

    [Fact]
    public async Task ADecisionThatComesAfterANewerOneHasGone_MovesNoPreambleToItsChannels()
    {
        var plan = new BandPlan(1000, 10, Channels: 8, ChannelsPerBand: 4);
        var outbox = new StreamOutbox("store");
        List<int> announced = [];
        outbox.Decided += (_, channels) => announced.AddRange(channels);
        await using IAsyncEnumerator<ConnectResponse> sent = outbox.ReadAllAsync(CancellationToken.None).GetAsyncEnumerator();

        foreach (int seq in new[] { 2, 1, 3 })
        {
            await outbox.Deliver(new([new("a", plan, new("agent", new Stamp(1, seq), ChannelSet.Of(seq), 0, "granted"), null, null)]));
            await sent.MoveNextAsync();
        }

        Assert.Equal([2, 3], announced);
    }
}
