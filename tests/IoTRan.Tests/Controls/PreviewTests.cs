using System.Text.Json.Nodes;
using Google.Protobuf;
using IoTRan.Api.V1;
using IoTRan.Silo.Operators;
using IoTRan.Tests.Cli;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;
using static IoTRan.Tests.EndToEnd.SharedSilo;

namespace IoTRan.Tests.Controls;

/// <summary>An apply does what its preview showed, or nothing.</summary>
[Collection(LiveTests.Name)]
public sealed class PreviewTests(CommonSilo shared) : IClassFixture<CommonSilo>, IDisposable
{
    private const string One = """{"id": "a", "x": 0, "y": 0}""";
    private const string Two = One + """, {"id": "b", "x": 900, "y": 0}""";
    private const string NoControls = """ "controls": {}, """;

    private readonly SiloProcess _silo = shared.Process;
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("blocked", "has changed since the preview")]
    [InlineData("frozen", "has changed since the preview")]
    [InlineData("applied", "has changed since the preview")]
    [InlineData("remade", "has changed since the preview")]
    [InlineData("deleted", "has been deleted since the preview")]
    [InlineData("created", "has been created since the preview")]
    public async Task AChangeAfterThePreview_RefusesTheApply_WhichChangesNothing(string change, string reason)
    {
        string name = $"since-{change}";
        Task PutAsync(string stations) => _silo.PutAsync(Network(name, stations));
        await (change == "created" ? Task.CompletedTask : PutAsync(Two));
        string file = Network(name, One, NoControls);
        string version = (string)(await _silo.PutAsync(file, "--dry-run"))["version"]!;

        await (change switch
        {
            "blocked" => _silo.AskAsync($"block {name} --channel 1"),
            "frozen" => _silo.AskAsync($"mode {name} frozen"),
            "remade" or "deleted" => _silo.AskAsync($"network delete {name}"),
            _ => PutAsync(Two.Replace("900", "800")),
        });
        await (change == "remade" ? PutAsync(Two) : Task.CompletedTask);
        string trail = (await _silo.RunAsync($"audit {name}")).Output;
        CommandRun refused = await ApplyAsync(file, "--if-version", version);
        using HttpResponseMessage overRest = await _silo.PostAsync($"/v1/networks?if_version={version}", file);

        Assert.Equal((1, 409), (refused.ExitCode, (int)overRest.StatusCode));
        Assert.StartsWith($"{name} {reason}", refused.Error.Replace("Error: ", ""));
        Assert.Contains("Nothing was applied", await overRest.Content.ReadAsStringAsync());
        Assert.Equal(trail, (await _silo.RunAsync($"audit {name}")).Output);
    }

    [Fact]
    public async Task ThePreviewsOwnCommand_AppliesIt_WhateverTheRadiosHaveDoneMeanwhile()
    {
        await _silo.PutAsync(Network("previewed", Two, """ "controls": {"blocks": [{"channel": 3}]}, """));
        string file = Network("previewed", """{"id": "a", "x": 5, "y": 0}""", NoControls);
        string[] preview = (await ApplyAsync(file, "--dry-run", "--token", "secret")).Output.TrimEnd().Split('\n');
        using var feed = new LiveFeed(_silo, "previewed");
        feed.Measure("a", -90);
        await Patience.UntilAsync(() => feed.ChannelsOf("a").Length == 1);
        await _silo.AskAsync("block previewed --channel 3");

        CommandRun applied = await CommandRun.OfAsync([.. preview[^1].Trim().Split(' ').Skip(1)]);

        string[] changes =
            ["unblocked channel 3 in the whole network", "station \"b\" removed", "station \"a\": x: 0 -> 5"];
        Assert.Equal([$"! {changes[0]}", $"! {changes[1]}", $"  {changes[2]}"], preview[1..4]);
        Assert.Contains("--if-version 1-", preview[^1]);
        Assert.DoesNotContain("secret", preview[^1]);
        Assert.True(applied.ExitCode == 0, applied.Error);
        Assert.Equal(
            changes.Select(change => $"applied: {change}"),
            (await _silo.AskAsync("audit previewed"))["changes"].Texts("what").TakeLast(3));
    }

    [Fact]
    public async Task ThousandsOfChanges_AreAllListed_AllRecorded_AndFoundByTheirText()
    {
        const int Pins = 4500;
        IEnumerable<string> pins = Enumerable.Range(0, Pins).Select(id => $$"""{"device": "d{{id}}", "slot": 0}""");
        string pinned = $$""" "controls": {"pins": [{{string.Join(',', pins)}}]}, """;
        await _silo.PutAsync(Network("many-changes", Two, pinned));

        JsonNode applied = await _silo.PutAsync(Network("many-changes", One, NoControls));
        JsonNode lifted = await _silo.AskAsync("audit many-changes --text UNPINNED");
        JsonNode oldest = await _silo.GetAsync("/v1/networks/many-changes/audit?text=created");

        Assert.Equal(Pins + 1, applied["changes"]!.AsArray().Count);
        Assert.Equal(
            applied["changes"].Texts()[..Pins].Select(line => $"applied: {line}"), lifted["changes"].Texts("what"));
        Assert.Equal(["applied: created, with 2 stations"], oldest["changes"].Texts("what"));
        Assert.Equal(0, (int?)oldest["earlier_changes"]);
    }

    [Fact]
    public void ChangesThatWouldNotFitInOneAnswer_ComeInSeveral()
    {
        IEnumerable<string> lines = Enumerable.Range(0, 20_000).Select(count => $"{count,250}");
        var whole = new ApplyNetworkResponse { Changes = { lines } };

        ApplyNetworkResponse first = NetworkCalls.ForTheWire(whole, skip: 0);
        ApplyNetworkResponse second = NetworkCalls.ForTheWire(whole, skip: (uint)first.Changes.Count);

        Assert.InRange(first.ToByteArray().Length, 0, 4 << 20);
        Assert.Equal(((uint)second.Changes.Count, 0u), (first.MoreChanges, second.MoreChanges));
        Assert.Equal(lines, first.Changes.Concat(second.Changes));
    }

    private Task<CommandRun> ApplyAsync(string file, params string[] options) => CommandRun.OfAsync(
        ["network", "apply", _folder.Write("network.json", file), "--server", $"{_silo.Grpc}", .. options]);
}
