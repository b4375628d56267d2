using System.Text.Json.Nodes;
using IoTRan.Tests.Bands;
using IoTRan.Tests.Cli;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;
using static IoTRan.Tests.EndToEnd.SharedSilo;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.Controls;

[Collection(LiveTests.Name)]
public sealed class LiveControlTests(SharedSilo shared) : IClassFixture<SharedSilo>
{
    private const string Pair = """{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 100, "y": 0}""";

    private readonly SiloProcess _silo = shared.Process;

    [Fact]
    public async Task AnExclusiveNetworkInAStandardBand_UsesTheStandardsNumbersThroughout()
    {
        await _silo.PutAsync(BandNetworks.FileOf(BandNetworks.Wifi5 + """, "allowed": [40, 44]""", BandNetworks.Exclusive));
        await _silo.AskAsync("block floor --channel 40");
        using var feed = new LiveFeed(_silo, "floor");
        await UntilAsync(() =>
        {
            feed.Write("""{"station": "a", "energy": {"first_channel": 36, "dbm": [-90, -90, -90, -40]}}""");
            return feed.ChannelsOf("a") is [44];
        });

        JsonNode layout = await _silo.GetAsync("/v1/networks/floor/layout");
        JsonNode verdicts = await _silo.AskAsync("show floor sense");
        Assert.Equal([36, 40, 44], verdicts["free"]!["a"].Numbers());
        Assert.Equal(5220e6, (double)feed.LastDecisionOf("a")!["centres_hz"]![0]!);
        Assert.Equal((36, 5180e6), ((int)layout["channels"]![0]!, (double)layout["centres_hz"]![0]!));
        Assert.Contains("37 is no channel of wifi-5", (await _silo.RunAsync("explain floor --station a --channel 37")).Error);
    }

    [Fact]
    public async Task BlockPinAndDrain_ReachTheRadios_AndExplainSaysWhy()
    {
        await _silo.PutAsync(Network("ruled", Pair));
        using var feed = new LiveFeed(_silo, "ruled", isKillable: true);
        feed.Measure("a", -90, -90, -40);
        feed.Measure("b", -90, -90, -90);
        await UntilAsync(() => feed.ChannelsOf("a").Length == 1 && feed.ChannelsOf("b").Length == 1);

        await _silo.AskAsync("pin ruled --station b --channel 0");
        await UntilAsync(() => feed.ChannelsOf("b") is [0] && feed.ChannelsOf("a") is [1]);
        Assert.Contains(
            "-40.0 dBm", (string?)(await _silo.AskAsync("pin ruled --station a --channel 2"))["waiting"]);
        JsonNode held = await _silo.AskAsync("explain ruled --station b --channel 1");
        JsonNode unmeasured = await _silo.AskAsync("explain ruled --station a --channel 3");
        Assert.Equal(("held_by_neighbour", "a"), ((string?)held["cause"], held["holders"].Texts().Single()));
        Assert.Equal(("unmeasured", null), ((string?)unmeasured["cause"], (double?)unmeasured["level_dbm"]));

        await UntilAsync(async () => (bool)(await _silo.AskAsync("block ruled --channel 1"))["in_force"]!);
        await UntilAsync(() => feed.ChannelsOf("a") is []);
        Assert.Equal("channel 1 blocked by an operator", (string?)feed.LastDecisionOf("a")!["reason"]);
        Assert.Contains(
            "blocked it in the whole network", (await _silo.RunAsync("explain ruled --station a --channel 1")).Output);

        await _silo.AskAsync("drain ruled --station b");
        await UntilAsync(() => feed.ChannelsOf("b") is [] && feed.ChannelsOf("a") is [0]);
        await _silo.AskAsync("unblock ruled --channel 1");
        await _silo.AskAsync("undrain ruled --station b");
        await UntilAsync(() => feed.ChannelsOf("b") is [0] && feed.ChannelsOf("a") is [1]);
        Assert.Empty(feed.ConflictsAmong("a", "b"));

        feed.Program.Kill();
        JsonNode unheard = await _silo.AskAsync("block ruled --channel 0");
        Assert.False((bool)unheard["in_force"]!);
        Assert.Contains("\"b\"", (string?)unheard["waiting"]);
        JsonNode use = await _silo.GetAsync("/v1/networks/ruled/channel-use?channel=0");
        Assert.Contains(1, use["leaving"].Numbers());
    }

