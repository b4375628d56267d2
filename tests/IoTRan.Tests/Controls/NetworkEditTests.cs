using IoTRan.Api.V1;
using IoTRan.Control.Edits;
using IoTRan.Control.Networks;
using IoTRan.Formats;

namespace IoTRan.Tests.Controls;

public sealed class NetworkEditTests
{
    private const string Pair = """{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 100, "y": 0}""";
    private const string Ruled = """ "controls": {"blocks": [{"channel": 2}], "drained": ["b"]}, """;

    [Fact]
    public void AFileWithoutControls_KeepsThoseThatStillApply_AndSaysWhatChanged()
    {
        Network next = NetworkOf("\"threshold_dbm\": -70,", """{"id": "a", "x": 5, "y": 0}, {"id": "c", "x": 9, "y": 0}""");

        var edit = NetworkEdit.Of(next, SpecOf(Ruled));

        Assert.Equal(
            [
                "undrained station \"b\"", "threshold_dbm: -62 -> -70", "station \"b\" removed",
                "station \"a\": x: 0 -> 5", "station \"c\" added",
            ],
            edit.Outcome.Changes);
        Assert.Equal((1u, 1u, 1u), (edit.Outcome.Added, edit.Outcome.Moved, edit.Outcome.Removed));
        Assert.Contains("drain of station \"b\" is lifted", Assert.Single(edit.Outcome.Warnings));
        Assert.Equal(2, Assert.Single(edit.Spec.Controls.Channels.Blocks).Channel);
    }

    [Fact]
    public void AFileWithEmptyControls_LiftsThemAll()
    {
        var edit = NetworkEdit.Of(NetworkOf("\"controls\": {},"), SpecOf(Ruled));

        Assert.Equal(NetworkControls.None, edit.Spec.Controls);
        Assert.Equal(
            ["applied: unblocked channel 2 in the whole network", "applied: undrained station \"b\""],
            edit.AuditEntries);
    }

    [Fact]
    public void AmongThousandsOfChanges_TheDangerousComeFirst_AndNoneIsLeftOut()
    {
        Network next = NetworkOf(""" "controls": {"mode": "frozen"}, """, """{"id": "a", "x": 0, "y": 0}""");
        next.Stations.AddRange(Enumerable.Range(0, 3000).Select(id => new Station { Id = $"{id}", X = id, Y = 9 }));

        var edit = NetworkEdit.Of(next, SpecOf(Ruled));

        Assert.Equal(
            [
                "mode: live -> frozen", "unblocked channel 2 in the whole network", "undrained station \"b\"",
                "station \"b\" removed", "station \"0\" added",
            ],
            edit.Outcome.Changes.Take(5));
        Assert.Equal((4u, 3004, 3004), (edit.Outcome.Dangerous, edit.Outcome.Changes.Count, edit.AuditEntries.Length));
    }

    [Theory]
    [InlineData("868300000", "868500000", 1, "spectrum.channel_list[1].centre_hz: 868300000 -> 868500000")]
    [InlineData(
        ", {'centre_hz': 868300000, 'width_hz': 125000}",
        "",
        2,
        "spectrum.channels_per_band: 2 -> 1|"
            + "spectrum.channel_list[1]: removed {centre_hz: 868300000, width_hz: 125000}")]
    [InlineData("'channel_list'", "'allowed': [1], 'channel_list'", 1, "spectrum.allowed: not set -> [1]")]
    [InlineData("'rate_bps': 7000", "'rate_bps': 8000", 0, "uplink.aggregators['south'].rate_bps: 7000 -> 8000")]
    [InlineData(
        "{'id': 'north', 'rate_bps': 6000}, ",
        "",
        1,
        "uplink.aggregators['north']: removed {id: 'north', rate_bps: 6000}")]
    [InlineData("['b']", "['c']", 0, "station 'a': neighbours: removed 'b'|station 'a': neighbours: added 'c'")]
    [InlineData("'demand': 2", "'demand': 1", 1, "station 'a': demand: 2 -> 1")]
    [InlineData("{'id': 'b'}, {'id': 'c'}", "{'id': 'c'}, {'id': 'b'}", 0, "stations: reordered")]
    public void AChangedList_SaysWhichEntryChanged_AndHow(string old, string replacement, int dangerous, string lines)
    {
        const string File = """
            {'name': 'lab',
             'spectrum': {'channel_list':
                [{'centre_hz': 868100000, 'width_hz': 125000}, {'centre_hz': 868300000, 'width_hz': 125000}]},
             'uplink': {'classes': [{'name': 'alarm', 'packet_bytes': 10, 'a': 1, 'b': 1}],
                'server': {'rate_bps': 9000},
                'aggregators': [{'id': 'north', 'rate_bps': 6000}, {'id': 'south', 'rate_bps': 7000}]},
             'stations': [{'id': 'a', 'demand': 2, 'neighbours': ['b']}, {'id': 'b'}, {'id': 'c'}]}
            """;
        static Network Parse(string file) => NetworkFileReader.Parse(file.Replace('\'', '"'), "lab.json");

        var edit = NetworkEdit.Of(Parse(File.Replace(old, replacement)), NetworkEdit.Of(Parse(File), null).Spec);

        Assert.Equal(lines.Replace('\'', '"').Split('|'), edit.Outcome.Changes);
        Assert.Equal(dangerous, (int)edit.Outcome.Dangerous);
    }

    [Theory]
    [InlineData("\"permit_ms\": 700,", false, "permit_ms is 700, but was fixed at 10000")]
    [InlineData("\"slots\": {\"channel\": 2},", false, "slots.channel: channel 2 is blocked")]
    [InlineData("\"sharing\": \"reuse\",", false, "sharing is \"reuse\", but was fixed at \"exclusive\"")]
    [InlineData("", true, "the emulator replaces only its own")]
    public void AFileThatCannotFollowTheNetwork_IsRefused(string settings, bool isEmulated, string reason)
    {
        var refusal =
            Assert.Throws<EditRefusedException>(() => NetworkEdit.Of(NetworkOf(settings), SpecOf(Ruled), isEmulated));

        Assert.Contains(reason, refusal.Message);
        Assert.Equal(isEmulated, refusal.IsConflict);
    }

    [Fact]
    public void TheEmulator_MayReplaceItsOwnNetwork_WithOneOfAnotherSharing()
    {
        NetworkSpec before = SpecOf("") with { IsEmulated = true };

        Assert.True(
            NetworkEdit.Of(NetworkOf("\"sharing\": \"reuse\","), before, isEmulated: true).Spec.Settings.IsReused);
    }

    [Fact]
    public void ACommand_AndAFileThatSaysTheSame_GiveTheSameControls()
    {
        var blocked = new ControlEdit(SpecOf(""), new() { Block = new() { Channel = 2 } });
        var drained = new ControlEdit(blocked.Spec, new() { Drain = "b" });

        Assert.Equal(SpecOf(Ruled).Controls.Document, drained.Spec.Controls.Document);
        Assert.True(drained.IsChange);
        Assert.False(new ControlEdit(drained.Spec, new() { Drain = "b" }).IsChange);
    }

    internal static NetworkSpec SpecOf(string settings) => NetworkEdit.Of(NetworkOf(settings), before: null).Spec;

    private static Network NetworkOf(string settings, string stations = Pair) => Network.Parser.ParseJson($$"""
        {"name": "lab", "spectrum": {"start_hz": 1e9, "channel_hz": 1e6, "channels": 4}, {{settings}}
         "stations": [{{stations}}]}
        """);
}
