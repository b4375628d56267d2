using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using IoTRan.Tests.Support;
using Microsoft.Data.Sqlite;

namespace IoTRan.Tests.EndToEnd;

/// <summary>What the embedded store has acknowledged, it keeps.</summary>
[Collection(LiveTests.Name)]
public sealed class DurabilityTests : IDisposable
{
    private readonly SiloProcess _silo = new();

    public void Dispose() => _silo.Dispose();

    /// <summary>The sample is a dump of a data folder in format 1. It must open for ever, so never edit it.</summary>
    [Fact]
    public async Task TheStoredSample_OpensWhole_WhateverTheRecordsBesideIt()
    {
        const string Newer = """{"format":999}""";
        Execute(await File.ReadAllTextAsync(Path.Combine(Repository.Root, "tests", "IoTRan.Tests", "EndToEnd", "format-1.sql")));
        Execute($"INSERT INTO networks VALUES ('future', 1, '{Newer}')");
        Execute("INSERT INTO networks VALUES ('damaged', 3, '{\"format\": 1, \"wan')");
        await _silo.StartAsync();

        JsonNode exported = await _silo.JsonAsync("network", "export", "sample");
        JsonNode slots = await _silo.JsonAsync("show", "sample", "slots");
        JsonNode access = await _silo.JsonAsync("show", "sample", "access", "--station", "a");
        JsonNode uplink = await _silo.JsonAsync("show", "sample", "uplink");
        InvalidOperationException refused =
            await Assert.ThrowsAsync<InvalidOperationException>(() => _silo.ApplyAsync(Network("future")));

        Assert.Equal((2, 3), (exported["stations"]!.AsArray().Count, (int)exported["stations"]![0]!["demand"]!));
        Assert.Equal((2, "b"), ((int)slots["slots"]!, (string?)slots["devices"]!["d2"]!["station"]));
        Assert.NotEqual((int)access["devices"]!["e1"]!, (int)access["devices"]!["e2"]!);
        Assert.Equal(8, (int)uplink["subcarriers"]!["north"]!);
        Assert.Contains("stored by a newer IoTRan", refused.Message);
        Assert.Equal(["damaged", "future", "sample"], await NamesAsync());
        Assert.Contains("replaces only its own", await PostAsync("sample", "?emulated=true"));
        Assert.Contains("is damaged", await PostAsync("damaged", "?emulated=true"));
        Assert.Null(await PostAsync("damaged"));
        Assert.Null(await PostAsync("emulated", "?emulated=true") ?? await PostAsync("emulated", "?emulated=true"));
        Assert.Null(await PostAsync("emulated"));
        Assert.Contains("replaces only its own", await PostAsync("emulated", "?emulated=true"));
        Assert.Equal(Newer, Execute("SELECT json FROM networks WHERE name = 'future'"));

        await _silo.JsonAsync("network", "delete", "sample");
        await _silo.ApplyAsync(exported.ToJsonString());
        Assert.True(JsonNode.DeepEquals(exported, await _silo.JsonAsync("network", "export", "sample")));
    }

    [Fact]
    public async Task ASiloKilledInMidWrite_KeepsEveryNetworkThatItAcknowledged()
    {
        await _silo.StartAsync();
        ConcurrentBag<string> acknowledged = [];
        Task writing = Task.WhenAll(Enumerable.Range(0, 8).Select(async writer =>
        {
            for (int count = 0; count < 200 && await PostAsync($"n{writer}-{count}") is null; count++)
            {
                acknowledged.Add($"n{writer}-{count}");
            }
        }));
        await Patience.UntilAsync(() => acknowledged.Count >= 20);

        _silo.Program.Kill();
        await writing;
        await _silo.StartAsync();

        Assert.Empty(acknowledged.Except(await NamesAsync()));
    }

    [UnixFact]
    public async Task AFullDisk_GivesAnErrorAndNoAcknowledgement()
    {
        // A limit on the size of files fills the disk for this process alone. The runtime's own double mapping would exceed it.
        _silo.Launcher = ["sh", "-c", "trap '' XFSZ; ulimit -f 400; DOTNET_EnableWriteXorExecute=0 exec \"$@\"", "sh"];
        await _silo.StartAsync();
        List<string> acknowledged = [];
        string? refusal = null;
        while (acknowledged.Count < 200 && (refusal = await PostAsync($"n{acknowledged.Count}")) is null)
        {
            acknowledged.Add($"n{acknowledged.Count}");
        }

        _silo.Launcher = [];
        await _silo.StartAsync();

        Assert.Contains("storage failed", refusal);
        Assert.NotEmpty(acknowledged);
        Assert.Equal(acknowledged.Order(), (await NamesAsync()).Order());
    }

    private static string Network(string name) => SharedSilo.Network(name, """{"id": "a", "x": 0, "y": 0}""");

    private async Task<string[]> NamesAsync() =>
        [.. (await _silo.GetAsync("/v1/networks"))["networks"]!.AsArray().Select(network => (string)network!["name"]!)];

    /// <summary>Null if it was acknowledged.</summary>
    private async Task<string?> PostAsync(string name, string query = "")
    {
        try
        {
            using var body = new StringContent(Network(name), Encoding.UTF8, "application/json");
            using HttpResponseMessage response = await _silo.Http.PostAsync($"/v1/networks{query}", body);
            return response.IsSuccessStatusCode ? null : await response.Content.ReadAsStringAsync();
        }
        catch (HttpRequestException failure)
        {
            return failure.Message;
        }
    }

    private object? Execute(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Path.Combine(_silo.DataFolder, "iotran.db")};Pooling=False");
        connection.Open();
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }
}
