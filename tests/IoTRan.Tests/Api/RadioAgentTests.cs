using Google.Protobuf;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Tests.Support;
using static IoTRan.Tests.Api.FakeSilo;
using static IoTRan.Tests.Support.Patience;
using Content = IoTRan.Api.V1.Report.ContentOneofCase;

namespace IoTRan.Tests.Api;

[Collection(LiveTests.Name)]
public sealed class RadioAgentTests
{
    private readonly RecordingListener _listener = new();

    [Fact]
    public async Task Reports_BeforeTheNetworkExists_AreHeldUntilItDoes()
    {
        await using FakeSilo silo = await new FakeSilo { Welcome = null }.StartAsync();
        await using RadioAgent agent = Connect(silo.Address);
        await agent.ReportEnergyAsync("a", 2, [-90, float.NaN], id: 7);
        await UntilAsync(() => _listener.Notices.Contains("No such network yet."));
        Assert.Empty(silo.Reports);

        silo.Send(new ConnectResponse { Welcome = EightChannels });

        await UntilAsync(() => silo.Reports.Count > 0);
        Report report = silo.Reports[0];
        Assert.Equal(("a", 7UL, 2u), (report.Station, report.Id, report.Energy.FirstChannel));
        Assert.Equal([-90, float.NaN], report.Energy.Dbm);
        Assert.Equal("lab", silo.Hellos[0].Network);
    }

    [Fact]
    public async Task Responses_OfEveryKind_ReachTheListener()
    {
        await using FakeSilo silo = await new FakeSilo().StartAsync();
        await using RadioAgent agent = await ConnectedAsync(silo);
        silo.Send(new ConnectResponse
        {
            Decisions = { Decide(1, 3) },
            SensingOrders = { new SensingOrder { Station = "a", Bands = { 1, 0 } } },
            Verdicts = { new Verdicts { Station = "a", Free = ByteString.CopyFrom(0b1001), Busy = ByteString.CopyFrom(0, 1) } },
        });

        await UntilAsync(() => _listener.Others.Count == 2 && silo.Confirmations.Count > 0);
        Assert.Equal(["a senses 1 0", "a [0, 3] [8]"], _listener.Others);
        Assert.Equal([103.5e6], _listener.Changes.Single().CentresHz);
        Assert.Equal([3], agent.ChannelsOf("a"));
    }

    [Fact]
    public async Task Silo_WhoseHeartbeatsStop_IsLeftForTheNext_ThoughItsConnectionAnswers()
    {
        Welcome beating = new(EightChannels) { HeartbeatMs = 400, StaleAfterMs = 5000 };
        await using FakeSilo silent = await new FakeSilo { Welcome = beating }.StartAsync();
        await using FakeSilo next = await new FakeSilo().StartAsync();
        await using var agent = new RadioAgent([silent.Address, next.Address], "lab", _listener);

        await UntilAsync(() => silent.Hellos.Count > 0 && next.Hellos.Count > 0);

        Assert.True(silent.Hellos[0].WantHeartbeats);
    }

    [Theory]
    [InlineData(37_500, 10_000, 2500)]
    [InlineData(7500, 10_000, 1875)]
    [InlineData(5000, 2000, 1500)]
    [InlineData(37_500, 0, 9375)]
    public void Silo_ThatIsSilent_IsLeftBeforeLevelsGoStaleOrDecisionsExpire(uint staleMs, uint permitMs, long leftMs)
    {
        var welcome = new Welcome { HeartbeatMs = 400, StaleAfterMs = staleMs, PermitMs = permitMs };

        Assert.Equal(leftMs, SilenceWatch.LongestSilenceMs(welcome));
    }

