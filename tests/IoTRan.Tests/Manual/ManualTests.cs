using System.CommandLine;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Manual;

public sealed class ManualTests
{
    private static readonly Dictionary<string, RootCommand> Programs = new()
    {
        ["iotran"] = IoTRan.Cli.Program.CreateRoot(),
        ["iotran-silo"] = IoTRan.Silo.Program.CreateRoot(),
    };

    [Fact]
    public void EveryLink_LeadsToAFileAndItsHeading()
    {
        Dictionary<string, ManualPage> pages = ManualPage.All.ToDictionary(page => page.FullPath);
        bool Exists(string path, string anchor) => anchor == ""
            ? Path.Exists(path)
            : pages.TryGetValue(path, out ManualPage? page) && page.Anchors.Contains(anchor);

        AssertNone(
            from page in ManualPage.All
            from link in page.Links
            select Exists(link.FullPath, link.Anchor)
                ? null
                : $"{page.Name}: there is no {link.FullPath}#{link.Anchor}");
    }

    [Fact]
    public void Readme_ListsEveryPage()
    {
        string[] listed = [.. ManualPage.All[0].Links.Select(link => link.FullPath)];

        AssertNone(ManualPage.All.Skip(1).Select(page => listed.Contains(page.FullPath) ? null : page.Name));
    }

    [Fact]
    public void EveryCommandLine_Parses() => AssertNone(
        from page in ManualPage.All
        from line in page.Lines
        from call in line.Calls
        let errors = Programs[call.Program].Parse(call.Arguments).Errors
        select errors.Count == 0 ? null : $"{page.Name}: {line.Text}: {errors[0].Message}");

    // These leave out what is required, and have placeholders for values, so only their words are checked.
    // The list of commands is generated.
    [Fact]
    public void EveryCommandInTheText_HasOnlyWordsThatExist() => AssertNone(
        from page in ManualPage.All
        where page.Name != "docs/commands.md"
        from mention in page.Mentions
        from call in new ShellLine(mention.Replace("[", "").Replace("]", ""), Shown: []).Calls
        let unknown = Programs[call.Program].Parse(call.Arguments).UnmatchedTokens.Where(word => word.Any(char.IsLower))
        select unknown.Any() ? $"{page.Name}: {mention}: {string.Join(' ', unknown)}" : null);

    [Fact]
    public async Task EveryCommandThatNeedsOnlySamples_Succeeds()
    {
        using var folder = new ScratchFolder();
        List<string?> faults = [];
        foreach (ManualPage page in ManualPage.All)
        {
            // WalkthroughTests runs those with a prompt.
            var calls = page.Lines.Where(line => !line.HasPrompt).Select(line => line.Alone).OfType<string[]>();
            foreach (string[] arguments in calls.Where(NeedsOnlySamples))
            {
                CommandRun run = await CommandRun.OfAsync(ShellLine.Locate(arguments, folder));
                faults.Add(run.ExitCode == 0 ? null : $"{page.Name}: {string.Join(' ', arguments)}: {run.Error}");
            }
        }

        AssertNone(faults);
    }

    private static bool NeedsOnlySamples(string[] arguments)
    {
        string[] outputs = ["--out", "--picture", "--page"];
        string[] inputs =
            [.. arguments.Where((word, place) => ShellLine.IsFile(word) && !outputs.Contains(arguments[place - 1]))];
        return arguments is ["plan" or "inspect" or "map" or "score" or "report", ..] or ["network", "new", ..]
            && inputs.Length > 0 && inputs.All(ShellLine.IsSample);
    }

    /// <summary>Takes a null for each thing that was checked and is right, so checking nothing fails too.</summary>
    private static void AssertNone(IEnumerable<string?> faults)
    {
        string?[] all = [.. faults];
        Assert.NotEmpty(all);
        Assert.True(all.All(fault => fault is null), string.Join('\n', all.OfType<string>()));
    }
}
