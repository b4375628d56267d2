using IoTRan.Api.V1;
using IoTRan.Control.Finding;
using IoTRan.Radio;

namespace IoTRan.Tests.Finding;

public sealed class FindingRulesTests
{
    private static readonly DeviceRow[] Periodic =
    [
        new("d10", "a", "", Slot: 0, PowerDbm: 0, MarginDb: 1),
        new("D1", "b", "", Slot: 0, PowerDbm: 0, MarginDb: 3),
        new("d12", "a", "Too far."),
        new("d11", "a", "Too weak.", Slot: 1, PowerDbm: 0, MarginDb: -2),
    ];

    private static readonly DeviceRow[] RandomAccess = [new("10", "b"), new("9", "b")];

    [Theory]
    [InlineData("{}", "d12 d11 d10 D1 9 10", 6)]
    [InlineData("""{"text": " d1 "}""", "D1 d12 d11 d10", 4)]
    [InlineData("""{"station": "b"}""", "D1 9 10", 3)]
    [InlineData("""{"skip": 3, "limit": 2}""", "D1 9", 6)]
    [InlineData("""{"skip": 4294967295}""", "", 6)]
    [InlineData("""{"by_id": true, "limit": 3}""", "9 10 D1", 6)]
    public void Devices_ComeExactFirst_ThenWithProblems_ThenByMargin(string request, string ids, int total)
    {
        var query = new DeviceQuery(ListDevicesRequest.Parser.ParseJson(request));

        ListDevicesResponse page = query.PageOf(query.LeadersOf(Periodic), query.LeadersOf(RandomAccess));

        Assert.Equal((ids, total), (string.Join(' ', page.Devices.Select(device => device.Id)), (int)page.Total));
    }

    [Theory]
    [InlineData("3", "station 3, channel 3, station 13, aggregator ma3")]
    [InlineData("Channel 2", "channel 2")]
    [InlineData("4", "")]
    [InlineData("MA", "station main, aggregator ma3")]
    public void ASearch_FindsEveryKind_TheExactOnesFirst(string text, string matches)
    {
        ListMatchesResponse found =
            new NetworkSearch(text).Among(["13", "3", "main"], ["ma3"], new BandPlan(1e9, 1e6, 4, 4), devices: []);

        Assert.Equal(matches, string.Join(", ", found.Matches.Select(match => $"{match.Kind} {match.Id}")));
    }

    [Fact]
    public void Problems_AreAllCounted_AndNamedGravestFirst_ButADrainIsNone()
    {
        StationCondition[] stations =
        [
            .. Enumerable.Range(0, 150).Select(id => new StationCondition($"{id}", 1, 2, false, false)),
            new("starved", 0, 2, HasFallenSilent: false, IsUnconfirmed: true),
            new("drained", 0, 2, HasFallenSilent: false, IsUnconfirmed: false),
            new("dead", 0, 0, HasFallenSilent: true, IsUnconfirmed: false),
        ];
        var problems = new ProblemList();
        problems.Add(StationProblems.Of(stations, ["drained"]));
        problems.Add(ProblemList.OfFaults("7", "The disk is full.").ToResponse());

        ListProblemsResponse list = problems.ToResponse();

        Assert.Equal(
            [("fault", "7"), ("short_of_channels", "starved"), ("silent", "dead"), ("unconfirmed", "starved")],
            list.Problems.DistinctBy(problem => problem.Kind).Select(problem => (problem.Kind, problem.Id)));
        Assert.Equal((151u, 103), (list.Counts["short_of_channels"], list.Problems.Count));
    }
}
