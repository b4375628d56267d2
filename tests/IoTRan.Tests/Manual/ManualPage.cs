using System.Text.RegularExpressions;
using IoTRan.Tests.Support;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Extensions.Tables;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace IoTRan.Tests.Manual;

/// <summary>The README, the changelog or a page under docs, read as GitHub reads it.</summary>
internal sealed partial class ManualPage(string name)
{
    private static readonly MarkdownPipeline Dialect =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument _document = Markdown.Parse(File.ReadAllText(PathOf(name)), Dialect);

    public static IReadOnlyList<ManualPage> All { get; } =
    [
        new("README.md"),
        new("CHANGELOG.md"),
        .. Directory.GetFiles(PathOf("docs"), "*.md").Order()
            .Select(path => new ManualPage($"docs/{Path.GetFileName(path)}")),
    ];

    public string Name => name;

    public string FullPath => PathOf(name);

    public IEnumerable<string> Anchors =>
        _document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id!);

    /// <summary>The links that stay within the repository. The anchor is empty where there is none.</summary>
    public IEnumerable<(string FullPath, string Anchor)> Links =>
        from link in _document.Descendants<LinkInline>()
        where !link.Url!.Contains("://")
        let parts = link.Url!.Split('#')
        select (
            parts[0] == "" ? FullPath : Path.GetFullPath(parts[0], Path.GetDirectoryName(FullPath)!),
            parts.ElementAtOrDefault(1) ?? "");

    /// <summary>What is set as code within the text and its tables.</summary>
    public IEnumerable<string> Mentions => _document.Descendants<CodeInline>().Select(code => code.Content);

    public IEnumerable<ManualTable> Tables => _document.Descendants<Table>().Select(ManualTable.Of);

    /// <summary>The lines of its code blocks. In a block with prompts, the lines without one are output.</summary>
    public IEnumerable<ShellLine> Lines => _document.Descendants<CodeBlock>().SelectMany(block =>
    {
        string text = Continuation().Replace(block.Lines.ToString(), " ");
        return text.StartsWith("$ ", StringComparison.Ordinal)
            ? Prompt().Split(text)[1..].Select(LinesOf)
                .Select(lines => new ShellLine(lines[0], lines[1..]) { HasPrompt = true })
            : LinesOf(text).Select(line => new ShellLine(line, Shown: []));
    });

    private static string PathOf(string name) => Path.GetFullPath(name, Repository.Root);

    private static string[] LinesOf(string text) =>
        text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"(?: \\|(?<= \|))\n\s*")]
    private static partial Regex Continuation();

    [GeneratedRegex(@"^\$ ", RegexOptions.Multiline)]
    private static partial Regex Prompt();
}
