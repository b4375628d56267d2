using IoTRan.Tests.Cli;
using IoTRan.Tests.EndToEnd;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Manual;

[Collection(LiveTests.Name)]
public sealed class FirstNetworkTests(CommonSilo shared) : IClassFixture<CommonSilo>
{
    [Fact]
    public async Task FollowingThePage_PrintsWhatItShows()
    {
        using var folder = new ScratchFolder();
        ShellLine[] lines = [.. new ManualPage("docs/first-network.md").Lines];
        int receiver = Array.FindIndex(lines, line => line.Text.EndsWith('&'));

        await FollowAsync(lines[..receiver], folder);
        using RunningProgram feed = StartInShell(lines[receiver].Text.TrimEnd('&'));
        await FollowAsync(lines[(receiver + 1)..], folder);

        await Patience.UntilAsync(() => feed.Output.Contains("granted\""));
    }

    // Lines that need a real receiver or broker are passed over.
    private async Task FollowAsync(ShellLine[] lines, ScratchFolder folder)
    {
        foreach (ShellLine line in lines.Where(line => line.Alone is not null && !line.Text.Contains("mqtt://")))
        {
            bool needsNoSilo = line.Alone is ["inspect" or "report", ..] or ["network", "new", ..];
            string[] server = needsNoSilo ? [] : ["--server", $"{shared.Process.Grpc}"];
            async Task<bool> PrintsWhatIsShownAsync()
            {
                CommandRun run = await CommandRun.OfAsync([.. ShellLine.Locate(line.Alone!, folder), .. server]);
                Assert.True(run.ExitCode == 0, $"{line.Text}: {run.Error}");
                return line.Shown.All(run.Output.Contains);
            }

            // A reader takes longer to type than the stations take to decide.
            await Patience.UntilAsync(PrintsWhatIsShownAsync, $"{line.Text} prints {string.Join(" and ", line.Shown)}");
        }
    }

    private RunningProgram StartInShell(string line)
    {
        string script = $$"""cd "$1"; dll=$2; iotran() { dotnet "$dll" "$@"; }; {{line}}""";
        return new("sh", ["-c", script, "sh", Repository.Root, .. RunningProgram.Ours("iotran")], shared.Process.Grpc);
    }
}
