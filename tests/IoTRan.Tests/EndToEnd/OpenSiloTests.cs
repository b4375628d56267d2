using System.Net.Http.Json;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.EndToEnd;

/// <summary>With no credentials, a silo still does nothing for a page of another site.</summary>
[Collection(LiveTests.Name)]
public sealed class OpenSiloTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    [Theory]
    [InlineData("Origin", "http://elsewhere.example", false)]
    [InlineData("Origin", "http://127.0.0.1:1", false)]
    [InlineData("Origin", "null", false)]
    [InlineData("Host", "elsewhere.example", false)]
    [InlineData("Host", "127.0.0.1.elsewhere.example", false)]
    [InlineData("Sec-Fetch-Site", "cross-site", false)]
    [InlineData("Origin", "http://127.0.0.1:PORT", true)]
    [InlineData("Host", "localhost:PORT", true)]
    public async Task ANetwork_IsCreatedOnlyFromTheSilosOwnPages(string header, string value, bool isCreated)
    {
        HttpClient http = shared.Process.Http;
        string name = Guid.NewGuid().ToString("N");
        using var request = new HttpRequestMessage(HttpMethod.Post, "/v1/networks")
        {
            Content = JsonContent.Create(JsonNode.Parse(SharedSilo.Network(name, """{"id": "a", "x": 0, "y": 0}"""))),
        };
        request.Headers.TryAddWithoutValidation(header, value.Replace("PORT", $"{http.BaseAddress!.Port}"));

        using HttpResponseMessage response = await http.SendAsync(request);

        Assert.Equal(isCreated ? 200 : 403, (int)response.StatusCode);
        Assert.Equal(isCreated, (await shared.Process.GetAsync("/v1/networks")).ToJsonString().Contains(name));
    }
}
