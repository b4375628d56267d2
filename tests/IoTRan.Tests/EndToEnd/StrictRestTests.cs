using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using IoTRan.Tests.Controls;
using IoTRan.Tests.Support;
using static IoTRan.Tests.EndToEnd.SharedSilo;

namespace IoTRan.Tests.EndToEnd;

/// <summary>REST reads as the command does, and never acts on a part of what it was sent.</summary>
[Collection(LiveTests.Name)]
public sealed class StrictRestTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    private const string One = """{"id": "a", "x": 0, "y": 0}""";
    private const string Block = """{"block": {"channel": 3}}""";

    private readonly SiloProcess _silo = shared.Process;

    [Theory]
    [InlineData(
        "", """{"block": {"channel": 3, "staton": "a"}}""", "block.staton: unknown field. Did you mean \"station\"?")]
    [InlineData("", """{"block": {"channel": 3}, "mode": "frozen"}""", "mode: cannot be given with block")]
    [InlineData("", """{"block": {"channel": 3, "channel": 2}}""", "block.channel: duplicate key")]
    [InlineData("", """{"block": {"channel": -3}}""", "block.channel: -3 is not allowed")]
    [InlineData("", "{\n\"block\": {\"channel\" 3}}", "body, line 2: ")]
    [InlineData("", "[]", "Write one object with fields from network, block")]
    [InlineData("?station=a", Block, "query: station: unknown parameter. This route takes none.")]
    public async Task ABadControl_IsRefusedByName_AndChangesNothing(string query, string body, string fault)
    {
        await _silo.PutAsync(Network("strict", One));

        using HttpResponseMessage answer = await _silo.PostAsync($"/v1/networks/strict/controls{query}", body);

        Assert.Contains(fault, await RefusalInAsync(answer));
        Assert.Single((await _silo.AskAsync("audit strict"))["changes"]!.AsArray());
    }

    [Fact]
    public async Task ANumberInQuotes_IsTaken_AsProtobufsJsonAllows()
    {
        await _silo.PutAsync(Network("quoted", One));

        using HttpResponseMessage answer =
            await _silo.PostAsync("/v1/networks/quoted/controls", """{"block": {"channel": "3"}}""");

        Assert.Contains("blocked channel 3 in the whole network", await answer.Content.ReadAsStringAsync());
    }

    [Theory]
    [InlineData("?dry_rn=true", "", "query: dry_rn: unknown parameter. Did you mean \"dry_run\"?")]
    [InlineData("?dry_run", "", "query: dry_run: \"\" is not allowed. Give true or false.")]
    [InlineData("?dry_run=true&dry_run=false", "", "query: dry_run: given twice")]
    [InlineData("?if_version=", "", "if_version is empty")]
    [InlineData("", "\"radius\": 5,", "body, line 1: radius: unknown field. Did you mean \"radius_m\"?")]
    public async Task ABadApply_CreatesNothing(string query, string setting, string fault)
    {
        using HttpResponseMessage answer =
            await _silo.PostAsync($"/v1/networks{query}", Network("unmade", One, setting));

        Assert.Contains(fault, await RefusalInAsync(answer));
        Assert.DoesNotContain("unmade", (await _silo.AskAsync("network list"))["networks"].Texts("name"));
    }

    [Fact]
    public async Task AFileWithCommentsInGzip_IsPreviewed_Applied_AndTakenBackAsRestGivesIt()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Network("lenient", $"{One},", "// The cellar.\n")));
        }

        async Task<JsonNode> PostAsync(string query, byte[] file)
        {
            using var body = new ByteArrayContent(file) { Headers = { ContentType = new("application/json") } };
            using HttpResponseMessage answer = await _silo.Http.PostAsync($"/v1/networks{query}", body);
            return JsonNode.Parse(await answer.Content.ReadAsStringAsync())!;
        }

        JsonNode preview = await PostAsync("?dry_run=true", packed.ToArray());
        JsonNode applied = await PostAsync($"?if_version={preview["version"]}", packed.ToArray());
        JsonNode again = await PostAsync("", await _silo.Http.GetByteArrayAsync("/v1/networks/lenient"));
        using HttpResponseMessage notDeleted = await _silo.Http.DeleteAsync("/v1/networks/lenient?dry_run=true");

        Assert.Equal((true, true), ((bool)preview["created"]!, (bool)applied["created"]!));
        Assert.Empty(again["changes"].Texts());
        Assert.Contains("dry_run: unknown parameter", await RefusalInAsync(notDeleted));
        Assert.Contains("lenient", (await _silo.AskAsync("network list"))["networks"].Texts("name"));
    }

    [Fact]
    public async Task ASiteList_IsReadFromBase64()
    {
        string sites = Convert.ToBase64String("id,x,y\na,0,0\nb,900,0\n"u8);

        using HttpResponseMessage answer = await _silo.PostAsync(
            "/v1/site-lists", $$"""{"network": {{Network("from-sites", "")}}, "site_list": "{{sites}}"}""");

        Assert.Equal(2, (int?)JsonNode.Parse(await answer.Content.ReadAsStringAsync())!["stations"]);
    }

    private static async Task<string> RefusalInAsync(HttpResponseMessage answer)
    {
        Assert.Equal(400, (int)answer.StatusCode);
        return (string)JsonNode.Parse(await answer.Content.ReadAsStringAsync())!["message"]!;
    }
}
