using System.Text.Json.Nodes;
using IoTRan.Tests.Controls;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;
using Microsoft.Data.Sqlite;
using static IoTRan.Tests.LiveSharing.Floors;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.LiveSharing;

/// <summary>A shared network's life: first channels, reports, changes to its file, and restarts.</summary>
[Collection(LiveTests.Name)]
public sealed class SharedNetworkTests(SharedSilo fixture) : IClassFixture<SharedSilo>
{
    private readonly SiloProcess _silo = fixture.Process;

    [Fact]
    public async Task EveryStationGetsItsDemand_WhateverItReports_AndKeepsItWhenTheFeedEnds()
    {
        await _silo.PutAsync(Network("first", "deaf double mute scans", waitMs: 0));
        await using var feed = new SharedFeed("first", _silo.Grpc);

        await feed.WriteAsync(
            """{"station": "double", "demand": 2}""", """{"station": "deaf", "airtime": 0.1}""", Measured("scans", hears: ""));
        await feed.EndAsync();
        JsonNode status = await _silo.ConvergedAsync("first");
        JsonNode shown = (await _silo.AskAsync("show first channels"))["channels"]!;

        Assert.Empty(feed.Errors);
        Assert.Equal("proposed", await _silo.CauseAsync("first", "mute", shown["mute"].Numbers()[0]));
        Assert.Equal([1, 2, 1, 1], shown.AsObject().Select(station => station.Value.Numbers().Length));
        Assert.Equal((await _silo.PlanAsync("first")).Where(line => !line.StartsWith('m')), feed.Plan);
        Assert.Equal((5, 5), ((int)status["channels_held"]!, int.Parse($"{status["demand"]}", provider: null)));
    }

    [Fact]
    public async Task Status_OnceAReportHasBeenTaken_IsConvergedOnlyAfterItsMove()
    {
        await _silo.PutAsync(Network("status", "a silent"));
        await using var feed = new SharedFeed("status", _silo.Grpc);
        await feed.SettleAsync(Using("a", 15));
        await _silo.ConvergedAsync("status");

        // The refusal shows that the silo has the line before it.
        await feed.WriteAsync(Measured("a", hears: "", loud: [15, 20]), """{"station": "a", "airtime": 2}""");
        await UntilAsync(() => feed.Errors.Length > 0);
        JsonNode status = await _silo.ConvergedAsync("status");

        Assert.Equal(["a 15", "a 25"], feed.Decisions);
        Assert.Equal(0, (int)status["moves_planned"]!);
        Assert.Contains("refused: airtime: 2 is out of range", Assert.Single(feed.Errors));
    }

    [Fact]
    public async Task AStationThatIsRemovedIsForgotten_AndStartsFromItsRadioWhenItComesBack()
    {
        await _silo.PutAsync(Network("edited", "a b"));
        await using var feed = new SharedFeed("edited", _silo.Grpc);
        await feed.SettleAsync(Using("a", 25), Using("b", 20));

        await _silo.PutAsync(Network("edited", "a"));
        await UntilAsync(() => StoredFor("edited") is ["sharing/a"]);
        await _silo.PutAsync(Network("edited", "a b"));
        await UntilAsync(() => StoredFor("edited").Length == 2);
        await feed.SettleAsync();

        Assert.Equal(["a 25", "b 20"], await _silo.PlanAsync("edited"));
        Assert.Equal(2, feed.Decisions.Length);
        await _silo.AskAsync("network delete edited");
        await UntilAsync(() => StoredFor("edited") is []);
    }

    [Fact]
    public async Task ANewListOfAllowedChannels_OrANewBand_MovesTheRadios()
    {
        await _silo.PutAsync(Network("band", "a", """{"preset": "wifi-2.4"}"""));
        await using var feed = new SharedFeed("band", _silo.Grpc);
        await feed.WriteAsync(Using("a", 6));
        await feed.UntilPlanIsAsync("a 6");

        await _silo.PutAsync(Network("band", "a", """{"preset": "wifi-2.4", "allowed": [13]}"""));
        await feed.UntilPlanIsAsync("a 13");
        await _silo.PutAsync(Network("band", "a", """{"preset": "wifi-5", "allowed": [149]}""", waitMs: 0));
        await feed.UntilPlanIsAsync("a 149");

        Assert.Equal(["a 6", "a 13", "a 149"], feed.Decisions);
    }

    [Fact]
    public async Task AfterTheSiloIsKilled_NobodyMoves_AndTheLeastStayHolds()
    {
        await _silo.PutAsync(Network("killed", "a b c"));
        await using var running = new SharedFeed("killed", _silo.Grpc);
        await using var ended = new SharedFeed("killed", _silo.Grpc);
        await running.WriteAsync(Using("a", 15));
        await ended.WriteAsync(Using("b", 20), Using("c", 15), Measured("b", hears: "c", loud: 25));
        await ended.WriteAsync(Measured("c", hears: "b", loud: 25));
        await running.UntilPlanIsAsync("a 15");
        await Task.WhenAll(running.SettleAsync(Measured("a", hears: "", loud: [15, 20])), ended.EndAsync());

        await _silo.StartAsync();
        await using var fresh = new SharedFeed("killed", _silo.Grpc);
        await Task.WhenAll(
            running.SettleAsync(Enumerable.Repeat(Measured("a", hears: "", loud: 25), 20)),
            fresh.SettleAsync(Using("b", 20), Measured("c", hears: "b", loud: 25)));

        Assert.Equal(["a 15", "a 25"], running.Decisions);
        Assert.Equal(["b 20", "c 15"], fresh.Decisions.Order());
        Assert.Equal("must_stay", await _silo.CauseAsync("killed", "a", 20));
    }

    private string[] StoredFor(string network)
    {
        string file = Directory.GetFiles(_silo.DataFolder, "*.db").Single();
        using var connection = new SqliteConnection($"Data Source={file};Mode=ReadOnly;Pooling=False");
        connection.Open();
        using SqliteCommand query = connection.CreateCommand();
        query.CommandText = "SELECT name FROM plans WHERE network = $network ORDER BY name";
        query.Parameters.AddWithValue("$network", network);
        using SqliteDataReader rows = query.ExecuteReader();
        return [.. rows.Cast<System.Data.IDataRecord>().Select(row => row.GetString(0))];
    }
}
