using IoTRan.Api.V1;
using IoTRan.Control.Edits;
using IoTRan.Control.Networks;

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
            ["applied: unblocked channel 2 in the whole network", "applied: undrained station \"b\""], edit.AuditEntries);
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