    [Theory]
    [InlineData("block refusing --channel 4", 2, "from 0 to 3")]
    [InlineData("block refusing --channel -1", 2, "whole number")]
    [InlineData("block refusing --channel 1 --station z", 2, "no station of this network")]
    [InlineData("block refusing --channel 3", 1, "it is slots.channel")]
    [InlineData("block refusing --channel 3 --station a", 1, "it is slots.channel")]
    [InlineData("block nowhere --channel 1", 1, "There is no network")]
    [InlineData("pin refusing --station a", 2, "give a station and a channel")]
    [InlineData("pin refusing --station b --channel 0", 1, "pinned at the conflicting station \"a\"")]
    [InlineData("pin refusing --station b --channel 1", 1, "Unblock it first")]
    [InlineData("pin refusing --station b --channel 3", 1, "reserved")]
    [InlineData("pin refusing --station b --device d --preamble 4", 1, "0 to 3")]
    [InlineData("mode refusing asleep", 2, "asleep")]
    [InlineData("explain refusing --station z --channel 0", 1, "has no station")]
    public async Task WhatCannotBeDone_IsRefusedWithItsReason_AndLeavesNoTrace(string command, int exitCode, string reason)
    {
        await _silo.PutAsync(Network("refusing", Pair, """
            "slots": {"channel": 3}, "access": {"channels": 4},
            "controls": {"pins": [{"station": "a", "channel": 0}], "blocks": [{"channel": 1, "station": "b"}]},
            """));

        CommandRun run = await _silo.RunAsync(command);

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(reason, run.Error);
        Assert.All(
            (await _silo.AskAsync("audit refusing"))["changes"].Texts("what"),
            what => Assert.StartsWith("applied", what));
    }

