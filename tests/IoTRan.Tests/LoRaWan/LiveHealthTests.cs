using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Silo.Radios;
using IoTRan.Silo.Security;
using IoTRan.Tests.Cli;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Formats.Signals;
using IoTRan.Tests.Support;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.LoRaWan;

[Collection(LiveTests.Name)]
public sealed class LiveHealthTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    public static string Network(string name) =>
        File.ReadAllText(Path.Combine(Repository.Root, "samples", "gateways.json"))
            .Replace("\"gateways\"", $"\"{name}\"");

    [Fact]
    public async Task FedFile_ShowsAsItsReportDoes_AndInTheMetrics_UntilTheNetworkIsDeleted()
    {
        await shared.Process.ApplyAsync(Network("health-file"));
        JsonNode report = (await CommandRun.OfAsync("report", ReportCommandTests.Sample, "--json")).Json;

        using RunningProgram feed = shared.Process.Iotran("feed", "health-file", ReportCommandTests.Sample);
        JsonNode live = await FeedAsync("health-file", each => (bool)each["ended"]!);

        string[] fields = ["frames_expected", "delivery", "findings", "spreading_factors", "gateways"];
        Assert.All(fields, field => Assert.Equal(report[field]!.ToJsonString(), live[field]!.ToJsonString()));
        Assert.True(JsonNode.DeepEquals(report["devices"], live["devices"]));
        string[] series =
        [
            "iotran_lorawan_frames_expected{.*network=\"health-file\",spreading_factor=\"12\"} 72",
            "iotran_lorawan_findings{.*kind=\"spare_margin\",network=\"health-file\"} 1",
        ];
        await UntilAsync(async () => await shared.Process.Http.GetStringAsync("/metrics") is var metrics
            && series.All(each => Regex.IsMatch(metrics, each)));

        await feed.ExitCodeAsync(Limit);
        await shared.Process.JsonAsync("network", "delete", "health-file");
        await UntilAsync(async () => !(await shared.Process.Http.GetStringAsync("/metrics")).Split('\n')
            .Any(line => line.StartsWith("iotran_lorawan", StringComparison.Ordinal) && line.Contains("health-file")));
    }

    [Fact]
    public async Task Pipe_ShowsLossesAsTheyHappen_AlsoAtGatewaysThatAreNoStations()
    {
        await shared.Process.ApplyAsync(Network("health-pipe"));
        using RunningProgram feed = shared.Process.Iotran("feed", "health-pipe", "-");

        feed.WriteLine(Uplinks.Event(counter: 65_534));
        await FeedAsync("health-pipe", each => (int)each["frames_expected"]! == 1);
        feed.WriteLine(Uplinks.Event(counter: 2, seconds: 600, gateway: "neighbours"));
        JsonNode live = await FeedAsync("health-pipe", each => (int)each["frames_received"]! == 2);

        Assert.Equal((5, false), ((int)live["frames_expected"]!, (bool)live["ended"]!));
    }

    [Fact]
    public void StationsToken_ReportsTheHealthOfItsOwnGatewaysOnly()
    {
        var credential = new Credential("g", Role.Station) { Stations = new HashSet<string> { "roof" } };
        using var guard = new StreamGuard(credential, mostReportsPerSecond: 10);
        var report = new Report { Lorawan = new FeedHealth { Health = Frames.Health(Frames.Of(1, 0)) } };

        Assert.Null(guard.Check(report));
        report.Lorawan.Health.Gateways[0].Id = "yard";
        Assert.Equal(RefusalCode.Forbidden, guard.Check(report)?.Code);
    }

    [Fact]
    public void HealthThatCouldNotBeShown_IsRefused()
    {
        LorawanHealth good = Frames.Health(Frames.Of(1, 0));
        LorawanHealth?[] bad =
            [null, new(good) { Devices = { good.Devices[0] } }, new(good) { LastUnixMs = long.MaxValue }];

        Assert.Null(FeedHealthRules.FaultOf(new FeedHealth { Health = good }));
        Assert.Null(FeedHealthRules.FaultOf(new FeedHealth { Health = Frames.Health() }));
        Assert.All(bad, health => Assert.NotNull(FeedHealthRules.FaultOf(new FeedHealth { Health = health })));
    }

    private async Task<JsonNode> FeedAsync(string network, Func<JsonNode, bool> holds)
    {
        CommandRun? run = null;
        await UntilAsync(async () =>
        {
            run = await CommandRun.OfAsync("show", network, "health", "--json", "--server", $"{shared.Process.Grpc}");
            return run.ExitCode == 0 && holds(run.Json["feeds"]![0]!);
        });
        return run!.Json["feeds"]![0]!;
    }
}
