using System.Text.Json.Nodes;
using IoTRan.Api.V1;
using IoTRan.Tests.Api;
using IoTRan.Tests.Support;
using static IoTRan.Tests.Support.Patience;

namespace IoTRan.Tests.EndToEnd;

/// <summary>The sample radio: on a real silo, and on a scripted one for what a real one seldom sends.</summary>
[Collection(LiveTests.Name)]
public sealed class NodeRadioTests
{
    [NodeRadioFact]
    public async Task TwoRadios_ShareTheChannels_LeaveABusyOne_AndStopWhenTheSiloIsGone()
    {
        using var silo = new SiloProcess();
        await silo.StartAsync();
        const string Pair = """{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 100, "y": 0}""";
        await silo.ApplyAsync(SharedSilo.Network("lab", Pair, """ "permit_ms": 4000, """));
        using RunningProgram first = Radio($"{silo.Grpc}", "a", demand: 2);
        using RunningProgram second = Radio($"{silo.Grpc}", "b", demand: 2);
        first.WriteLine("-90 -90 -90 -90");
        second.WriteLine("-90 -90 -90 -90");
        await UntilAsync(() => ChannelsOf(first).Length == 2 && ChannelsOf(first).Union(ChannelsOf(second)).Count() == 4);

        int busy = ChannelsOf(first)[0];
        first.WriteLine(string.Join(' ', Enumerable.Range(0, 4).Select(channel => channel == busy ? -40 : -90)));
        await UntilAsync(() => first.Output.Contains($"channel {busy} busy") && !ChannelsOf(first).Contains(busy));
        Assert.Equal(0, (int)(await silo.GetAsync("/v1/networks/lab/status"))["refused_reports"]!);

        await UntilAsync(() => ChannelsOf(second).Length > 0);
        silo.Program.Kill();
        await UntilAsync(() => ChannelsOf(first).Length + ChannelsOf(second).Length == 0);
        Assert.Contains("decision expired", second.Output);
    }

    [NodeRadioFact]
    public async Task TheRadio_KeepsEveryRule_AndRepeatsItsStateToTheNextSilo()
    {
        await using FakeSilo silo = await new FakeSilo().StartAsync();
        await using FakeSilo next = await new FakeSilo().StartAsync();
        using RunningProgram radio = Radio($"{silo.Address},{next.Address}", "a", demand: 3);
        await UntilAsync(() => silo.Reports.Any(report => report.Demand == 3));

        async Task<string> AnswerAsync(string store, ulong term, ulong seq, uint[]? channels, long validUntilMs = 3_600_000)
        {
            Decision decision = FakeSilo.Decide(seq, channels ?? []);
            (decision.StoreId, decision.Term) = (store, term);
            (decision.Keep, decision.ValidUntilMs) = (channels is null, validUntilMs);
            int before = silo.Confirmations.Count;
            silo.Send(decision);
            await UntilAsync(() => silo.Confirmations.Count > before);
            Confirmation answer = silo.Confirmations[before];
            await UntilAsync(() => ChannelsOf(radio).SequenceEqual(answer.Channels.Select(channel => (int)channel)));
            return $"{answer.StoreId} {answer.Term}.{answer.Seq} [{string.Join(' ', answer.Channels)}]";
        }

        Assert.Equal("old 1.10 [1 2]", await AnswerAsync("old", 1, 10, [1, 2]));
        Assert.Equal("old 1.10 [1 2]", await AnswerAsync("old", 1, 9, [7]));
        Assert.Equal("old 1.10 [1 2]", await AnswerAsync("old", 1, 10, [7]));
        Assert.Equal("old 2.1 [1 2]", await AnswerAsync("old", 2, 1, channels: null, validUntilMs: 0));
        Assert.InRange(silo.Confirmations[^1].RemainingMs, 3_000_000u, 3_600_000u);
        await UntilAsync(() => silo.Reports.Count(report => report.Demand == 3) == 2);
        Assert.Equal("old 2.1 [1 2]", await AnswerAsync("old", 1, 11, [7]));
        Assert.Equal("new 1.1 []", await AnswerAsync("new", 1, 1, channels: null));
        Assert.Equal("new 1.1 []", await AnswerAsync("old", 2, 1, [7]));
        Assert.Equal("new 1.2 []", await AnswerAsync("new", 1, 2, [7], validUntilMs: 1));
        Assert.Equal("new 1.3 [4]", await AnswerAsync("new", 1, 3, [4]));
        Assert.DoesNotContain(Printed(radio), channels => channels.Contains(7));

        await silo.DisposeAsync();
        await UntilAsync(() => next.Confirmations.Count > 0);
        Assert.Equal(silo.Hellos[0].AgentId, next.Hellos[0].AgentId);
        Assert.Equal([4u], next.Confirmations[0].Channels);
        Assert.Contains(next.Reports, report => report.Demand == 3);
        long[] clocksMs = [.. silo.Reports.Concat(next.Reports).Select(report => report.ClockMs)];
        Assert.Equal(clocksMs.Order(), clocksMs);

        radio.EndInput();
        Assert.Equal(0, await radio.ExitCodeAsync());
        Assert.Empty(ChannelsOf(radio));
        await UntilAsync(() => next.Reports[^1].Leaving);
    }

    [NodeRadioFact]
    public async Task InASharedBand_TheRadio_StaysOnItsChannel_ThroughANewStoreAndItsOwnEnd()
    {
        var zigbee = new Welcome { Spectrum = new SpectrumSettings { Preset = "802.15.4" }, RoundMs = 100, Shared = true };
        await using FakeSilo silo = await new FakeSilo { Welcome = zigbee }.StartAsync();
        using RunningProgram radio = Radio($"{silo.Address}", "a", demand: 1);
        radio.WriteLine("-90 -90");
        await UntilAsync(() => silo.Reports.Any(report => report.Energy is { FirstChannel: 11 }));

        silo.Send(FakeSilo.DecideForGood(1, 15), new Decision(FakeSilo.DecideForGood(1, 15)) { StoreId = "new" });
        await UntilAsync(() => silo.Reports.Any(report => report.Using is { Channels: [15] }));
        radio.EndInput();

        Assert.Equal(0, await radio.ExitCodeAsync());
        Assert.Equal([15], Assert.Single(Printed(radio)));
        Assert.Equal(uint.MaxValue, silo.Confirmations[0].RemainingMs);
    }

    private static RunningProgram Radio(string servers, string station, int demand) => new(
        "node", [Path.Combine(Repository.Root, "samples", "radio", "radio.mjs"), "lab", station, $"{demand}"], servers);

    private static IEnumerable<int[]> Printed(RunningProgram radio) =>
        radio.Lines.Select(line => JsonNode.Parse(line)!["channels"].Numbers());

    private static int[] ChannelsOf(RunningProgram radio) => Printed(radio).LastOrDefault([]);
}