    [Fact]
    public async Task Advise_SendsNothingInAnyLoop_UntilTheNetworkIsLive()
    {
        string uplink = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "samples", "uplink", "plant.json"));
        string aggregator = (string)JsonNode.Parse(uplink)!["aggregators"]![0]!["id"]!;
        string kind = (string)JsonNode.Parse(uplink)!["classes"]![0]!["name"]!;
        await _silo.PutAsync(Network("shadow", Pair, $$"""
            "uplink": {{uplink}}, "access": {"channels": 4},
            "controls": {"mode": "advise", "pins": [{"device": "p", "slot": 5}, {"station": "a", "device": "e", "preamble": 3}]},
            """));
        using var feed = new LiveFeed(_silo, "shadow");
        feed.Measure("a", -90);
        feed.Write("""{"station": "a", "heard": [{"device": "p", "gain_db": -80}, {"device": "q", "gain_db": -80}]}""");
        feed.Write("""{"station": "a", "activity": {"slots": 10, "active": [{"slot": 1, "devices": ["e", "f"]}]}}""");
        feed.Write($$$"""{"aggregator": "{{{aggregator}}}", "arrivals": {}}""");
        JsonNode? Sent(string field) =>
            feed.Program.Lines.Select(line => JsonNode.Parse(line)![field]).LastOrDefault(sent => sent is not null);

        await UntilAsync(async () => await _silo.AskAsync("advice shadow") is var advice && advice["slots"] is not null
            && advice["channels"]!.AsArray().Count == 1 && advice["access"]!.AsArray().Count == 1
            && advice["uplink"].Texts().Contains(aggregator));
        Assert.DoesNotContain(feed.Decisions, decision => decision["channels"].Numbers().Length > 0);
        Assert.Equal((null, null, null), (Sent("schedule"), Sent("access"), Sent("uplink")));
        Assert.Equal(["the mode is advise"], (await _silo.AskAsync("controls shadow"))["pins"].Texts("waiting").Distinct());
        Assert.Contains("for the 2 devices that stations have heard",
            (await _silo.RunAsync("show shadow slots")).Output);
        Assert.False((bool)(await _silo.AskAsync("status shadow"))["converged"]!);

        await _silo.AskAsync("mode shadow live");
        await UntilAsync(() => feed.ChannelsOf("a") is [0] && Sent("uplink") is not null
            && (int?)Sent("schedule")?["devices"]?["p"]?["slot"] == 5 && (int?)Sent("access")?["moved"]?["e"] == 3);
        Assert.Equal(["", ""], (await _silo.AskAsync("controls shadow"))["pins"].Texts("waiting"));
        Assert.Contains("with \"p\"", (string?)(await _silo.AskAsync("pin shadow --device q --slot 5"))["waiting"]);

        await _silo.AskAsync("pin shadow --station a --device e --preamble 2");
        await _silo.AskAsync("unpin shadow --device p");
        await UntilAsync(
            () => (int?)Sent("schedule")!["devices"]!["q"]!["slot"] == 5 && (int?)Sent("access")!["moved"]!["e"] == 2);

        feed.Write("""{"station": "b", "heard": []}""");
        await UntilAsync(async () => await _silo.AskAsync("status shadow") is var status
            && ((int)status["reporting"]!, (int)status["measuring"]!) == (2, 1));

        await _silo.AskAsync("mode shadow frozen");
        feed.Write("""{"station": "a", "heard": [{"device": "p", "gain_db": -80}, {"device": "q", "gain_db": -90}]}""");
        feed.Write($$$"""{"aggregator": "{{{aggregator}}}", "arrivals": {"{{{kind}}}": 100000}}""");
        await UntilAsync(async () => (await _silo.AskAsync("status shadow"))["faults"].Texts().Length == 2);
        (JsonNode slots, JsonNode queues) =
            (await _silo.AskAsync("show shadow slots"), await _silo.AskAsync("show shadow uplink"));
        Assert.Equal((false, "q"), ((bool)slots["valid"]!, slots["failing_devices"].Texts().Single()));
        Assert.Equal((null, aggregator), (queues["log_utility"], queues["overloaded"].Texts().Single()));
        Assert.DoesNotContain(aggregator, queues["unconfirmed"].Texts());
        Assert.Matches("iotran_overloaded_nodes.*\"shadow\"} [1-9]", await _silo.Http.GetStringAsync("/metrics"));
    }

    [Theory]
    [InlineData("", "slots.channel: channel 2 is blocked")]
    [InlineData(""" "controls": {"blocks": [{"channel": 2}]}, """, "channel 2 cannot be blocked")]
    public async Task AFileThatPutsPeriodicDevicesOnABlockedChannel_IsRefused(string controls, string reason)
    {
        await _silo.PutAsync(
            Network("periodic", Pair, """ "controls": {"blocks": [{"channel": 2, "station": "a"}]}, """));
        using var file = new ScratchFile(Network("periodic", Pair, controls + """ "slots": {"channel": 2}, """));

        CommandRun run = await _silo.RunAsync($"network apply {file.Name}");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(reason, run.Error);
    }

    [Fact]
    public async Task Apply_KeepsControlsThatItDoesNotMention_AndADryRunChangesNothing()
    {
        await _silo.PutAsync(Network("kept", Pair));
        await Task.WhenAll(Enumerable.Range(0, 3).Select(channel => _silo.AskAsync($"block kept --channel {channel}")));
        await _silo.AskAsync("drain kept --station b");
        string backup = (await _silo.RunAsync("network export kept")).Output;
        string next = Network("kept", """{"id": "a", "x": 5, "y": 0}""", "\"threshold_dbm\": -70,");

        Assert.Equal(
            [
                "undrained station \"b\"", "threshold_dbm: -62 -> -70", "station \"b\" removed",
                "station \"a\": x: 0 -> 5",
            ],
            (await _silo.PutAsync(next, "--dry-run"))["changes"].Texts());
        Assert.Equal(backup, (await _silo.RunAsync("network export kept")).Output);

        Assert.Contains("drain of station \"b\" is lifted", (await _silo.PutAsync(next))["warnings"].Texts().Single());
        Assert.Equal(3, (await _silo.AskAsync("controls kept"))["blocks"]!.AsArray().Count);
        await _silo.AskAsync("network delete kept");
        await _silo.PutAsync(backup);
        Assert.Equal(backup, (await _silo.RunAsync("network export kept")).Output);
        await _silo.PutAsync(Network("kept", Pair, "\"controls\": {},"));
        Assert.Empty((await _silo.AskAsync("controls kept"))["blocks"]!.AsArray());
        Assert.Contains("deleted the network", (await _silo.AskAsync("audit kept"))["changes"].Texts("what"));
    }

    [Fact]
    public async Task ControlsAndTheAuditTrail_SurviveAKill()
    {
        await _silo.PutAsync(Network("durable", Pair));
        await _silo.AskAsync("block durable --channel 2 --station a");
        await _silo.AskAsync("mode durable frozen");
        Assert.False((bool)(await _silo.AskAsync("mode durable frozen"))["changed"]!);

        await _silo.StartAsync();

        JsonNode trail = (await _silo.AskAsync("audit durable"))["changes"]!;
        Assert.Equal(
            ["applied: created, with 2 stations", "blocked channel 2 at station \"a\"", "set the mode to frozen"],
            trail.Texts("what"));
        Assert.Equal(["anonymous"], trail.Texts("who").Distinct());
        Assert.Equal("frozen", (string?)(await _silo.AskAsync("status durable"))["mode"]);
        Assert.Equal("blocked", (string?)(await _silo.AskAsync("explain durable --station a --channel 2"))["cause"]);
    }
}