    [Fact]
    public async Task Silo_Lost_TheNextLearnsClockDemandAndChannelsFirst()
    {
        await using FakeSilo first = await new FakeSilo().StartAsync();
        await using FakeSilo second = await new FakeSilo { Welcome = null }.StartAsync();
        await using var agent = new RadioAgent([first.Address, second.Address], "lab", _listener);
        await agent.ReportAsync(new() { Station = "a", Demand = 3 });
        await UntilAsync(() => first.Reports.Count > 0);
        first.Send(Decide(4, 5));
        await UntilAsync(() => first.Confirmations.Count > 0);

        await first.DisposeAsync();
        await UntilAsync(() => _listener.Notices.Contains("No such network yet."));
        await agent.ReportEnergyAsync("a", 0, [-90]);
        second.Send(new ConnectResponse { Welcome = EightChannels });

        await UntilAsync(() => second.Reports.Any(report => report.Energy is not null));
        Assert.Equal(
            [Content.None, Content.Demand, Content.Confirmation, Content.Energy],
            second.Reports.Select(report => report.ContentCase).Distinct());
        Assert.Equal([5u], second.Confirmations[0].Channels);
        Assert.Equal(first.Hellos[0].AgentId, second.Hellos[0].AgentId);
        Assert.Equal(["Lost", "Conn", "No s"], _listener.Notices.Select(notice => notice[..4]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Silo_AbsentOrFrozen_IsLeftForTheNext(bool frozen)
    {
        using var dead = new DeadAddress(frozen);
        await using FakeSilo silo = await new FakeSilo().StartAsync();
        await using var agent = new RadioAgent([dead.Address, silo.Address], "lab", _listener);

        Assert.Equal(EightChannels, await agent.WaitForNetworkAsync(default).WaitAsync(Limit));
    }

    [Fact]
    public async Task Station_Quiet_ShowsItsClockUnlessItWasRefused()
    {
        await using FakeSilo silo = await new FakeSilo { Answer = RefuseGhost }.StartAsync();
        await using RadioAgent agent = await ConnectedAsync(silo);
        await agent.ReportAsync(new() { Station = "ghost", Demand = 1, Id = 12 });
        silo.Send(Decide(1));

        await UntilAsync(() => silo.Reports.Count(report => report.ContentCase == Content.None) >= 2);
        long[] clocks = [.. silo.Reports.Where(report => report.ContentCase == Content.None).Select(report => report.ClockMs)];
        Assert.True(clocks[1] > clocks[0]);
        Assert.Single(silo.Reports, report => report.Station == "ghost");
        Assert.Equal(12UL, Assert.Single(_listener.Refusals).ReportId);
    }

    [Fact]
    public async Task Settle_SettledOnlyBrieflyAtFirst_WaitsForThreePollsRunning()
    {
        var answers = new Queue<bool>([true, true, false, true, true, true]);
        ConnectResponse? Answer(Report report) => report switch
        {
            { HasDemand: true, Station: "a" } => new() { Decisions = { Decide(1) } },
            { AskProgress: true } => ProgressFor(report, settled: !answers.TryDequeue(out bool next) || next),
            _ => RefuseGhost(report),
        };
        await using FakeSilo silo = await new FakeSilo { Answer = Answer }.StartAsync();
        await using RadioAgent agent = Connect(silo.Address);
        await agent.ReportAsync(new() { Station = "a", Demand = 1 });
        await agent.ReportAsync(new() { Station = "ghost", Demand = 1 });

        Assert.True(await agent.SettleAsync(Limit, default));
        Assert.Empty(answers);
    }

    [Fact]
    public async Task Settle_NoSilo_GivesUp()
    {
        using var dead = new DeadAddress();
        await using RadioAgent agent = Connect(dead.Address);

        Assert.False(await agent.SettleAsync(TimeSpan.FromMilliseconds(500), default));
        await UntilAsync(() => !_listener.Notices.IsEmpty);
        Assert.StartsWith("No silo answers", Assert.Single(_listener.Notices));
    }

    [Fact]
    public async Task Dispose_HoldingChannels_LeavesWithoutCallingTheListener()
    {
        await using FakeSilo silo = await new FakeSilo().StartAsync();
        RadioAgent agent = await ConnectedAsync(silo);
        silo.Send(Decide(1, 3));
        await UntilAsync(() => silo.Confirmations.Count > 0);

        await agent.LeaveAsync(Limit);

        Assert.True(silo.Reports[^1].Leaving);
        Assert.Empty(agent.ChannelsOf("a"));
        Assert.Equal(["[3]"], _listener.Channels);
    }

    [Fact]
    public async Task Reports_FromThousandsOfStations_AllArriveInOrder()
    {
        const int Count = 20_000;
        await using FakeSilo silo = await new FakeSilo().StartAsync();
        await using RadioAgent agent = await ConnectedAsync(silo);
        for (int id = 0; id < Count; id++)
        {
            await agent.ReportEnergyAsync($"{id % 5000}", 0, new float[111], (ulong)id);
        }

        await UntilAsync(() => silo.Reports.Count == Count);
        Assert.Equal(Enumerable.Range(0, Count), silo.Reports.Select(report => (int)report.Id));
    }

    private static ConnectResponse? RefuseGhost(Report report) => report.Station == "ghost"
        ? new() { Refusals = { new Refusal { Station = "ghost", ReportId = report.Id, Code = RefusalCode.UnknownStation } } }
        : null;

    private RadioAgent Connect(Uri server) => new([server], "lab", _listener);

    private async Task<RadioAgent> ConnectedAsync(FakeSilo silo)
    {
        RadioAgent agent = Connect(silo.Address);
        await agent.WaitForNetworkAsync(default).WaitAsync(Limit);
        return agent;
    }
}
