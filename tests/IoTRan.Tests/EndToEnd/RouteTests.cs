using System.Text.Json.Nodes;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Net.Client;
using Grpc.Reflection.V1;
using IoTRan.Api;
using IoTRan.Tests.Support;
using static IoTRan.Tests.EndToEnd.SharedSilo;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.EndToEnd;

/// <summary>What a silo serves besides the radios' stream.</summary>
[Collection(LiveTests.Name)]
public sealed class RouteTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    private const string Pair = """{"id": "a", "x": 0, "y": 0}, {"id": "b/2", "x": 100, "y": 0}""";

    private readonly SiloProcess _silo = shared.Process;

    [Fact]
    public async Task ReflectionAndHealth_AnswerOverGrpcAndHttp()
    {
        using GrpcChannel channel = SiloChannel.Open(_silo.Grpc);
        using var reflection = new ServerReflection.ServerReflectionClient(channel).ServerReflectionInfo();
        await reflection.RequestStream.WriteAsync(new ServerReflectionRequest { ListServices = "" });
        await reflection.ResponseStream.MoveNext();

        string[] services = [.. reflection.ResponseStream.Current.ListServicesResponse.Service.Select(service => service.Name)];
        Assert.Superset(new HashSet<string> { "iotran.v1.RadioService", "iotran.v1.OperatorService" }, services.ToHashSet());
        await UntilAsync(async () =>
            (await new Health.HealthClient(channel).CheckAsync(new())).Status == HealthCheckResponse.Types.ServingStatus.Serving);
        await UntilAsync(async () => (await _silo.Http.GetAsync("/readyz")).IsSuccessStatusCode);
        Assert.Equal("Healthy", await _silo.Http.GetStringAsync("/healthz"));
    }

    [Fact]
    public async Task Rest_CreatesListsMapsAndDeletesANetwork()
    {
        using HttpResponseMessage created = await _silo.Http.PostAsync(
            "/v1/networks", new StringContent(Network("rest", Pair), null, "application/json"));
        Assert.True((bool)JsonNode.Parse(await created.Content.ReadAsStringAsync())!["created"]!);
        Assert.Contains(
            "rest", (await _silo.GetAsync("/v1/networks"))["networks"]!.AsArray().Select(each => (string?)each!["name"]));
        Assert.Equal(200, (double)(await _silo.GetAsync("/v1/networks/rest"))["radius_m"]!);
        Assert.Equal(400, (int)(await _silo.Http.GetAsync("/v1/networks/rest/map?channel=0")).StatusCode);

        using var feed = new LiveFeed(_silo, "rest");
        feed.Measure("a", -90);
        feed.Measure("b/2", -70);
        await UntilAsync(async () => (int)(await _silo.GetAsync("/v1/networks/rest/status"))["reporting"]! == 2);
        JsonNode map = await _silo.GetAsync("/v1/networks/rest/map?channel=0&columns=3");
        Assert.Equal(-80, (double)map["dbm"]![1]!, tolerance: 0.01);

        Assert.True((await _silo.Http.DeleteAsync("/v1/networks/rest")).IsSuccessStatusCode);
        Assert.Equal(404, (int)(await _silo.Http.GetAsync("/v1/networks/rest/status")).StatusCode);
    }

    [Fact]
    public async Task Rest_RefusesABodyOfTooManyObjects_Unread()
    {
        string network = Network("crowd", string.Join(',', Enumerable.Repeat("{}", 500_000)));

        using HttpResponseMessage answer =
            await _silo.Http.PostAsync("/v1/networks", new StringContent(network, null, "application/json"));

        Assert.Equal(429, (int)answer.StatusCode);
        Assert.Contains("lists are too long", await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task TheDashboard_ShowsOurCountersAndAStationsState()
    {
        await _silo.ApplyAsync(Network("shown", Pair));
        using var feed = new LiveFeed(_silo, "shown");
        feed.Measure("a", -90, -40);
        await UntilAsync(() => feed.ChannelsOf("a").Length == 1);
        await UntilAsync(async () => (await _silo.GetAsync("/dashboard/DashboardCounters"))["hosts"]!.AsArray().Count > 0);
        string address = (string)(await _silo.GetAsync("/dashboard/DashboardCounters"))["hosts"]![0]!["siloAddress"]!;
        JsonNode cluster = await _silo.JsonAsync("cluster", "--gateway", _silo.Gateway);
        Assert.StartsWith((string)cluster["silos"]![0]!["address"]!, address);

        string[] counters =
            ["converged", "settled-share", "changes-per-round", "rounds", "stations-settled", "changes-per-second", "channels-held"];
        await UntilAsync(async () => await _silo.Http.GetStringAsync($"/dashboard/SiloCounters/{address}") is var page
            && counters.All(counter => page.Contains($"iotran-shown-{counter}")));
        Assert.Contains(
            "channel 0 granted",
            await _silo.Http.GetStringAsync(
                "/dashboard/GrainState?grainId=shown/a&grainType=IoTRan.Grains.Stations.StationGrain"));
    }
}
